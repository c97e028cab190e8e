// Builds the review page from the records that follow it. Text from a graph is only ever set as
// text, and each drawing is shown as an image, in which scripts and links do nothing.
"use strict";

const KINDS = ["Arrowhead collisions", "Label collisions", "Misread labels", "Node collisions"]; // as in findings.h
const MISREAD = 2;
const SIDES = ["stock", "ours"];
const ZOOM_STEP = 1.5;
const MAX_ZOOM = 64;
const MARK_MARGIN = 3; // points

const find = (selector, within = document) => within.querySelector(selector);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const figure = (number) => number.toLocaleString("en");
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
const trend = (before, after) => (after < before ? "better" : after > before ? "worse" : "same");
const fromTemplate = (id) => document.importNode(find(id).content.firstElementChild, true);

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function shape(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  return made;
}

function records(kind) {
  return [...document.querySelectorAll(`script.${kind}`)].map((script) => ({ ...JSON.parse(script.text), script }));
}

function titleOf(record) {
  return record.number ? `${record.file}, graph ${record.number} ${record.ours?.name ?? ""}`.trim() : record.file;
}

// Parts moved, and problems gone or gained.
function changeOf({ stock, ours }) {
  return ours.moved + sum(stock.counts.map((count, kind) => Math.abs(count - ours.counts[kind])));
}

// Where a drawing lies, in coordinates whose origin is its anchor, and the matrix that takes
// Graphviz's coordinates there. So nodes stay put in a flip, though a frame has grown.
function locate(svg, [x, y]) {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const toImage = DOMMatrix.fromMatrix(find("g", root)?.transform?.baseVal.consolidate()?.matrix);
  const anchor = toImage.transformPoint({ x, y });
  const view = root.viewBox?.baseVal ?? new DOMRect(0, 0, 1, 1);
  return {
    box: new DOMRect(view.x - anchor.x, view.y - anchor.y, view.width, view.height),
    matrix: new DOMMatrix().translate(-anchor.x, -anchor.y).multiply(toImage),
  };
}

function markOf({ kind, text, box: [x, y, width, height] }) {
  const mark = shape("rect", {
    class: kind === MISREAD ? "mark misread" : "mark",
    x: x - MARK_MARGIN,
    y: y - MARK_MARGIN,
    width: width + 2 * MARK_MARGIN,
    height: height + 2 * MARK_MARGIN,
    rx: 2 * MARK_MARGIN,
  });
  mark.appendChild(shape("title", {})).textContent = text;
  return mark;
}

// One changed graph. It holds its pictures only while it is near the window.
class Card {
  zoom = 1;
  urls = [];

  constructor(record) {
    this.record = record;
    this.article = fromTemplate("#card");
    this.panes = SIDES.map((side) => this.part(`.${side} .pane`));
    this.describe();
    this.setSize(...record.ours.size);
    this.article.style.setProperty("--zoom", 1);
    this.part(".flip").onclick = () => this.flip();
    this.part(".in").onclick = () => this.zoomTo(this.zoom * ZOOM_STEP);
    this.part(".out").onclick = () => this.zoomTo(this.zoom / ZOOM_STEP);
    this.part(".fit").onclick = () => this.zoomTo(1);
    this.panes.forEach((pane, side) => this.follow(pane, this.panes[1 - side]));
  }

  part(selector) {
    return find(selector, this.article);
  }

  describe() {
    const { stock, ours, warnings } = this.record;
    this.part("h2").textContent = titleOf(this.record);
    KINDS.forEach((name, kind) => {
      const [before, after] = [stock.counts[kind], ours.counts[kind]];
      if (before || after) {
        const text = `${name.toLowerCase()} ${figure(before)} → ${figure(after)}`;
        this.part(".chips").append(element("span", text, trend(before, after)));
      }
    });
    if (ours.moved) {
      this.part(".chips").append(element("span", `${counted(ours.moved, "part")} moved`));
    }
    const left = sum(ours.counts);
    this.part(".remaining").hidden = !left;
    this.part(".remaining summary").textContent = `${counted(left, "problem")} left`;
    Object.assign(this.part(".warnings"), { textContent: warnings.trim(), hidden: !warnings });
  }

  setSize(width, height) {
    this.article.style.setProperty("--width", Math.max(width, 1));
    this.article.style.setProperty("--height", Math.max(height, 1));
  }

  // Dragging pans a pane, and its twin keeps in step.
  follow(pane, twin) {
    pane.onscroll = () => twin.scrollTo(pane.scrollLeft, pane.scrollTop);
    pane.onpointermove = (event) => {
      if (event.pointerType === "mouse" && event.buttons === 1 && event.target !== pane) {
        pane.scrollBy(-event.movementX, -event.movementY);
      }
    };
  }

  load() {
    if (this.urls.length) {
      return;
    }
    const pictures = JSON.parse(this.record.script.nextElementSibling.text);
    const places = SIDES.map((side) => locate(pictures[side].svg, this.record[side].anchor));
    const [left, top] = ["left", "top"].map((edge) => Math.min(...places.map(({ box }) => box[edge])));
    const [right, bottom] = ["right", "bottom"].map((edge) => Math.max(...places.map(({ box }) => box[edge])));
    this.setSize(right - left, bottom - top);
    this.urls = SIDES.map((side) => URL.createObjectURL(new Blob([pictures[side].svg], { type: "image/svg+xml" })));
    places.forEach(({ box: { x, y, width, height }, matrix }, side) => {
      const sheet = shape("svg", { viewBox: `${left} ${top} ${right - left} ${bottom - top}` });
      const marks = shape("g", { transform: matrix });
      marks.append(...pictures[SIDES[side]].findings.map(markOf));
      sheet.append(shape("image", { href: this.urls[side], x, y, width, height }), marks);
      this.panes[side].replaceChildren(sheet);
    });
    this.listRemaining(pictures.ours.findings);
  }

  unload() {
    this.urls.splice(0).forEach((url) => URL.revokeObjectURL(url));
    this.panes.forEach((pane) => pane.replaceChildren());
  }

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

  // Brings one of our marks to the middle, large enough to read.
  reveal(index) {
    const pane = this.panes[1];
    const sheet = pane.firstChild;
    this.setFlipped(false);
    this.zoomTo(Math.max(this.zoom, (2 * this.zoom * sheet.viewBox.baseVal.width) / sheet.clientWidth));
    find(".chosen", pane)?.classList.remove("chosen");
    const mark = sheet.lastChild.children[index];
    mark.classList.add("chosen");
    const [at, frame] = [mark.getBoundingClientRect(), pane.getBoundingClientRect()];
    pane.scrollBy((at.left + at.right - frame.left - frame.right) / 2, (at.top + at.bottom - frame.top - frame.bottom) / 2);
  }

  // Keeps the middle of the view where it is.
  zoomTo(zoom) {
    const pane = this.panes[1];
    const x = (pane.scrollLeft + pane.clientWidth / 2) / pane.scrollWidth;
    const y = (pane.scrollTop + pane.clientHeight / 2) / pane.scrollHeight;
    this.zoom = Math.min(Math.max(zoom, 1), MAX_ZOOM);
    this.article.style.setProperty("--zoom", this.zoom);
    this.article.classList.toggle("zoomed", this.zoom > 1);
    this.part(".fit").textContent = `${Math.round(100 * this.zoom)}%`;
    const [left, top] = [x * pane.scrollWidth - pane.clientWidth / 2, y * pane.scrollHeight - pane.clientHeight / 2];
    this.panes.forEach((each) => each.scrollTo(left, top));
  }

  setFlipped(flipped) {
    this.part(".flip").ariaChecked = this.article.classList.toggle("flipped", flipped);
  }

  flip() {
    if (!document.body.classList.contains("in-place")) {
      arrange(true);
    }
    this.setFlipped(!this.article.classList.contains("flipped"));
  }

  visit() {
    this.load();
    this.article.scrollIntoView();
    this.panes[1].focus({ preventScroll: true });
  }
}

let cards = [];

// The card that has the focus, if it is in the window; else the first that is.
function currentCard() {
  const top = find("nav").getBoundingClientRect().bottom;
  const shown = cards.filter(({ article }) => {
    const box = article.getBoundingClientRect();
    return box.bottom > top + 100 && box.top < innerHeight;
  });
  return shown.find(({ article }) => article.contains(document.activeElement)) ?? shown[0] ?? cards[0];
}

function arrange(inPlace) {
  const card = currentCard();
  const top = card?.article.getBoundingClientRect().top;
  document.body.classList.toggle("in-place", inPlace);
  find("#beside").ariaPressed = !inPlace;
  find("#in-place").ariaPressed = inPlace;
  cards.forEach((each) => each.setFlipped(false));
  if (card) {
    scrollBy(0, card.article.getBoundingClientRect().top - top);
  }
}

function step(card, by) {
  const visited = card.article.contains(document.activeElement) || scrollY > 0;
  cards[cards.indexOf(card) + (visited ? by : 0)]?.visit();
}

function onKey(event) {
  const action = {
    j: (card) => step(card, 1),
    k: (card) => step(card, -1),
    f: (card) => card.flip(),
    s: () => arrange(false),
    m: () => find("#marks").click(),
    "+": (card) => card.part(".in").click(),
    "=": (card) => card.part(".in").click(),
    "-": (card) => card.part(".out").click(),
    0: (card) => card.part(".fit").click(),
  }[event.key];
  if (action && cards.length && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    action(currentCard());
  }
}

function showTotals(graphs) {
  KINDS.forEach((name, kind) => {
    const [before, after] = SIDES.map((side) => sum(graphs.map((graph) => graph[side].counts[kind])));
    const total = find("#totals").appendChild(fromTemplate("#total"));
    find("dt", total).textContent = name;
    find(".before", total).textContent = figure(before);
    find(".after", total).textContent = figure(after);
    find(".after", total).classList.add(trend(before, after));
    find(".bar span", total).style.width = `${(100 * after) / Math.max(before, after, 1)}%`;
  });
}

function showList(id, heading, list, detailOf) {
  find(id).hidden = !list.length;
  find(`${id} summary`).textContent = heading;
  for (const record of list) {
    find(`${id} ul`).appendChild(element("li", titleOf(record))).append(...detailOf(record));
  }
}

function showCards(changed) {
  cards = changed.sort((a, b) => changeOf(b) - changeOf(a)).map((record) => new Card(record));
  for (const card of cards) {
    find("#changed").append(card.article);
    const watch = (entries) => (entries.at(-1).isIntersecting ? card.load() : card.unload());
    new IntersectionObserver(watch, { rootMargin: "100% 0px" }).observe(card.article);
  }
  cards[0]?.load();
}

addEventListener("DOMContentLoaded", () => {
  const [changed, unchanged, failed, [versions]] = ["changed", "unchanged", "failed", "versions"].map(records);
  const graphs = [...changed, ...unchanged];
  find("#outcome").textContent =
    `${figure(changed.length)} of ${counted(graphs.length, "graph")} changed, most changed first. ` +
    "Counts are stock Graphviz → arrowplace.";
  find("#versions").textContent = `arrowplace ${versions.arrowplace}, Graphviz ${versions.graphviz}`;
  showTotals(graphs);
  showList("#failed", `${figure(failed.length)} could not be drawn`, failed, ({ error }) => [element("pre", error.trim())]);
  showList("#unchanged", `${counted(unchanged.length, "graph")} unchanged`, unchanged, ({ ours, warnings }) => [
    element("small", sum(ours.counts) ? ` ${counted(sum(ours.counts), "problem")}` : ""),
    element("pre", warnings.trim()),
  ]);
  showCards(changed);
  find("#beside").onclick = () => arrange(false);
  find("#in-place").onclick = () => arrange(true);
  find("#marks").onchange = ({ target }) => document.body.classList.toggle("unmarked", !target.checked);
  addEventListener("keydown", onKey);
});
