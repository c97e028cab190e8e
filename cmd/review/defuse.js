// Turns a drawing into elements that can do no harm. A graph can put any markup in its SVG, and may
// have come in a stranger's link. So only what Graphviz and tracing draw with is kept.
import { SVG } from "./dom.js";

const DRAWING_ELEMENTS = new Set(
  "svg g title a path polygon polyline ellipse rect text tspan textPath defs linearGradient radialGradient stop style".split(" "),
);
const LINK_PROTOCOLS = ["http:", "https:", "mailto:"];
/** CSS that could fetch a file, or that could hide such a word behind an escape. */
const FETCHES = /url\((?!#)|@import|image|src\(|\\/i;

/** @param {Attr} attribute */
function isHarmless({ localName, value }) {
  if (localName !== "href") {
    return !/^(on|ping$)/i.test(localName) && !(/^(style|fill|stroke|filter|mask|clip-path|cursor|marker.*)$/.test(localName) && FETCHES.test(value));
  }
  try {
    return LINK_PROTOCOLS.includes(new URL(value, "https://relative.invalid").protocol);
  } catch {
    return false;
  }
}

/** Removes, in place, all that could run or be fetched, and links that do not go to a page. @param {SVGSVGElement} root */
export function defuse(root) {
  for (const each of [root, ...root.querySelectorAll("*")]) {
    const fetches = each.localName === "style" && (each.childElementCount > 0 || FETCHES.test(each.textContent));
    if (each.namespaceURI !== SVG || !DRAWING_ELEMENTS.has(each.localName) || fetches) {
      each.remove();
    }
    [...each.attributes].filter((attribute) => !isHarmless(attribute)).forEach((attribute) => each.removeAttributeNode(attribute));
  }
  return root;
}
