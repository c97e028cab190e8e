// Builds the review page from the records that follow it. Text from a graph is only ever set as text.
import { counted, element, figure, find, sum } from "./dom.js";
import { KINDS, swatchOf, trend } from "./problems.js";
import { mendSvg } from "./svg.js";
import { connectControls, setArrangement, Viewer } from "./viewer.js";

/**
 * What cmd/page.c and cmd/side.c write. A side is null if Graphviz crashed in drawing it.
 * @typedef {{name: string, size: [number, number], anchor: number[], moved: number, counts: number[]}} Side
 * @typedef {{svg: string, findings: import("./problems.js").Finding[] | null}} Drawing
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

/** @param {Graph} record */
const problemsOf = ({ ours }) => sum(ours.counts);

/** @param {Drawing} drawing @param {Side} side */
function pictureOf({ svg, findings }, { anchor }) {
  return { svg: mendSvg(svg), anchor, findings: findings ?? [] };
}

// One graph that changed, or has problems. It holds its pictures only while it is near the window.
class Card extends Viewer {
  isLoaded = false;

  /** @param {Graph} record */
  constructor(record) {
    super(fromTemplate("#card"), arrange);
    const { script, stock, ours, warnings, stockError } = record;
    this.record = record;
    this.isUnchanged = this.article.classList.toggle("single", script.matches(".unchanged"));
    this.part("h2").textContent = titleOf(record);
    this.showCounts(stock?.counts, ours.counts);
    const notes = `${stock && stockError ? `Stock Graphviz: ${stockError.trim()}\n` : ""}${warnings}`.trim();
    Object.assign(this.part(".warnings"), { textContent: notes, hidden: !notes });
    this.setSize(...ours.size);
  }

  load() {
    if (this.isLoaded) {
      return;
    }
    const { script, stock, ours, stockError = "" } = this.record;
    /** @type {{stock: Drawing, ours: Drawing}} */
    const drawings = JSON.parse(script.nextElementSibling?.textContent ?? "");
    const picture = pictureOf(drawings.ours, ours);
    this.show([this.isUnchanged ? picture : stock ? pictureOf(drawings.stock, stock) : stockError, picture]);
    this.isLoaded = true;
  }

  unload() {
    this.panes.forEach((pane) => pane.clear());
    this.isLoaded = false;
  }

  /** @param {number} side @param {number} index */
  reveal(side, index) {
    this.load();
    super.reveal(side, index);
  }

  /** @param {boolean} flipped */
  setFlipped(flipped) {
    super.setFlipped(flipped && !this.isUnchanged);
  }

  visit() {
    this.load();
    this.article.scrollIntoView();
    this.panes[1].frame.focus({ preventScroll: true });
  }
}

/** @type {Card[]} */
const cards = [];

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

/** A card that has not been visited yet is not passed over. @param {Card} card @param {number} by */
function step(card, by) {
  const visited = card.article.contains(document.activeElement);
  cards[cards.indexOf(card) + (visited ? by : 0)]?.visit();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const card = currentCard();
  card?.press(event, { j: () => step(card, 1), k: () => step(card, -1) });
}

/** A graph that stock cannot draw has nothing to be compared with, and is left out. @param {Graph[]} graphs */
function showTotals(graphs) {
  KINDS.forEach(({ name, mark, meaning }, kind) => {
    const before = sum(graphs.map(({ stock }) => stock?.counts[kind] ?? 0));
    const after = sum(graphs.map(({ stock, ours }) => (stock && ours.counts[kind]) ?? 0));
    const total = find("#totals").appendChild(fromTemplate("#total"));
    find("dt", total).append(swatchOf({ mark }), name);
    find(".meaning", total).textContent = meaning;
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

/** @param {string} id @param {Graph[]} list @param {(record: Graph) => number} weigh The heaviest comes first. */
function addCards(id, list, weigh) {
  const added = list.sort((a, b) => weigh(b) - weigh(a)).map((record) => new Card(record));
  find(id).hidden = !list.length;
  find(id).append(...added.map(({ article }) => article));
  cards.push(...added);
}

function watchCards() {
  for (const card of cards) {
    /** @type {IntersectionObserverCallback} */
    const watch = (entries) => (entries.at(-1)?.isIntersecting ? card.load() : card.unload());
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
  "Each count is for Graphviz alone (stock) → with arrowplace.";
find("#versions").textContent = `arrowplace ${versions.arrowplace}, Graphviz ${versions.graphviz}`;
showTotals(graphs);
showList("#failed", `${figure(failed.length)} could not be drawn`, failed, ({ error = "" }) => [element("pre", error.trim())]);
const sound = unchanged.filter((record) => !problemsOf(record));
showList("#unchanged", `${counted(sound.length, "graph")} unchanged, with no problem`, sound, ({ warnings }) => [element("pre", warnings.trim())]);
addCards("#changed", changed, changeOf);
addCards("#flawed", unchanged.filter(problemsOf), problemsOf);
watchCards();
connectControls(arrange);
addEventListener("keydown", onKey);
// The bar stays at the top, and grows as it wraps. What is scrolled to must come out below it.
new ResizeObserver(() => (document.documentElement.style.scrollPaddingTop = `${find("nav").offsetHeight}px`)).observe(find("nav"));
