// From the same stored positions and text sizes, the package draws what the native build does.
// Both sides use Graphviz's own estimate of text: the native one, by having no Pango to load.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { examples } from "../build/examples.js";
import { arrowplace, CROSSED, example, FAN, newFolder, root } from "./support.js";

const viz = await arrowplace.instance({ measureText: () => undefined });
const plugins = newFolder();
const built = join(root, "build/plugins");
for (const name of readdirSync(built).filter((each) => /_(core|dot_layout|neato_layout|arrowplace)\./.test(each))) {
  symlinkSync(join(built, name), join(plugins, name));
}

/** @param {string[]} words */
function dot(words, input = "") {
  return execFileSync("dot", words, { input, encoding: "utf8", env: { ...process.env, GVBINDIR: plugins }, stdio: "pipe" });
}

/** @param {string} source */
const baseOf = (source) => /arrowplace_base=(\w+)/.exec(source)?.[1] ?? "dot";

/** In hundredths of a point: at a tie such as 60.185, the two builds of stock Graphviz round differently. @param {string} source */
const layOut = (source) => dot([`-K${baseOf(source)}`], source).replace(/\bpos="[^"]*"/g, (pos) => pos.replace(/(\.\d\d)\d+/g, "$1"));

dot(["-c"]);
const skip = !dot(["-Tsvg"], "graph {}").includes(`version ${viz.graphvizVersion} `) && "the package has another Graphviz than the system";
const names = readdirSync(join(root, "examples")).flatMap((file) => /^(.*)\.gv$/.exec(file)?.[1] ?? []);

for (const [name, source] of [["fan", FAN], ...names.map((each) => [each, example(each)])]) {
  test(name, { skip }, () => {
    const stored = layOut(source);
    const graphAttributes = { arrowplace_base: "nop2", arrowplace_ends: "spread" };
    const flags = Object.entries(graphAttributes).map(([key, value]) => `-G${key}=${value}`);
    for (const format of ["svg", "arrowplace_json"]) {
      assert.equal(viz.renderString(stored, { format, graphAttributes }), dot(["-Karrowplace", `-T${format}`, ...flags], stored));
    }
  });
}

for (const [name, value, source] of [["readable", "true", example("purchases")], ["crossings", "hop", CROSSED], ["crossings", "gap", CROSSED], ["trace", "true", CROSSED]]) {
  test(`arrowplace_${name}=${value}`, { skip }, () => {
    const stored = layOut(source);
    const draw = (/** @type {object} */ more) => viz.renderString(stored, { format: "svg", graphAttributes: { arrowplace_base: "nop2", ...more } });
    const drawn = draw({ [`arrowplace_${name}`]: value });
    assert.notEqual(drawn, draw({}));
    assert.equal(drawn, dot(["-Karrowplace", "-Tsvg", "-Garrowplace_base=nop2", `-Garrowplace_${name}=${value}`], stored));
  });
}

test("the playground's examples blame stock Graphviz for no more than the native one does", { skip }, () => {
  const count = (/** @type {string} */ report) => JSON.parse(report).findings.length;
  for (const { name, source } of examples) {
    const native = dot([`-K${baseOf(source)}`, "-Tarrowplace_json"], source);
    assert(count(viz.renderString(source, { format: "arrowplace_json", arrowplace: false })) <= count(native), name);
  }
});

test("an edit of an earlier layout", { skip }, () => {
  const earlier = dot(["-Karrowplace"], example("pipeline-old"));
  const path = join(plugins, "earlier.gv");
  writeFileSync(path, earlier);
  const source = example("pipeline");
  assert.equal(viz.renderString(source, { format: "svg", earlier }), dot(["-Karrowplace", "-Tsvg", `-Garrowplace_from=${path}`], source));
});
