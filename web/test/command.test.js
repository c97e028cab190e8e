// The installed command.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { arrowplace, FAN, newFolder, objectsOf, project } from "./support.js";

const viz = await arrowplace.instance();
const drawn = viz.renderString(FAN, { format: "svg" });
const folder = newFolder();
const read = (/** @type {string} */ name) => readFileSync(join(folder, name), "utf8");
writeFileSync(join(folder, "fan.gv"), FAN);

/** @param {string[]} words @param {string | Buffer} input */
function run(words, input = "") {
  const { status, stdout, stderr } = spawnSync(join(project, "node_modules/.bin/arrowplace"), words, { cwd: folder, input, encoding: "utf8" });
  return { status, stdout, stderr };
}

test("npx draws a file, and the command draws standard input", () => {
  assert.equal(spawnSync("npx", ["--offline", "arrowplace", "-Tsvg", "fan.gv"], { cwd: folder, encoding: "utf8" }).stdout, drawn);
  assert.deepEqual(run(["-T", "svg"], FAN), { status: 0, stdout: drawn, stderr: "" });
  assert.equal(run(["-Tsvg"], Buffer.from(`\ufeff${FAN}`, "utf16le")).stdout, drawn);
  assert.equal(run(["-Tsvg", "--stock", "fan.gv"]).stdout, viz.renderString(FAN, { format: "svg", arrowplace: false }));
});

test("-o goes with its -T, and -O names files as dot does", () => {
  assert.equal(run(["-Tsvg", "-o", "a.svg", "-Tplain", "-oa.txt", "fan.gv"]).stdout, "");
  assert.deepEqual([read("a.svg"), read("a.txt")], [drawn, viz.renderString(FAN, { format: "plain" })]);
  writeFileSync(join(folder, "two.gv"), "graph first { a }\ngraph second { b }");
  assert.equal(run(["-Tsvg", "-O", "two.gv", "fan.gv"]).status, 0);
  assert.match(read("two.gv.svg") + read("two.gv.2.svg"), /<title>first<[^]*<title>second</);
  assert.equal(read("fan.gv.svg"), drawn);
});

test("attributes, the engine and -n", () => {
  const json = JSON.parse(run(["-Tjson", "-Glabel=title", "-Nshape=box", "-Ecolor=red", "-Kcirco"], "digraph { a -> b }").stdout);
  const { a, b } = objectsOf(json);
  assert.deepEqual([json.label, a.shape, json.edges[0].color, a.pos.split(",")[1]], ["title", "box", "red", b.pos.split(",")[1]]);
  assert.match(run(["-n2", "-Tplain"], 'graph { a [pos="27,18"]; b [pos="747,18"] }').stdout, /^node b 10\.375 /m);
});

test("images and earlier layouts come from the disk, and the output may replace the earlier layout", () => {
  writeFileSync(join(folder, "logo.svg"), '<?xml version="1.0"?>\n<svg width="200" height="100"></svg>\n');
  assert.match(run(["-Tsvg"], 'graph { a [image="logo.svg"] }').stdout, /<image [^>]*width="200px"/);
  run(["-o", "kept.gv"], "digraph { a -> b }");
  const { stdout, stderr } = run(["-Garrowplace_from=kept.gv", "-Tdot", "-okept.gv", "-Tarrowplace_json"], "digraph { a -> b; a -> c }");
  assert.deepEqual([JSON.parse(stdout).inserted, stderr], [1, ""]);
  assert.match(read("kept.gv"), /a -> c/);
});

test("a bad file is named, and the rest are drawn", () => {
  writeFileSync(join(folder, "bad.gv"), "digraph {\n a -> }");
  const { status, stdout, stderr } = run(["-Tsvg", "bad.gv", "gone.gv", "fan.gv"]);
  assert.deepEqual([status, stdout], [1, drawn]);
  assert.match(stderr, /bad\.gv: syntax error in line 2[^]*can't open gone\.gv: no such file/);
  assert.equal(run(["bad.gv"]).status, 1);
});

test("a bad command line says what is wrong", () => {
  for (const [word, message] of Object.entries({ "-Tpng": /native Graphviz/, "-Knone": /Use one of.*neato/, "-Z": /--help/, "-o": /needs a value/, "-ono/a": /no\/a/ })) {
    const { status, stderr } = run(["fan.gv", word]);
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
  assert.match(run(["-V"]).stderr, new RegExp(`graphviz version ${arrowplace.graphvizVersion}`));
});
