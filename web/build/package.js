// node package.js TARGET GRAPHVIZ_SOURCE DEBIAN EMSCRIPTEN: lays out the npm package in TARGET/package.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { bundledPackages } from "./licences.js";
import { readWidths } from "./widths.js";

const [target, graphviz, debian, emscripten] = process.argv.slice(2);
const web = fileURLToPath(new URL("..", import.meta.url));
const out = join(target, "package");
const read = (/** @type {string[]} */ ...path) => readFileSync(join(...path), "utf8");
const version = read(target, "config/version").trim();

/**
 * Data, each in a script of its own. The module goes in a string, so that no bundler or server has another kind of
 * file to find. It is gzipped first, since text of it would compress a tenth worse and be three times as long.
 * @type {Record<string, unknown>}
 */
const data = { wasm: readFileSync(join(target, "module.wasm.gz"), "base64"), widths: readWidths(join(debian, "fonts")) };
const EXPORT = "export default ";

/** @type {Record<string, string>} */
const generated = { loader: read(target, "module.js") };

/** CommonJS cannot import those scripts, and copies would double the package. So it reads them as JSON. @param {string} name */
const readerOf = (name) =>
  `${EXPORT}JSON.parse(require("node:fs").readFileSync(require("node:path").join(__dirname, "${name}.js"), "utf8").slice(${EXPORT.length}))`;

/** @param {string[]} entries @param {string} outdir @param {"esm" | "cjs"} format */
function bundle(entries, outdir, format = "esm") {
  mkdirSync(outdir, { recursive: true });
  Object.entries(data).forEach(([name, value]) => writeFileSync(join(outdir, `${name}.js`), EXPORT + JSON.stringify(value)));
  return build({
    absWorkingDir: web,
    entryPoints: entries.map((entry) => `package/${entry}.ts`),
    outdir,
    bundle: true,
    format,
    ...(format === "esm" ? { splitting: true, chunkNames: "shared-[hash]" } : { outExtension: { ".js": ".cjs" } }),
    target: "es2022",
    charset: "utf8",
    minify: true,
    external: ["node:*"],
    metafile: true,
    logLevel: "error",
    plugins: [{
      name: "generated",
      setup(plugin) {
        plugin.onResolve({ filter: /^generated:/ }, ({ path }) => {
          const name = path.split(":")[1];
          return name in data && format === "esm" ? { path: `./${name}.js`, external: true } : { namespace: "generated", path: name };
        });
        plugin.onLoad({ filter: /./, namespace: "generated" }, ({ path }) => ({ contents: generated[path] ?? readerOf(path) }));
      },
    }],
  });
}

/** Asks the module itself what it holds. */
async function describe() {
  const probe = join(target, "probe");
  await bundle(["runtime"], probe);
  writeFileSync(join(probe, "package.json"), '{"type":"module"}');
  const runtime = await (await import(pathToFileURL(join(probe, "runtime.js")).href)).Runtime.create();
  return {
    arrowplaceVersion: version,
    graphvizVersion: runtime.graphvizVersion,
    engines: runtime.list("engines"),
    formats: runtime.list("formats"),
  };
}

/** @param {string} source @param {string} otherwise */
function originOf(source, otherwise = "") {
  const changelog = join(source, "debian/changelog");
  const [, name, release] = (existsSync(changelog) && /^(\S+) \((.*?)\)/.exec(read(changelog))) || [];
  return source.startsWith(debian) ? `Debian's source package \`${name}\` ${release}` : otherwise;
}

/** @param {import("esbuild").Metafile} metafile @param {string} graphvizVersion */
function writeLicences(metafile, graphvizVersion) {
  const lpSolve = join(debian, "lp-solve");
  const graphvizLicence = ["LICENSE", "COPYING", "epl-v10.txt"].filter((name) => existsSync(join(graphviz, name)))[0];
  const colamd = /^\s*Authors:[^]*?Copyright[^]*?Availability:[^]*?(?=\n\s*This is the)/m.exec(read(lpSolve, "colamd/colamd.c"));
  if (!colamd) {
    throw new Error("colamd.c has no notice of its licence");
  }
  const parts = [
    ["arrowplace", "MIT", "arrowplace's source", read(web, "../LICENSE")],
    ["Graphviz", "Eclipse Public License", originOf(graphviz, `Graphviz ${graphvizVersion}, from graphviz.org`), read(graphviz, graphvizLicence)],
    ["lp_solve", "LGPL 2.1", originOf(lpSolve), `${read(lpSolve, "debian/copyright")}\n${read("/usr/share/common-licenses/LGPL-2.1")}`],
    ["COLAMD", "its own notice", "within lp_solve. By Stefan I. Larimore and Timothy A. Davis; copyright the University of Florida; used by permission", colamd[0]],
    ["expat", "MIT", originOf(join(debian, "expat")), read(debian, "expat/COPYING")],
    ["Emscripten", "MIT", "its loader and runtime", read(emscripten, "LICENSE")],
    ["musl", "MIT", "within Emscripten", read(emscripten, "system/lib/libc/musl/COPYRIGHT")],
    ["LLVM", "Apache 2.0 with LLVM exceptions", "libc++ and compiler-rt, within Emscripten", read(emscripten, "system/lib/libcxx/LICENSE.TXT")],
    ...bundledPackages(metafile, web).map((each) => [each.name, each.licence, `npm, ${each.version}`, each.text]),
  ];
  mkdirSync(join(out, "licences"));
  parts.forEach(([name, , , text]) => writeFileSync(join(out, "licences", `${name}.txt`), text));
  const rows = parts.map(([name, licence, origin]) => `| ${name} | [${licence}](licences/${name}.txt) | ${origin} |\n`);
  writeFileSync(join(out, "NOTICE.md"), read(web, "package/NOTICE.md") + rows.join(""));
}

const about = await describe();
generated.about = Object.entries(about).map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`).join("\n");
rmSync(out, { recursive: true, force: true });
const { metafile } = await bundle(["index", "hpcc", "command"], out);
await bundle(["index"], out, "cjs");
writeLicences(metafile, about.graphvizVersion);
for (const name of ["index", "hpcc", "viz", "measure", "types"]) {
  for (const folder of ["types", "types/commonjs"]) {
    cpSync(join(target, "types/web/package", `${name}.d.ts`), join(out, folder, `${name}.d.ts`));
  }
}
writeFileSync(join(out, "types/commonjs/package.json"), '{ "type": "commonjs" }\n');
cpSync(join(web, "package/hpcc-worker.js"), join(out, "hpcc-worker.js"));
cpSync(join(web, "package/README.md"), join(out, "README.md"));
const { name, ...manifest } = JSON.parse(read(web, "package/manifest.json"));
writeFileSync(join(out, "package.json"), `${JSON.stringify({ name, version, ...manifest }, null, 2)}\n`);
