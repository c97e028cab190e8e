// The npm package beside @viz-js/viz: warm time over some graphs, and size. scripts/bench-web runs it.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

const WARM_UP_ROUNDS = 2;
const ROUNDS = 5;

const [tarball, ...paths] = process.argv.slice(2);
const ours = join(dirname(tarball), "package");
const theirs = new URL("../web/node_modules/@viz-js/viz/dist/viz.js", import.meta.url);

/** @param {URL} url @param {object} options @param {Buffer[]} scripts */
async function contender(url, options, scripts) {
  /** @returns {Promise<import("../web/package/index.js").Viz>} */
  const restart = async () => (await import(url.href)).instance();
  const start = performance.now();
  const viz = await restart();
  const startUp = performance.now() - start;
  return { viz, restart, startUp, options: { ...options, format: "svg" }, size: gzipSync(Buffer.concat(scripts), { level: 9 }).length };
}

const scripts = readdirSync(ours).filter((name) => /^(index|wasm|widths|shared-.*)\.js$/.test(name)).map((name) => readFileSync(join(ours, name)));
const reference = await contender(theirs, {}, [readFileSync(theirs)]);
const placed = await contender(pathToFileURL(join(ours, "index.js")), {}, scripts);
const contenders = Object.entries({
  "`@viz-js/viz`": reference,
  "arrowplace": placed,
  "arrowplace, with `arrowplace: false`": { ...placed, options: { ...placed.options, arrowplace: false } },
});

const files = paths.flatMap((path) =>
  statSync(path).isDirectory() ? readdirSync(path).filter((name) => name.endsWith(".gv")).map((name) => join(path, name)) : path);
/** @type {string[]} */
const sources = [];
for (const file of files) {
  const source = readFileSync(file, "utf8");
  let drawn = true;
  for (const [name, each] of contenders) {
    try {
      each.viz.renderString(source, each.options);
    } catch (error) {
      console.error(`${basename(file)} is left out. ${name}: ${error}`);
      each.viz = await each.restart();
      drawn = false;
    }
  }
  sources.push(...(drawn ? [source] : []));
}

// A graph's time is its least of several rounds, in which the contenders take turns.
const least = contenders.map(() => sources.map(() => Infinity));
for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
  sources.forEach((source, graph) => contenders.forEach(([, { viz, options }], who) => {
    const start = performance.now();
    viz.render(source, options);
    least[who][graph] = round < 0 ? Infinity : Math.min(least[who][graph], performance.now() - start);
  }));
}

const totals = least.map((times) => times.reduce((sum, time) => sum + time, 0));
const kilobytes = (/** @type {number} */ bytes) => `${Math.round(bytes / 1000)} KB`;
console.log(`${sources.length} graphs to SVG, under Node ${process.versions.node}. The tarball has ${kilobytes(statSync(tarball).size)}.\n`);
console.log("| Package | Graphviz | Warm time | Ratio | Start-up | Gzipped |\n|---|---|---|---|---|---|");
contenders.forEach(([name, { viz, startUp, size }], who) => {
  const ratio = (totals[who] / totals[0]).toFixed(2);
  console.log(`| ${name} | ${viz.graphvizVersion} | ${totals[who].toFixed(0)} ms | ${ratio}x | ${startUp.toFixed(0)} ms | ${kilobytes(size)} |`);
});
