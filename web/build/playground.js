// node playground.js PACKAGE PAGE: writes the playground as one file, from the built package's folder.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { examples } from "./examples.js";
import { bundledPackages } from "./licences.js";

const [folder, page] = process.argv.slice(2);
const web = fileURLToPath(new URL("..", import.meta.url));
const read = (/** @type {string[]} */ ...path) => readFileSync(join(...path), "utf8");

/** @param {string} entry @param {import("esbuild").Format} [format] */
async function bundle(entry, format) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: web,
    entryPoints: [`playground/${entry}`],
    tsconfigRaw: {},
    alias: { arrowplace: join(folder, "index.js") },
    bundle: true,
    format,
    minify: true,
    charset: "utf8",
    write: false,
    metafile: true,
    logLevel: "error",
    plugins: [{
      name: "examples",
      setup(plugin) {
        plugin.onResolve({ filter: /^generated:examples$/ }, () => ({ namespace: "generated", path: "examples" }));
        plugin.onLoad({ filter: /./, namespace: "generated" }, () => ({ contents: JSON.stringify(examples), loader: "json" }));
      },
    }],
  });
  return { text: outputFiles[0].text, metafile };
}

const { text, metafile } = await bundle("page.ts", "esm");
const script = text.replaceAll("<!--", "\\x3c!--"); // which would change how the browser finds the script's end
const licences = [
  read(folder, "NOTICE.md"),
  ...readdirSync(join(folder, "licences")).map((name) => `== ${name}\n\n${read(folder, "licences", name)}`),
  ...bundledPackages(metafile, web).map((each) => `== ${each.name} ${each.version}\n\n${each.text}`),
];

/** @type {Record<string, string>} */
const parts = {
  hash: `sha256-${createHash("sha256").update(script).digest("base64")}`,
  style: (await bundle("page.css")).text,
  script,
  worker: gzipSync((await bundle("worker.ts", "iife")).text, { level: 9 }).toString("base64"),
  licences: licences.join("\n\n").replace(/<(?=!--|\/?script)/gi, "< "),
};
writeFileSync(page, read(web, "playground/index.html").replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]));
