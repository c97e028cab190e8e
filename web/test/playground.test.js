// The playground in Chromium, opened from its file.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { FAN, launchChromium, setting } from "./support.js";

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

test("each example is highlighted, and drawn on both sides without a message", async (context) => {
  const page = await open(context);
  assert.match(await page.innerText(".chips"), /arrowhead collisions [1-9]\d* → \d/);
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
  await enter(page, "digraph { a -> b -> c; a -> }");
  await enter(page, "digraph { a -> b -> c; a -> d; b -> e }");
  assert(await inLine());
  await page.uncheck("#steady");
  await drawn(page);
  assert(!(await inLine()));
});

test("a slow graph does not freeze the page, and gives way to the next", async (context) => {
  const page = await open(context);
  const nodes = Array.from({ length: 100 }, (_, i) => i).join(" ");
  await replaceSource(page, `digraph { subgraph all { ${nodes} } -> subgraph all {} }`);
  await page.waitForSelector("#status:has-text('Drawing')");
  const stopped = page.workers()[0].waitForEvent("close", { timeout: 120_000 });
  await enter(page, "digraph { quick }");
  await stopped;
  assert.match(await download(page), />quick</);
});

test("labels and links run nothing, on the page or in the saved file", async (context) => {
  const page = await open(context);
  const markup = "</script><img src=x onerror=document.title='ran'>";
  await enter(page, `digraph { a [label="${markup}" href="javascript:document.title='ran'" shape="${markup}"]
    b [href="https://example.com/b" fontname="x\\" onclick=\\"document.title='ran'"] }`);
  assert((await page.innerText("#messages")).includes(markup));
  await page.click(".ours .pane");
  assert.deepEqual([await page.locator("img, a").count(), await page.title()], [0, "arrowplace playground"]);
  const saved = await download(page);
  assert.match(saved, /&lt;\/script&gt;[^]*href="https:\/\/example.com\/b"/);
  assert.doesNotMatch(saved, /javascript:|onclick="/);
});

test("it works from the keyboard", async (context) => {
  const page = await open(context);
  const controls = await page.locator("button, select, input, .cm-content, .pane").count();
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
