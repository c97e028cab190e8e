// The installed package in Chromium: on its own, and under d3-graphviz.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { after, test } from "node:test";
import { build } from "esbuild";
import { FAN, launchChromium, project, root } from "./support.js";

const HOME = "/node_modules/arrowplace";

const server = createServer(async ({ url = "" }, response) => {
  const script = url.endsWith(".js") && (await readFile(join(project, url)));
  response.setHeader("Content-Type", script ? "text/javascript" : "text/html").end(script || "<!DOCTYPE html><div id=graph></div>");
}).listen(0, "127.0.0.1");
await once(server, "listening");
const origin = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}`;
const browser = await launchChromium();
after(() => browser.close().then(() => server.close()));

async function openPage() {
  const page = await browser.newPage();
  await page.goto(origin);
  return page;
}

test("with no bundler it draws an element, whose text is as wide as it was measured", async () => {
  const page = await openPage();
  const fonts = ["Times-Roman", "Helvetica-Bold", "Courier", "DejaVu Sans", "No Such Font", "3 bad; names"];
  const nodes = fonts.map((font, i) => `n${i} [fontname="${font}"]`).join(" ");
  const source = `graph { node [shape=box margin=0 fontsize=40 label="Wide WAVE, illicit façade"] ${nodes} }`;
  const ratios = await page.evaluate(async ([url, source]) => {
    const viz = await (await import(url)).instance();
    const svg = /** @type {SVGSVGElement} */ (document.body.appendChild(viz.renderSVGElement(source)));
    return [...svg.querySelectorAll("text")].map((text) =>
      text.getComputedTextLength() / (text.parentElement?.querySelector("polygon")?.getBBox().width ?? 0));
  }, [`${HOME}/index.js`, source]);
  assert.equal(ratios.length, fonts.length);
  ratios.forEach((ratio, i) => assert(Math.abs(ratio - 1) < 0.02, `${fonts[i]}: ${ratio}`));
});

test("an element has a working link, and one that cannot be made is an error", async () => {
  const page = await openPage();
  const draw = (/** @type {string} */ source) => page.evaluate(async ([url, source]) =>
    (await (await import(url)).instance()).renderSVGElement(source).querySelector("a").href.baseVal, [`${HOME}/index.js`, source]);
  assert.equal(await draw('graph { a [URL="/?a=1&b=2"] }'), "/?a=1&b=2");
  await assert.rejects(draw('graph { a [URL=a label="&#1;"] }'), /cannot be shown/);
});

for (const useWorker of [false, true]) {
  test(`d3-graphviz draws with it ${useWorker ? "in a worker" : "through an alias"}, after an error too`, async () => {
    const { outputFiles } = await build({
      stdin: { contents: 'export { graphviz } from "d3-graphviz"', resolveDir: join(root, "web") },
      absWorkingDir: project,
      alias: useWorker ? undefined : { "@hpcc-js/wasm/graphviz": "arrowplace/hpcc" },
      bundle: true,
      globalName: "d3",
      write: false,
      logLevel: "error",
    });
    const page = await openPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    const seen = await page.evaluate(async ({ home, source, useWorker }) => {
      document.head.append(Object.assign(document.createElement("script"), { type: "javascript/worker", src: `${home}/hpcc-worker.js` }));
      const graphviz = Reflect.get(window, "d3").graphviz("#graph", { useWorker });
      const error = await new Promise((resolve) => graphviz.onerror(resolve).renderDot("digraph { a -> }"));
      await new Promise((resolve, reject) => graphviz.onerror(reject).renderDot(source, resolve));
      const viz = await (await import(`${home}/index.js`)).instance();
      const heads = (/** @type {ParentNode} */ svg) => [...svg.querySelectorAll(".edge polygon")].map((each) => each.getAttribute("points"));
      const [ours, stock] = [true, false].map((arrowplace) => heads(viz.renderSVGElement(source, { arrowplace })));
      return { error, shown: heads(document), ours, stock };
    }, { home: origin + HOME, source: FAN, useWorker });
    assert.match(seen.error, /syntax error in line 1/);
    assert.deepEqual(seen.shown, seen.ours);
    assert.notDeepEqual(seen.shown, seen.stock);
    assert.equal(page.workers().length, Number(useWorker));
  });
}
