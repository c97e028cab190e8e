// The playground in Chromium, opened from its file.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { CROSSED, FAN, launchChromium, setting } from "./support.js";

/** @typedef {import("playwright-core").Page} Page */

const address = pathToFileURL(setting("PLAYGROUND")).href;
const browser = await launchChromium();
after(() => browser.close());

/** @param {Page} page */
const drawn = (page) => page.waitForSelector('article[aria-busy="false"]');

/**
 * Opens the page. When the test ends, no script has failed and nothing has been fetched.
 * @param {import("node:test").TestContext} context
 */
async function open(context, url = address, viewport = { width: 1360, height: 800 }) {
  const page = await browser.newPage({ viewport });
  /** @type {string[]} */
  const trouble = [];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => trouble.push(error.message));
  // Chromium remarks on a handler as soon as it parses one, even in a document where none can run.
  page.on("console", (message) => message.type() === "error" && !/inline event handler/.test(message.text()) && trouble.push(message.text()));
  page.on("request", (request) => /^(blob|data|file):/.test(request.url()) || trouble.push(request.url()));
  context.after(() => page.close().then(() => assert.deepEqual(trouble, [])));
  await page.goto(url);
  await drawn(page);
  return page;
}

/** @param {Page} page @param {string} source */
async function replaceSource(page, source) {
  await page.focus(".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(source);
  await page.waitForSelector('article[aria-busy="true"]');
}

/** @param {Page} page @param {string} source */
async function enter(page, source) {
  await replaceSource(page, source);
  await drawn(page);
}

/** @param {Page} page */
async function download(page) {
  const [saved] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  return readFileSync(await saved.path(), "utf8");
}

/** @param {Page} page */
const sourceOf = async (page) => (await page.locator(".cm-line").allInnerTexts()).join("\n");

/** Types at the end of a line of the source, counted from 1. @param {Page} page @param {number} line @param {string} text */
async function typeAfter(page, line, text) {
  await page.locator(".cm-line").nth(line - 1).click();
  await page.keyboard.press("End");
  await page.keyboard.type(text);
  await drawn(page);
}

/** The point of the drawing at the middle of a pane. @param {Page} page @param {string} side */
function middleOf(page, side) {
  return page.$eval(`${side} .pane`, (pane) => {
    const { x, y } = pane.getBoundingClientRect();
    const point = new DOMPoint(x + pane.clientWidth / 2, y + pane.clientHeight / 2).matrixTransform(pane.querySelector("svg")?.getScreenCTM()?.inverse());
    return [point.x, point.y];
  });
}

test("each example is highlighted, and drawn on both sides without a message", async (context) => {
  const page = await open(context);
  assert.match(await page.innerText(".chips"), /label collisions [1-9]\d* → 0/);
  const colours = await page.$$eval(".cm-line span", (spans) => spans.map((span) => getComputedStyle(span).color));
  assert(new Set(colours).size >= 4);
  const count = await page.locator("#examples option").count();
  assert(count > 8);
  for (let index = 1; index < count; index++) {
    await page.selectOption("#examples", { index });
    await drawn(page);
    assert.deepEqual([await page.locator(".pane image").count(), await page.locator("#messages li").allInnerTexts()], [2, []]);
  }
});

test("an error marks its line, and the last drawing stays", async (context) => {
  const page = await open(context);
  await enter(page, "digraph {\na -> b\nc -> ;\n}");
  assert.match(await page.innerText("#messages"), /syntax error in line 3/);
  assert.equal((await page.locator(".cm-lintRange-error").allInnerTexts()).join(""), "c -> ;");
  assert.deepEqual([await page.locator(".outdated image").count(), await page.isDisabled("#download")], [2, true]);
  await enter(page, "digraph { mended }");
  assert.equal(await page.locator(".cm-lintRange-error, .outdated, #messages li").count(), 0);
  assert.match(await download(page), />mended<\/text>/);
});

test("nothing is dropped without a word", async (context) => {
  const page = await open(context);
  for (const [source, line, status] of [
    ["digraph {\na -> b\n}\nc -> d\n}", "c -> d", /in part/],
    ["digraph {\na -> b\n}\ndigraph { c }", "}", /Drawn in \d/],
    ["digraph {\na [label=<x\ny & z>]\n}", "y & z>]", /in part/],
  ]) {
    await enter(page, String(source));
    assert.equal((await page.locator(".cm-lintRange").allInnerTexts()).join(""), line);
    assert.match(await page.innerText("#status"), /** @type {RegExp} */ (status));
  }
});

test("a drawing is whole and well-formed, or the page says that it is not", async (context) => {
  const page = await open(context);
  await enter(page, 'digraph { dpi=300; a [URL="https://example.com/?a=1&b=2"]; a -> b -> c }');
  const seen = await page.evaluate((text) => {
    const svg = document.body.appendChild(new DOMParser().parseFromString(text, "image/svg+xml").documentElement);
    const [frame, ink] = [svg, svg.querySelector("g")].map((each) => each?.getBoundingClientRect().height ?? 0);
    const link = svg.querySelector("a")?.getAttribute("xlink:href");
    svg.remove();
    return { link, fills: Math.abs(ink / frame - 1) < 0.01 };
  }, await download(page));
  assert.deepEqual(seen, { link: "https://example.com/?a=1&b=2", fills: true });
  await enter(page, 'digraph { a [label="&#1;"] }');
  for (const part of ["#messages", ".ours .pane"]) {
    assert.match(await page.innerText(part), /cannot be shown/);
  }
  assert(await page.isDisabled("#download"));
});

test("typed work survives a reload, an example, Back and undo", async (context) => {
  const page = await open(context);
  const first = await sourceOf(page);
  await page.focus(".cm-content");
  await page.keyboard.press("Control+z");
  assert.equal(await sourceOf(page), first);

  const own = "digraph { mine }";
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000); // so the pause after typing never ends
  await replaceSource(page, own);
  await page.reload();
  await page.clock.resume();
  await drawn(page);
  assert.equal(await sourceOf(page), own);

  await page.selectOption("#examples", "map");
  await drawn(page);
  const example = await sourceOf(page);
  await page.focus("#examples");
  await page.keyboard.type("sac");
  assert.deepEqual([await sourceOf(page), await page.inputValue("#examples")], [example, "map"]);
  await page.reload();
  await drawn(page);
  assert.equal(await sourceOf(page), example);
  await page.goBack();
  await page.waitForSelector(".cm-line:has-text('mine')");
  await page.goForward();
  await page.waitForSelector(".cm-line:has-text('mine')", { state: "detached" });
  await page.selectOption("#examples", { label: "Your graph" });
  assert.equal(await sourceOf(page), own);
  await page.selectOption("#examples", "map");
  await page.focus(".cm-content");
  await page.keyboard.press("Control+z");
  assert.deepEqual([await sourceOf(page), await page.inputValue("#examples")], [own, ""]);
});

test("a link carries the graph and the switches", async (context) => {
  const page = await open(context);
  await enter(page, FAN.replace("digraph fan", 'digraph "扇 & #%+"'));
  const placed = await download(page);
  await page.selectOption("[name=arrowplace_arrows]", "off");
  await drawn(page);
  const unplaced = await download(page);
  assert.notEqual(unplaced, placed);
  await page.click("#share");
  await page.waitForURL(/arrowplace_arrows=off/);
  assert.equal(await download(await open(context, page.url())), unplaced);
  const damaged = await open(context, page.url().replace(/.{30}&/, "&"));
  assert.match(await damaged.innerText("#messages"), /link is cut short/);
});

test("keeping steady leaves the old nodes where they were", async (context) => {
  const page = await open(context);
  const inLine = async () => new Set([...(await download(page)).matchAll(/ x="(.*?)"[^>]*>[abc]</g)].map(([, x]) => x)).size === 1;
  await enter(page, "digraph { a -> b -> c }");
  await page.check("#steady");
  await drawn(page);
  await enter(page, "digraph { a -> b -> c; a -> }");
  await enter(page, "digraph { a -> b -> c; a -> d; b -> e }");
  assert(await inLine());
  await page.uncheck("#steady");
  await drawn(page);
  assert(!(await inLine()));
});

test("half-typed text leaves no trace in a steady layout, which undo, a reload and a link bring back", async (context) => {
  const begin = async () => {
    const page = await open(context);
    await page.selectOption("#examples", "history");
    await drawn(page);
    await page.check("#steady");
    await drawn(page);
    return page;
  };
  const [halting, direct] = [await begin(), await begin()];
  const before = await download(halting);
  const panes = await halting.locator(".ours .pane").boundingBox();
  await typeAfter(halting, 10, "\ncatalog");
  for (const text of [" -> ", "video", "_index"]) {
    await typeAfter(halting, 11, text);
    assert.deepEqual(await halting.locator(".ours .pane").boundingBox(), panes);
  }
  await direct.locator(".cm-line").nth(9).click();
  await direct.keyboard.press("End");
  await direct.keyboard.insertText("\n  catalog -> video_index");
  await drawn(direct);
  const after = await download(direct);
  assert.match(after, />video_index</);
  assert.equal(await download(halting), after);

  await typeAfter(direct, 5, " -> scan -> publish");
  const later = await download(direct);
  await direct.click("#share");
  await direct.waitForSelector("#share:not(:has-text('Copy link'))");
  const linked = await open(context, direct.url());
  await direct.reload();
  await drawn(direct);
  assert.deepEqual([await download(linked), await download(direct), await linked.isChecked("#steady")], [later, later, true]);
  await linked.uncheck("#steady");
  assert.notEqual(await download(linked), later);
  assert.match(await (await open(context, direct.url().slice(0, -40))).innerText("#messages"), /steady layout.*afresh/);

  while ((await sourceOf(halting)).includes("catalog -> v") || (await halting.locator(".cm-line").count()) > 12) {
    await halting.focus(".cm-content");
    await halting.keyboard.press("Control+z");
    await drawn(halting);
  }
  assert.equal(await download(halting), before);
});

test("it marks and lists the problems, and says what changed", async (context) => {
  const page = await open(context);
  await enter(page, FAN);
  assert.match(await page.innerText(".chips"), /arrowhead collisions [1-9]\d* → 0\s+\d edges redrawn$/);
  assert.equal(await page.locator(".ours .mark").count(), 0);
  await page.locator(".stock .mark").last().click();
  assert.match(await page.innerText(".stock output"), /arrowhead/);
  await page.click(".given summary");
  assert.deepEqual(await page.locator(".given button").allTextContents(), await page.locator(".stock .mark").allTextContents());
  await page.click("[popovertarget=key]");
  assert.equal(await page.locator("#key dd:visible").count(), 5);
  await page.keyboard.press("Escape");
  await enter(page, "digraph { a -> b }");
  assert.equal(await page.innerText(".chips"), "the same as stock");
  await enter(page, 'graph { layout=neato; arrowplace_relax=true; node [width=2 height=2]; a -- b -- c -- a }');
  assert.match(await page.innerText(".chips"), /node collisions 3 → 0[^]*\d nodes? moved/);
});

test("a flip keeps the place in a zoomed drawing", async (context) => {
  const page = await open(context);
  await page.focus(".ours .pane");
  await page.keyboard.type("+++++");
  await page.$eval(".ours .pane", (pane) => new Promise((resolve) => (pane.addEventListener("scroll", resolve), pane.scrollBy(-150, 120))));
  const place = await middleOf(page, ".ours");
  for (const [key, side] of [["f", ".stock"], ["f", ".ours"], ["s", ".stock"], ["s", ".ours"]]) {
    await page.keyboard.press(key);
    await page.evaluate(() => new Promise(requestAnimationFrame).then(() => new Promise(requestAnimationFrame)));
    (await middleOf(page, side)).forEach((value, axis) => assert(Math.abs(value - place[axis]) < 1, `${key}: ${value} for ${place}`));
  }
});

test("a slow graph does not freeze the page, and gives way to the next", async (context) => {
  const page = await open(context);
  const nodes = Array.from({ length: 100 }, (_, i) => i).join(" ");
  await replaceSource(page, `digraph { subgraph all { ${nodes} } -> subgraph all {} }`);
  await page.waitForSelector("#status:has-text('Drawing')");
  await page.waitForFunction(() => getComputedStyle(document.querySelector(".ours svg") ?? document.body).opacity < "0.5");
  assert(await page.isDisabled("#download"));
  const stopped = page.workers()[0].waitForEvent("close", { timeout: 120_000 });
  await enter(page, "digraph { quick }");
  await stopped;
  assert.match(await download(page), />quick</);
});

for (const trace of [false, true]) {
  test(`labels and links run nothing, on the page or in the saved file, ${trace ? "with" : "without"} tracing`, async (context) => {
    const page = await open(context);
    const markup = "</script><img src=x onerror=document.title='ran'>";
    const elements = "<script>document.title='ran'</script><style>@import 'gone.css';</style><style>h1 { display: none }</style>";
    await enter(page, `digraph { arrowplace_trace=${trace}; rankdir=LR; a [label="${markup}" href="javascript:document.title='ran'" shape="${markup}"]
      b [href="https://example.com/b" fontname="x\\" onclick=\\"document.title='ran'"]
      ${trace ? `c [fontname="x\\">${elements}</text><text font-family=\\"x"]` : ""} }`);
    assert((await page.innerText("#messages")).includes(markup));
    const url = await page.waitForURL(/#graph/).then(() => page.url());
    const targets = await page.locator(trace ? ".ours a" : ".ours .pane").all();
    assert.equal(targets.length, trace ? 2 : 1);
    for (const target of targets) {
      await target.click();
    }
    assert.deepEqual([await page.locator("img, .pane script").count(), await page.title(), page.url()], [0, "arrowplace playground", url]);
    assert(await page.isVisible("h1"));
    const saved = await download(page);
    assert.match(saved, /&lt;\/script&gt;[^]*href="https:\/\/example.com\/b"/);
    assert.doesNotMatch(saved, /javascript:|onclick="|<script|@import/);
  });
}

test("the switches make a graph readable, add hops, and trace an edge", async (context) => {
  const page = await open(context);
  const choose = async (/** @type {string} */ name, /** @type {string} */ value) => {
    await page.selectOption(`[name=arrowplace_${name}]`, value);
    return download(page);
  };
  await enter(page, "graph { layout=neato; node [width=2 height=2]; a -- b -- c -- a }");
  assert.notEqual(await page.locator(".ours .mark").count(), 0);
  await choose("readable", "true");
  assert.equal(await page.locator(".ours .mark").count(), 0);
  await choose("readable", "");

  await enter(page, CROSSED);
  assert.equal(new Set([await download(page), await choose("crossings", "hop"), await choose("crossings", "gap")]).size, 3);
  assert.match(await page.innerText(".chips"), /^1 edge redrawn$/);

  assert.match(await choose("trace", "true"), /<style>/);
  assert.deepEqual([await page.locator(".stock image").count(), await page.innerText(".chips")], [1, "1 edge redrawn"]);
  const dimmed = () => page.locator(".ours .node").evaluateAll((nodes) =>
    nodes.filter((node) => getComputedStyle(node).opacity < "1").map((node) => node.querySelector("title")?.textContent));
  assert.deepEqual(await dimmed(), []);
  await page.locator(".ours .node").first().hover();
  assert.deepEqual(await dimmed(), ["b"]);
});

test("it works from the keyboard", async (context) => {
  const page = await open(context);
  const controls = await page.locator("button, select, input, summary, .cm-content, .pane").filter({ visible: true }).count();
  await page.keyboard.press("Tab");
  for (let step = 0; step < controls; step++) {
    await page.evaluate(() => document.activeElement?.setAttribute("data-reached", ""));
    await page.keyboard.press("Tab");
  }
  assert.equal(await page.locator("[data-reached]").count(), controls);
  await page.focus(".cm-content");
  await page.keyboard.type("//f+");
  await drawn(page);
  const state = async () => [await page.getAttribute(".flip", "aria-checked"), await page.innerText(".fit")];
  assert.deepEqual(await state(), ["false", "100%"]);
  await page.focus(".ours .pane");
  await page.keyboard.type("f+");
  assert.deepEqual(await state(), ["true", "150%"]);
  assert.deepEqual(await page.locator(".stock svg").boundingBox(), await page.locator(".ours svg").boundingBox());
});

test("on a narrow screen everything fits across", async (context) => {
  const page = await open(context, address, { width: 360, height: 700 });
  const outside = await page.$$eval("button, select, .pane, .cm-editor", (all) =>
    all.filter((each) => each.getBoundingClientRect().right > innerWidth).map((each) => each.outerHTML));
  assert.deepEqual(outside, []);
  assert(((await page.locator(".ours svg").boundingBox())?.width ?? 0) > 280);
});
