// What the tests share. scripts/check-web installs the tarball in PROJECT, outside the checkout.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** @param {string} name */
export function setting(name) {
  const value = process.env[name];
  assert(value, `${name} is not set: run scripts/check-web`);
  return value;
}

export const project = setting("PROJECT");
export const root = fileURLToPath(new URL("../..", import.meta.url));
export const resolve = createRequire(join(project, "index.js")).resolve;

/** @type {typeof import("../package/index.js")} */
export const arrowplace = await import(new URL("index.js", pathToFileURL(resolve("arrowplace"))).href);

/** @param {string} name */
export const example = (name) => readFileSync(join(root, "examples", `${name}.gv`), "utf8");
export const newFolder = () => mkdtempSync(join(project, "test-"));

/** Edges that meet at one small node, so that their arrowheads pile up. */
export const FAN = `digraph fan { ranksep=1.6; nodesep=0.05
  node [shape=box width=0.3 height=0.3 fixedsize=true label=""]
  hub [shape=circle width=0.2]; { a b c d e f g } -> hub }`;

/** Two of its edges cross. */
export const CROSSED = "digraph crossed { ranksep=1.5; nodesep=1; a; b; { a b } -> { c d } }";

/** @typedef {{name: string, pos: string, width: string, height: string, [attribute: string]: string}} Drawn */

/** The subgraphs and nodes of the `json` format, by name. @param {object} json @returns {Record<string, Drawn>} */
export function objectsOf(json) {
  return Object.fromEntries(/** @type {{objects: Drawn[]}} */ (json).objects.map((each) => [each.name, each]));
}

export async function launchChromium() {
  const { chromium } = await import("playwright-core");
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}
