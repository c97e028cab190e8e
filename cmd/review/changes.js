// Says what differs between two drawings of one graph. It reads the SVG itself, so no stage's work is missed.
import { counted } from "./dom.js";

/** Points. A smaller difference comes from rounding. */
const LEAST_MOVE = 0.5;

/**
 * A node, an edge or a cluster: the coordinates of its lines, and of each of its texts, x and y in turn.
 * @typedef {{kind: string, lines: number[], texts: number[][]}} Part
 */

/** @param {Element} each @param {string[]} names */
const coordinatesOf = (each, names) => names.flatMap((name) => each.getAttribute(name)?.match(/-?[\d.]+/g)?.map(Number) ?? []);

/** By name. Parallel edges have one name, so they are numbered. @param {SVGSVGElement} root */
function partsOf(root) {
  /** @type {Map<string, Part>} */
  const parts = new Map();
  /** @type {Map<string, number>} */
  const namesakes = new Map();
  for (const group of root.querySelectorAll("g.node, g.edge, g.cluster")) {
    const kind = group.classList[0];
    const name = `${kind} ${group.querySelector("title")?.textContent}`;
    const shapes = [...group.querySelectorAll("path, polygon, polyline, ellipse")].filter((each) => each.hasAttribute("stroke"));
    namesakes.set(name, (namesakes.get(name) ?? 0) + 1);
    parts.set(`${namesakes.get(name)} ${name}`, {
      kind,
      lines: shapes.flatMap((each) => coordinatesOf(each, ["d", "points", "cx", "cy"])),
      texts: [...group.querySelectorAll("text")].map((each) => coordinatesOf(each, ["x", "y"])),
    });
  }
  return parts;
}

/** @param {number[]} from @param {number[]} to */
const shiftOf = (from, to) => [to[0] - from[0] || 0, to[1] - from[1] || 0];

/** Whether `to` is `from`, shifted. @param {number[]} from @param {number[]} to @param {number[]} shift */
function isShifted(from, to, shift) {
  return from.length === to.length && from.every((value, index) => Math.abs(value + shift[index % 2] - to[index]) < LEAST_MOVE);
}

/** @param {Part} part */
const placeOf = ({ lines, texts }) => (lines.length ? lines : (texts[0] ?? [])).slice(0, 2);

/** The lines of one label move alike, and count as one. @param {Part} from @param {Part} to @param {number[]} shift */
function countMovedLabels(from, to, shift) {
  const shifts = [shift];
  to.texts.forEach((text, index) => {
    const earlier = from.texts[index] ?? [];
    if (!shifts.some((each) => isShifted(earlier, text, each))) {
      shifts.push(shiftOf(earlier, text));
    }
  });
  return shifts.length - 1;
}

/**
 * Such as "3 edges redrawn, 1 label moved". A frame that grows shifts everything, which is no change.
 * @param {SVGSVGElement} stock @param {SVGSVGElement} ours
 */
export function describeChanges(stock, ours) {
  const before = partsOf(stock);
  const pairs = [...partsOf(ours)].map(([name, to]) => ({ from: before.get(name) ?? { ...to, lines: [], texts: [] }, to }));
  const shifts = pairs.filter(({ to }) => to.kind === "node").map(({ from, to }) => shiftOf(placeOf(from), placeOf(to)));
  const usual = [0, 1].map((axis) => shifts.map((shift) => shift[axis]).sort((a, b) => a - b)[shifts.length >> 1] ?? 0);
  const counts = { node: 0, edge: 0, label: 0 };
  for (const { from, to } of pairs) {
    const isNode = to.kind === "node";
    counts.node += Number(isNode && !isShifted(placeOf(from), placeOf(to), usual));
    counts.edge += Number(to.kind === "edge" && !isShifted(from.lines, to.lines, usual));
    counts.label += countMovedLabels(from, to, isNode ? shiftOf(placeOf(from), placeOf(to)) : usual);
  }
  const phrases = Object.entries(counts).flatMap(([noun, count]) => (count ? `${counted(count, noun)} ${noun === "edge" ? "redrawn" : "moved"}` : []));
  return phrases.join(", ") || "no node, edge or label moved";
}
