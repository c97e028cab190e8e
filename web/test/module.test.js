// The installed package, under Node.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { instance as reference } from "@viz-js/viz";
import MarkdownIt from "markdown-it";
import { arrowplace, example, FAN, newFolder, objectsOf, resolve, root, setting } from "./support.js";

const viz = await arrowplace.instance();
const svg = { format: "svg" };

/** @param {string} source @param {import("arrowplace").LayoutOptions} [options] */
function arrowCollisions(source, options) {
  const { after } = JSON.parse(viz.renderString(source, { ...options, format: "arrowplace_json" }));
  return after.arrow_arrow + after.arrow_edge + after.arrow_node;
}

test("arrowplace is on unless it is switched off, and moves no node", () => {
  assert.equal(arrowCollisions(FAN), 0);
  assert(arrowCollisions(FAN, { arrowplace: false }) > 5);
  const nodes = (/** @type {boolean} */ on) => viz.renderString(FAN, { format: "plain", arrowplace: on }).match(/^node .*/gm);
  assert.deepEqual(nodes(true), nodes(false));
  assert.equal(viz.renderString("digraph { a -> b }", svg), viz.renderString("digraph { a -> b }", { ...svg, arrowplace: false }));
});

test("engine is the base, and a graph's own layout wins", () => {
  const ring = "a -- b -- c -- d -- a; a -- e";
  const drawings = new Set();
  const engines = ["dot", "neato", "fdp", "sfdp", "circo", "twopi", "osage", "patchwork"];
  for (const engine of engines) {
    const nodes = (/** @type {string} */ source, /** @type {object} */ options) => {
      const { output, errors } = viz.render(source, { format: "plain", ...options });
      assert.deepEqual(errors, [], engine);
      return String(output?.match(/^node .*/gm));
    };
    const stock = nodes(`graph { ${ring} }`, { engine, arrowplace: false });
    assert.equal(nodes(`graph { ${ring} }`, { engine }), stock, engine);
    assert.equal(nodes(`graph { layout=${engine}; ${ring} }`, { engine: "dot" }), stock, engine);
    drawings.add(stock);
  }
  assert.equal(drawings.size, engines.length);
});

test("each way of removing overlaps leaves none", () => {
  const star = Array.from({ length: 25 }, (_, i) => `hub -- n${i}`).join(";");
  for (const [engine, overlap] of [["neato", "prism"], ["sfdp", "prism"], ["neato", "vpsc"], ["neato", "voronoi"]]) {
    const { output, errors } = viz.render(`graph { node [shape=box]; ${star} }`, { engine, format: "json", graphAttributes: { overlap } });
    assert.deepEqual(errors, []);
    const boxes = Object.values(objectsOf(JSON.parse(output ?? ""))).map(({ pos }) => pos.split(",").map(Number));
    boxes.forEach(([x, y], i) => boxes.slice(0, i).forEach(([u, v]) => assert(Math.abs(x - u) > 53 || Math.abs(y - v) > 35, overlap)));
  }
});

test("every format that is listed renders", () => {
  assert.deepEqual([viz.formats, viz.engines, viz.graphvizVersion], [arrowplace.formats, arrowplace.engines, arrowplace.graphvizVersion]);
  const source = example("classes").replaceAll("DejaVu Sans", "Times-Roman"); // which pic knows
  const { status, output, errors } = viz.renderFormats(source, viz.formats);
  assert.equal(status, "success", JSON.stringify(errors));
  assert.equal(output.svg, viz.renderString(source, svg));
  assert.equal(output.json0, viz.renderFormats(source, viz.formats).output?.json0);
});

test("defaults, yInvert and reduce last for one call", () => {
  const source = "digraph { rankdir=TB; a [shape=circle]; a -> b; c }";
  const before = viz.renderString(source);
  const options = { graphAttributes: { rankdir: "LR" }, nodeAttributes: { shape: "box" }, edgeAttributes: { label: { html: "<b>x</b>" } } };
  const { a, b } = objectsOf(viz.renderJSON(source, options));
  assert.deepEqual([a.shape, b.shape, a.pos.split(",")[1]], ["circle", "box", b.pos.split(",")[1]]);
  assert.match(viz.renderString(source, { ...options, ...svg }), /font-weight="bold"[^>]*>x</);
  const height = (/** @type {boolean} */ yInvert) => Number(objectsOf(viz.renderJSON(source, { yInvert })).a.pos.split(",")[1]);
  assert(height(true) < height(false));
  assert.doesNotMatch(viz.renderString(source, { engine: "neato", reduce: true, format: "plain" }), /node c/);
  assert.equal(viz.renderString(source), before);
});

test("a graph may be an object", () => {
  const graph = {
    name: "G",
    nodeAttributes: { shape: "box" },
    nodes: [{ name: 'a"\\', attributes: { label: { html: "<i>A</i>" }, width: 2 } }],
    edges: [{ tail: 'a"\\', head: "b", attributes: { label: "é" } }],
    subgraphs: [{ name: "cluster_0", graphAttributes: { label: "title" }, nodeAttributes: { color: "red" }, nodes: [{ name: "c" }] }],
  };
  const json = viz.renderJSON(graph);
  const { b, c, cluster_0 } = objectsOf(json);
  assert.deepEqual([b.shape, b.color, c.shape, c.color, cluster_0.label], ["box", undefined, "box", "red", "title"]);
  const drawn = viz.renderString(graph, svg);
  assert.match(drawn, /font-style="italic"[^>]*>A<[^]*>é</);
  assert.equal(drawn.match(/>title</g)?.length, 1);
  assert.match(viz.renderString({ directed: false, strict: true }), /^strict graph/);
  assert.throws(() => viz.render(/** @type {never} */ ({ nodes: [{}] })), /nodes must have a name/);
  assert.throws(() => viz.render(/** @type {never} */ (7)), /string or object/);
});

test("a subgraph's defaults reach the nodes that they do in @viz-js/viz", async () => {
  const [red, pink, edges] = [{ color: "red" }, { color: "pink" }, [{ tail: "a", head: "b" }]];
  const [a, b, c] = ["a", "b", "c"].map((name) => ({ name }));
  const theirs = await reference();
  for (const graph of [
    { nodeAttributes: { color: "blue" }, edges, subgraphs: [{ nodeAttributes: red, nodes: [a, c] }] },
    { nodes: [{ ...a, attributes: { color: "green" } }], edges, subgraphs: [{ nodeAttributes: red, nodes: [a, b] }] },
    { edges, subgraphs: [{ nodeAttributes: red, nodes: [a] }, { nodeAttributes: pink, nodes: [a, b] }] },
    { edges, subgraphs: [{ nodeAttributes: red, subgraphs: [{ nodes: [a] }, { nodeAttributes: pink, edges: [{ tail: "b", head: "c" }] }] }] },
  ]) {
    const [found, wanted] = [viz, theirs].map((each) => objectsOf(each.renderJSON(graph))).map(({ a, b, c }) => [a.color, b.color, c?.color]);
    assert.deepEqual(found, wanted);
  }
});

test("images have the sizes that @viz-js/viz gives them, for one call", async () => {
  const source = 'digraph { a [shape=box label="" image="https://example.com/a.png"] }';
  const images = [{ name: "https://example.com/a.png", width: 300, height: "2in" }];
  const sizes = [viz, await reference()].map((each) => /<image [^>]*a\.png" (width=.*?height=".*?")/.exec(each.renderString(source, { ...svg, images }))?.[1]);
  assert(sizes[0]);
  assert.equal(sizes[0], sizes[1]);
  assert.match(viz.render(source).errors.map(({ message }) => message).join(), /a\.png/);
});

test("an image is found by any spelling of its path", () => {
  for (const [name, image] of [["t.png", "./t.png"], ["./img/t.png", "img//t.png"], ["/t.png", "img/../t.png"]]) {
    const { output, errors } = viz.render(`digraph { a [image="${image}"] }`, { ...svg, images: [{ name, width: 30, height: 30 }] });
    assert.deepEqual([errors, output?.includes(`<image xlink:href="${image}"`)], [[], true]);
  }
});

test("an earlier layout keeps its nodes where they were", () => {
  const earlier = viz.renderString("digraph { a -> b -> c }");
  const offset = (/** @type {object} */ options) => {
    const { a, c, d } = objectsOf(viz.renderJSON("digraph { a -> b -> c; a -> d; b -> e }", options));
    assert(d.pos);
    return a.pos.split(",").map((value, axis) => Math.round(Number(value) - Number(c.pos.split(",")[axis])));
  };
  assert.deepEqual(offset({ earlier }), [0, 144]);
  assert.notDeepEqual(offset({}), [0, 144]);
  const { status, errors } = viz.render("digraph { a }", { earlier: "not a graph" });
  assert.equal(status, "success");
  assert.match(errors[0].message, /options\.earlier.*no graph/);
});

test("the tables give the widths of the common fonts", () => {
  const width = (/** @type {string} */ text, /** @type {string} */ family, style = {}) =>
    Math.round(arrowplace.measureWithTables(text, { family, size: 1000, bold: false, italic: false, ...style }));
  assert.deepEqual(
    [width("Wi", "Times,serif"), width("Wi", "Times", { bold: true }), width("Wi", "Times", { italic: true }), width("Wi", "Arial")],
    [944 + 278, 1000 + 278, 833 + 278, 944 + 222],
  );
  assert.equal(width("Wi", "Nobody's Font, Helvetica"), width("Wi", "Arial"));
  assert.equal(width("WW", "Courier New"), width("ii", "monospace"));
  assert.equal(width("e\u0301", "Arial"), width("é", "Arial"));
  assert.equal(width("Р", "Arial"), width("P", "Arial")); // Cyrillic, then Latin
  assert.equal(width("日本語", "Arial"), 3000);
});

test("a caller's function measures the text", async () => {
  /** @type {object[]} */
  const asked = [];
  const own = await arrowplace.instance({ measureText: (text, font) => (asked.push({ text, ...font }), 720) });
  const source = "digraph { a [shape=plain fontname=Helvetica fontsize=9 label=<<b>é</b>>] }";
  assert.equal(Number(objectsOf(own.renderJSON(source)).a.width), 10);
  assert.deepEqual(asked[0], { text: "é", family: "Helvetica,sans-Serif", size: 9, bold: true, italic: false });
  assert.equal(Number(objectsOf(own.renderJSON(source, { measureText: () => 144 })).a.width), 2);
  assert.throws(() => own.render(source, { measureText: () => NaN }), /measureText must return/);
  assert.throws(() => own.render(source, { measureText: () => own.renderString(source).length }), /while it is rendering/);
  assert.equal(Number(objectsOf(own.renderJSON(source)).a.width), 10);
});

test("bad input gives Graphviz's message with its line, and the next call works", () => {
  const good = viz.renderString(FAN, svg);
  for (let round = 0; round < 2; round++) {
    assert.deepEqual(viz.render("digraph {\n a ->\n }"), {
      status: "failure",
      output: undefined,
      errors: [{ level: "error", message: "syntax error in line 3 near '}'", line: 3 }],
    });
  }
  /** @type {[string, object, RegExp][]} */
  const cases = [
    ['digraph { a [label="open', {}, /syntax error in line 1/],
    ["digraph { a /* open", {}, /syntax error in line 1/],
    ["", {}, /no graph/],
    [FAN, { format: "png" }, /Format: "png" not recognized/],
    [FAN, { engine: "nonsense" }, /"nonsense" not recognized/],
    ["graph { layout=nonsense }", {}, /"nonsense" not recognized/],
  ];
  for (const [source, options, message] of cases) {
    assert.throws(() => viz.renderString(source, options), message);
    assert.equal(viz.renderString(FAN, svg), good);
  }
  const { status, errors } = viz.render(FAN, { graphAttributes: { arrowplace_margin: "wide" } });
  assert.deepEqual([status, errors.length, errors[0].level], ["success", 1, "warning"]);
  assert.match(errors[0].message, /arrowplace_margin/);
});

test("after a trap the next call works", () => {
  const good = viz.renderString(FAN, svg);
  const long = `digraph { ${Array.from({ length: 30_000 }, (_, i) => `${i} -> ${i + 1}`).join("\n")} }`;
  for (let round = 0; round < 2; round++) {
    assert.throws(() => viz.renderString(long, { engine: "twopi", nodeAttributes: { shape: "point" } }), /Graphviz crashed/); // it recurses along the path
    assert.equal(viz.renderString(FAN, svg), good);
  }
});

test("memory does not grow over 1,000 renders, and each gives the same", async (context) => {
  const spy = context.mock.method(WebAssembly, "instantiate");
  const own = await arrowplace.instance();
  const { memory } = /** @type {{exports: {memory: WebAssembly.Memory}}} */ (/** @type {unknown} */ (await spy.mock.calls[0].result)).exports;
  const source = `${"// Were the source kept, this would fill the memory.\n".repeat(1000)}digraph { a -> b [label=<<b>x</b>>]; a -> b }`;
  const first = own.renderString(source, svg);
  const size = memory.buffer.byteLength;
  for (let round = 0; round < 1000; round++) {
    assert.equal(own.renderString(source, svg), first);
    assert.equal(own.render(round % 10 ? "{" : `${source.slice(0, -1)} ->`).status, "failure");
  }
  assert.equal(memory.buffer.byteLength, size);
});

test("markdown-it draws fenced graphs", () => {
  const markdown = new MarkdownIt();
  markdown.renderer.rules.fence = (tokens, index) => {
    const { output, errors } = viz.render(tokens[index].content, svg);
    return output?.slice(output.indexOf("<svg")) ?? `<pre>${markdown.utils.escapeHtml(errors[0].message)}</pre>`;
  };
  const html = markdown.render(["digraph { a -> }", FAN].map((source) => `\`\`\`dot\n${source}\n\`\`\`\n`).join("\ntext\n\n"));
  assert.match(html, /^<pre>syntax error in line 1.*<\/pre><p>text<\/p>\n<svg /);
  assert(viz.renderString(FAN, svg).endsWith(html.slice(html.indexOf("<svg"))));
});

test("require() gives the same package, even where it cannot load an ES module", () => {
  const script = `const { instance, ...rest } = require("arrowplace");
    instance().then((viz) => console.log(JSON.stringify([Object.keys(rest).sort(), viz.renderString(process.argv[1], { format: "svg" })])))`;
  const flags = ["--no-experimental-require-module"].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag));
  const printed = execFileSync(process.execPath, [...flags, "-e", script, FAN], { cwd: newFolder(), encoding: "utf8" });
  assert.deepEqual(JSON.parse(printed), [Object.keys(arrowplace).filter((name) => name !== "instance"), viz.renderString(FAN, svg)]);
});

test("the types accept what those of @viz-js/viz do, and refuse a mistake", () => {
  const folder = newFolder();
  writeFileSync(join(folder, "use.mts"), `
    import { instance, type RenderOptions } from "arrowplace";
    import { Graphviz } from "arrowplace/hpcc";
    import type { Viz } from ${JSON.stringify(join(root, "web/node_modules/@viz-js/viz/types/index.js"))};
    export const viz: Viz = await instance({ measureText: (text, { size }) => text.length * size });
    export const svg: string = (await Graphviz.load()).dot("graph {}");
    // @ts-expect-error
    export const options: RenderOptions = { earlier: 1 };`);
  writeFileSync(join(folder, "use.cts"), 'import arrowplace = require("arrowplace"); export const names: string[] = arrowplace.engines;');
  execFileSync(join(root, "web/node_modules/.bin/tsc"), ["--noEmit", "--strict", "--module", "node16", "use.mts", "use.cts"], { cwd: folder, stdio: "inherit" });
});

test("the package is small, has its licences, and names no folder of this machine", () => {
  assert(statSync(setting("TARBALL")).size <= 900_000);
  const home = dirname(resolve("arrowplace"));
  for (const [name, words] of Object.entries({ Graphviz: /Eclipse Public License/, lp_solve: /LESSER GENERAL/, COLAMD: /Larimore/, expat: /Expat/ })) {
    assert.match(readFileSync(join(home, "licences", `${name}.txt`), "utf8"), words);
  }
  for (const name of readdirSync(home).filter((each) => /\.(c?js|json|md)$/.test(each))) {
    assert(!readFileSync(join(home, name), "utf8").includes(root), name);
  }
});
