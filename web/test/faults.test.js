// The faults of the Graphviz inside the package, which the package mends. @viz-js/viz has a current one.
import assert from "node:assert/strict";
import { test } from "node:test";
import { instance as reference } from "@viz-js/viz";
import { arrowplace } from "./support.js";

const [viz, current] = [await arrowplace.instance(), await reference()];
const svg = { format: "svg" };

/** @param {RegExp} pattern @param {string} text */
const numbers = (pattern, text) => (pattern.exec(text)?.[1] ?? "").split(" ").map(Number);

test("the frame and the scale are those of current Graphviz", () => {
  const chain = Array.from({ length: 40 }, (_, i) => i).join(" -> ");
  for (const settings of ["", "dpi=300", "dpi=150 margin=1", 'dpi=40 rotate=90 margin="1,2"', 'dpi=300 size="1,1"', "size=5", "size=5 bgcolor=transparent", "size=5 rotate=90", "size=5 rankdir=LR"]) {
    const [ours, theirs] = [viz, current].map((each) => each.renderString(`digraph { graph [${settings}] ${chain} }`, svg));
    const [frame, wanted] = [ours, theirs].map((text) => numbers(/viewBox="(.*?)"/, text));
    frame.forEach((value, index) => assert(Math.abs(value - wanted[index]) <= 1, `${settings}: ${frame} for ${wanted}`));
    const [[scale], [wantedScale]] = [ours, theirs].map((text) => numbers(/scale\((\S+)/, text));
    assert(Math.abs(scale / wantedScale - 1) < 0.005, `${settings}: ${scale} for ${wantedScale}`);
  }
});

test("links and the names of fonts and images are escaped, once", () => {
  const source = String.raw`digraph { a [URL="/?a=1&b=<\"2\">&amp;c&copy;" fontname="\"A & B\",serif" image="p&q.png"] }`;
  const drawn = viz.renderString(source, { ...svg, images: [{ name: "p&q.png", width: 9, height: 9 }] });
  assert.match(drawn, /href="\/\?a=1&amp;b=&lt;&quot;2&quot;(>|&gt;)&amp;c&amp;copy;" /);
  assert.match(drawn, /href="p&amp;q.png" [^]*font-family="&quot;A &amp; B&quot;,serif" /);
});

test("a colour may have three digits", () => {
  const source = 'digraph { a [style=filled fillcolor="#eee" color="#1A3" label=<<font color="#f00">a</font>>]; b [style=filled fillcolor="#abc:#def"] }';
  for (const format of ["svg", "ps"]) {
    assert.deepEqual(viz.render(source, { format }), viz.render(source.replace(/#(\w)(\w)(\w)/g, "#$1$1$2$2$3$3"), { format }));
  }
  assert.match(viz.renderString(source, svg), /fill="#eeeeee" stroke="#11aa33"/);
});

test("a string or a comment may have any length", () => {
  const long = "long ".repeat(20_000);
  const { output, errors } = viz.render(`digraph { /* ${long} */ a [tooltip="${long}" URL=x comment=<${long}>] // ${long}\n}`, svg);
  assert.deepEqual([errors, output?.includes(`"${long}"`)], [[], true]);
});

test("a string is Unicode, whatever charset says", () => {
  assert.match(viz.renderString('digraph { charset=latin1; a [label="café →"] }', svg), />café →</);
});

test("each message has the line of the input that it is about", () => {
  for (const marked of [
    'digraph {\n a [label="one\ntwo\nthree"]\n b -> -> c ☜\n}',
    "digraph {\n/* one\ntwo */ a [label=<one\ntwo>]\n\n b -> -> c ☜\n}",
    "digraph {\n# 100\n b -> -> c ☜\n}",
    'digraph {\n# 100 "other.gv"\n b -> -> c ☜\n}',
    'digraph {\n a [label="one\ntwo"]\n 1b ☜\n}',
    "digraph {\n a -> b\n}\n c -> d ☜\n}",
    "digraph {\n a -> b\n} ☜\ndigraph { c }",
    "digraph {\n a [label=<<b>sound</b>>]\n b [label=<<b>one\n two & three</b>>] ☜\n}",
    "digraph {\r\n a -> b [label=<<table>\r\n<tr><td>x</td></tr>\r\n<row/> ☜\r\n</table>>]\r\n}",
    'digraph {\n a\n label=<<font colour="red">x</font>> ☜\n}',
  ]) {
    const { errors } = viz.render(marked.replace(" ☜", ""), svg);
    assert.equal(errors.at(-1)?.line, marked.split("☜")[0].split("\n").length, `${marked}\n${JSON.stringify(errors)}`);
  }
});

test("what follows the first graph is told of, and the graph is still drawn", () => {
  const outcome = (/** @type {string} */ rest) => {
    const { output, errors } = viz.render(`digraph { a }\n${rest}`, svg);
    assert.equal(output, viz.renderString("digraph { a }", svg));
    return errors.map(({ level, message }) => `${level}: ${message}`);
  };
  assert.deepEqual(outcome("// the end\n"), []);
  assert.deepEqual(outcome("}"), ["error: syntax error in line 2 near '}'"]);
  assert.deepEqual(outcome("graph {} graph {}"), ["warning: only the first graph is drawn, which ends in line 1"]);
});
