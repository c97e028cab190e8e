// The findings of the report: their kinds, their counts, and their marks on a drawing.
import { element, figure, shape, sum } from "./dom.js";

/**
 * @typedef {object} Finding
 * @property {string} kind
 * @property {string} message
 * @property {number[]} box Left, bottom, right and top, in Graphviz's points.
 * @property {number} count The problems in it: a heap of arrowheads is one finding.
 */

/** In the order of lib/check/rules.h. */
export const KINDS = [
  { kind: "arrowhead", name: "Arrowhead collisions", mark: "collision", meaning: "An arrowhead lies on another, on an edge or on a node." },
  { kind: "label", name: "Label collisions", mark: "collision", meaning: "A label lies on a label, line, arrowhead or node." },
  { kind: "misread", name: "Misread labels", mark: "misread", meaning: "A label seems to belong to something else, or to run into another." },
  { kind: "node", name: "Node collisions", mark: "collision", meaning: "A node lies on another, or under a straight edge or stray text." },
  { kind: "route", name: "Bad routes", mark: "route", meaning: "An edge is lost, misses its end, or runs through or along something." },
];

/** Points between a mark and what it is around. */
const MARK_MARGIN = 3;

/** @param {Finding} finding */
export const kindOf = (finding) => KINDS.find(({ kind }) => kind === finding.kind) ?? KINDS[0];

/** One for each of KINDS. @param {Finding[]} findings */
export const countsOf = (findings) => KINDS.map(({ kind }) => sum(findings.map((each) => (each.kind === kind ? each.count : 0))));

/** @param {number} before @param {number} after */
export const trend = (before, after) => (after < before ? "better" : after > before ? "worse" : "same");

/** A sample of a kind's mark. @param {{mark: string}} kind */
export const swatchOf = ({ mark }) => element("i", "", `swatch ${mark}`);

/** For each kind that either drawing has, its count in stock's and in ours. @param {number[]} stock @param {number[]} ours */
export function chipsOf(stock, ours) {
  return KINDS.flatMap(({ name, meaning }, index) => {
    const [before, after] = [stock[index], ours[index]];
    const chip = element("span", `${name.toLowerCase()} ${figure(before)} → ${figure(after)}`, trend(before, after));
    return before || after ? Object.assign(chip, { title: meaning }) : [];
  });
}

/** In Graphviz's points, with y growing downward as in its SVG. @param {Finding} finding */
export function markOf(finding) {
  const [left, bottom, right, top] = finding.box;
  const mark = shape("rect", {
    class: `mark ${kindOf(finding).mark}`,
    x: left - MARK_MARGIN,
    y: -top - MARK_MARGIN,
    width: right - left + 2 * MARK_MARGIN,
    height: top - bottom + 2 * MARK_MARGIN,
    rx: 2 * MARK_MARGIN,
  });
  mark.appendChild(shape("title", {})).textContent = finding.message;
  return mark;
}
