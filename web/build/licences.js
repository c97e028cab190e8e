// Gathers the licences of what a bundle contains.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * @param {import("esbuild").Metafile} metafile
 * @param {string} folder What the metafile's paths start from.
 * @returns {{name: string, version: string, licence: string, text: string}[]} The npm packages in the bundle.
 */
export function bundledPackages(metafile, folder) {
  const homes = Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  return [...new Set(homes)].sort().map((home) => {
    const read = (/** @type {string} */ name) => readFileSync(join(folder, home, name), "utf8");
    const { name, version, license } = JSON.parse(read("package.json"));
    const file = readdirSync(join(folder, home)).find((each) => /^licen[cs]e/i.test(each));
    return { name, version, licence: license, text: file ? read(file) : `${name} is under the ${license} licence.\n` };
  });
}
