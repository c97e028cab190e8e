// Builds the review page from the records that follow it. Text from a graph is only ever set as text.
import { chip, element, figure, find, setArrangement, shape, trend, Viewer } from "./viewer.js";

/**
 * What cmd/page.c and cmd/side.c write. A side is null if Graphviz crashed in drawing it.
 * @typedef {{name: string, size: [number, number], anchor: number[], moved: number, counts: number[]}} Side
 * @typedef {{kind: number, text: string, advice: string, box: number[]}} Finding
 * @typedef {{svg: string, findings: Finding[]}} Drawing
 * @typedef {object} Graph
 * @property {string} file
 * @property {number} number
 * @property {Side | null} stock
 * @property {Side} ours
 * @property {string} warnings
 * @property {string} [stockError]
 * @property {string} [error]
 * @property {Element} script
 */

// In the order of findings.h.
const KINDS = [
  { name: "Arrowhead collisions", mark: "mark" },
  { name: "Label collisions", mark: "mark" },
  { name: "Misread labels", mark: "mark misread" },
  { name: "Node collisions", mark: "mark" },
  { name: "Bad routes", mark: "mark route" },
];
const MARK_MARGIN = 3; // points

/** @param {number[]} numbers */
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} id */
function fromTemplate(id) {
  return document.importNode(find("*", /** @type {HTMLTemplateElement} */ (find(id)).content), true);
}

/** @param {string} kind @returns {Graph[]} */
function records(kind) {
  return [...document.querySelectorAll(`script.${kind}`)].map((script) => ({ ...JSON.parse(script.textContent), script }));
}

/** @param {Graph} record */
function titleOf(record) {
  return record.number ? `${record.file}, graph ${record.number} ${record.ours?.name ?? ""}`.trim() : record.file;
}

/** Things moved, and problems gone or gained. A graph that stock cannot draw has changed most. @param {Graph} record */
function changeOf({ stock, ours }) {
  return stock ? ours.moved + sum(stock.counts.map((count, kind) => Math.abs(count - ours.counts[kind]))) : Number.MAX_VALUE;
}

/** @param {Finding} finding */
function markOf({ kind, text, box: [x, y, width, height] }) {
  const mark = shape("rect", {
    class: KINDS[kind].mark,
    x: x - MARK_MARGIN,
    y: y - MARK_MARGIN,
    width: width + 2 * MARK_MARGIN,
    height: height + 2 * MARK_MARGIN,
    rx: 2 * MARK_MARGIN,
  });
  mark.appendChild(shape("title", {})).textContent = text;
  return mark;
}

/** @param {Drawing} drawing @param {Side} side */
function pictureOf({ svg, findings }, { anchor }) {
  return { svg, anchor, marks: findings.map(markOf) };
}

// One changed graph. It holds its pictures only while it is near the window.
class Card extends Viewer {
  /** @param {Graph} record */
  constructor(record) {
    super(fromTemplate("#card"), arrange);
    this.record = record;
    this.describe();
    this.setSize(...record.ours.size);
  }

  describe() {
    const { stock, ours, warnings, stockError } = this.record;
    this.part("h2").textContent = titleOf(this.record);
    stock?.counts.forEach((before, kind) => {
      this.part(".chips").append(...chip(KINDS[kind].name.toLowerCase(), before, ours.counts[kind]));
    });
    if (ours.moved) {
      this.part(".chips").append(element("span", `${counted(ours.moved, "part")} moved`));
    }
    const left = sum(ours.counts);
    this.part(".remaining").hidden = !left;
    this.part(".remaining summary").textContent = `${counted(left, "problem")} left`;
    const notes = `${stock && stockError ? `Stock Graphviz: ${stockError.trim()}\n` : ""}${warnings}`.trim();
    Object.assign(this.part(".warnings"), { textContent: notes, hidden: !notes });
  }

  load() {
    if (this.urls.length) {
      return;
    }
    const { script, stock, ours, stockError = "" } = this.record;
    /** @type {{stock: Drawing, ours: Drawing}} */
    const drawings = JSON.parse(script.nextElementSibling?.textContent ?? "");
    this.show([stock ? pictureOf(drawings.stock, stock) : stockError, pictureOf(drawings.ours, ours)]);
    this.listRemaining(drawings.ours.findings);
  }

  /** @param {Finding[]} findings */
  listRemaining(findings) {
    const items = findings.map(({ text, advice }, index) => {
      const item = element("li", "");
      item.appendChild(element("button", text)).onclick = () => this.reveal(index);
      item.append(element("small", ` try ${advice}`));
      return item;
    });
    const unlisted = sum(this.record.ours.counts) - findings.length;
    if (unlisted) {
      items.push(element("li", `and ${figure(unlisted)} more, which arrowplace --check=all lists`));
    }
    this.part(".remaining ul").replaceChildren(...items);
  }

  /** Brings one of our marks to the middle, large enough to read. @param {number} index */
  reveal(index) {
    const pane = this.panes[1];
    const sheet = /** @type {SVGSVGElement} */ (pane.firstChild);
    this.setFlipped(false);
    this.zoomTo(Math.max(this.zoom, (2 * this.zoom * sheet.viewBox.baseVal.width) / sheet.clientWidth));
    pane.querySelector(".chosen")?.classList.remove("chosen");
    const mark = pane.querySelectorAll(".mark")[index];
    mark.classList.add("chosen");
    const [at, frame] = [mark.getBoundingClientRect(), pane.getBoundingClientRect()];
    pane.scrollBy((at.left + at.right - frame.left - frame.right) / 2, (at.top + at.bottom - frame.top - frame.bottom) / 2);
  }

  visit() {
    this.load();
    this.article.scrollIntoView();
    this.panes[1].focus({ preventScroll: true });
  }
}

/** @type {Card[]} */
let cards = [];

/** The card that has the focus, if it is in the window; else the first that is. @returns {Card | undefined} */
function currentCard() {
  const top = find("nav").getBoundingClientRect().bottom;
  const shown = cards.filter(({ article }) => {
    const box = article.getBoundingClientRect();
    return box.bottom > top + 100 && box.top < innerHeight;
  });
  return shown.find(({ article }) => article.contains(document.activeElement)) ?? shown[0] ?? cards[0];
}

/** The current card stays where it is in the window. @param {boolean} inPlace */
function arrange(inPlace) {
  const card = currentCard();
  const top = card?.article.getBoundingClientRect().top ?? 0;
  setArrangement(inPlace);
  cards.forEach((each) => each.setFlipped(false));
  if (card) {
    scrollBy(0, card.article.getBoundingClientRect().top - top);
  }
}

/** @param {Card} card @param {number} by */
function step(card, by) {
  const visited = card.article.contains(document.activeElement) || scrollY > 0;
  cards[cards.indexOf(card) + (visited ? by : 0)]?.visit();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const card = currentCard();
  card?.press(event, { j: () => step(card, 1), k: () => step(card, -1), m: () => find("#marks").click() });
}

/** A graph that stock cannot draw has nothing to be compared with, and is left out. @param {Graph[]} graphs */
function showTotals(graphs) {
  KINDS.forEach(({ name }, kind) => {
    const before = sum(graphs.map(({ stock }) => stock?.counts[kind] ?? 0));
    const after = sum(graphs.map(({ stock, ours }) => (stock && ours.counts[kind]) ?? 0));
    const total = find("#totals").appendChild(fromTemplate("#total"));
    find("dt", total).textContent = name;
    find(".before", total).textContent = figure(before);
    find(".after", total).textContent = figure(after);
    find(".after", total).classList.add(trend(before, after));
    find(".bar span", total).style.width = `${(100 * after) / Math.max(before, after, 1)}%`;
  });
}

/** @param {string} id @param {string} heading @param {Graph[]} list @param {(record: Graph) => Element[]} detailOf */
function showList(id, heading, list, detailOf) {
  find(id).hidden = !list.length;
  find(`${id} summary`).textContent = heading;
  for (const record of list) {
    find(`${id} ul`).appendChild(element("li", titleOf(record))).append(...detailOf(record));
  }
}

/** @param {Graph[]} changed */
function showCards(changed) {
  cards = changed.sort((a, b) => changeOf(b) - changeOf(a)).map((record) => new Card(record));
  for (const card of cards) {
    find("#changed").append(card.article);
    /** @type {IntersectionObserverCallback} */
    const watch = (entries) => (entries.at(-1)?.isIntersecting ? card.load() : card.clear());
    new IntersectionObserver(watch, { rootMargin: "100% 0px" }).observe(card.article);
  }
  cards[0]?.load();
}

// A module runs once the whole page has been read.
const [changed, unchanged, failed] = ["changed", "unchanged", "failed"].map(records);
const versions = JSON.parse(find("script.versions").textContent);
const graphs = [...changed, ...unchanged];
find("#outcome").textContent =
  `${figure(changed.length)} of ${counted(graphs.length, "graph")} changed, most changed first. ` +
  "Counts are stock Graphviz → arrowplace.";
find("#versions").textContent = `arrowplace ${versions.arrowplace}, Graphviz ${versions.graphviz}`;
showTotals(graphs);
showList("#failed", `${figure(failed.length)} could not be drawn`, failed, ({ error = "" }) => [element("pre", error.trim())]);
showList("#unchanged", `${counted(unchanged.length, "graph")} unchanged`, unchanged, ({ ours, warnings }) => [
  element("small", sum(ours.counts) ? ` ${counted(sum(ours.counts), "problem")}` : ""),
  element("pre", warnings.trim()),
]);
showCards(changed);
find("#beside").onclick = () => arrange(false);
find("#in-place").onclick = () => arrange(true);
find("#marks").onchange = () => document.body.classList.toggle("unmarked", !find("#marks").matches(":checked"));
addEventListener("keydown", onKey);
