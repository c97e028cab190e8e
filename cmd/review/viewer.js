// Stock's drawing and ours, side by side or flipped in place, under one zoom, with what changed and
// what is wrong in each. The review page and the playground share it.
import { describeChanges } from "./changes.js";
import { counted, element, figure, find, sum } from "./dom.js";
import { locate, Pane } from "./pane.js";
import { chipsOf, kindOf, swatchOf } from "./problems.js";

const ZOOM_STEP = 1.5;
const MAX_ZOOM = 64;
/** Pixels for each point, at which a problem is easy to see. */
const READING_SCALE = 2;
/** The most findings of one drawing that are marked and listed, so that the page stays quick. */
const MAX_SHOWN = 1000;

const CONTROLS = `
  <span class="controls">
    <button class="flip" role="switch" aria-checked="false">Flip to stock</button>
    <span class="switch" role="group" aria-label="Zoom">
      <button class="out" aria-label="Zoom out">−</button>
      <button class="fit" title="Fit">100%</button>
      <button class="in" aria-label="Zoom in">+</button>
    </span>
  </span>
  <span class="chips"><span class="changes" hidden></span></span>`;

const PANES = `
  <div class="sides">
    <figure class="stock">
      <figcaption>Stock Graphviz</figcaption>
      <div class="pane" tabindex="0" role="img" aria-label="Stock Graphviz's drawing"></div>
      <output></output>
    </figure>
    <figure class="ours">
      <figcaption>arrowplace</figcaption>
      <div class="pane" tabindex="0" role="img" aria-label="arrowplace's drawing"></div>
      <output></output>
    </figure>
  </div>
  <div class="problems">
    <details class="given"><summary></summary><ul></ul></details>
    <details class="remaining"><summary></summary><ul></ul></details>
  </div>`;

/** Sets the page's arrangement, and its two buttons. @param {boolean} inPlace */
export function setArrangement(inPlace) {
  document.body.classList.toggle("in-place", inPlace);
  find("#beside").ariaPressed = String(!inPlace);
  find("#in-place").ariaPressed = String(inPlace);
}

/** Connects the controls that a page has once. @param {(inPlace: boolean) => void} arrange */
export function connectControls(arrange) {
  find("#beside").onclick = () => arrange(false);
  find("#in-place").onclick = () => arrange(true);
  find("#marks").onchange = () => document.body.classList.toggle("unmarked", !find("#marks").matches(":checked"));
}

export class Viewer {
  zoom = 1;
  /**
   * The point of the drawing that the reader has zoomed in on. It stays in the middle whatever becomes of the panes.
   * @type {DOMPoint | undefined}
   */
  centre;
  /** The problems in stock's drawing and in ours, listed or not. */
  totals = [0, 0];

  /**
   * @param {HTMLElement} article Has a child of the class `heading`, which gains the controls. The panes follow it.
   * @param {(inPlace: boolean) => void} arrange Changes the page's arrangement.
   */
  constructor(article, arrange) {
    this.article = article;
    this.arrange = arrange;
    this.part(".heading").insertAdjacentHTML("beforeend", CONTROLS);
    this.part(".heading").insertAdjacentHTML("afterend", PANES);
    this.panes = [new Pane(this.part(".stock")), new Pane(this.part(".ours"))];
    this.lists = [this.part(".given"), this.part(".remaining")];
    article.style.setProperty("--zoom", "1");
    this.part(".flip").onclick = () => this.flip();
    this.part(".in").onclick = () => this.zoomTo(this.zoom * ZOOM_STEP);
    this.part(".out").onclick = () => this.zoomTo(this.zoom / ZOOM_STEP);
    this.part(".fit").onclick = () => this.zoomTo(1);
    this.panes.forEach((pane, side) => (pane.frame.onscroll = () => this.follow(pane, this.panes[1 - side])));
    new ResizeObserver(() => this.recentre()).observe(this.panes[1].frame);
  }

  /** @param {string} selector */
  part(selector) {
    return find(selector, this.article);
  }

  /** @param {number} width @param {number} height */
  setSize(width, height) {
    this.article.style.setProperty("--width", String(Math.max(width, 1)));
    this.article.style.setProperty("--height", String(Math.max(height, 1)));
  }

  /** @param {number[] | undefined} stock @param {number[]} ours The problems of each kind. */
  showCounts(stock, ours) {
    this.part(".chips").replaceChildren(...(stock ? chipsOf(stock, ours) : []), this.part(".changes"));
    this.totals = [sum(stock ?? []), sum(ours)];
    this.totals.forEach((total, side) => {
      this.lists[side].hidden = !total;
      find("summary", this.lists[side]).textContent = `${counted(total, "problem")} ${side ? "left" : "in stock's drawing"}`;
    });
  }

  /**
   * Call showCounts first. Returns why ours cannot be shown, if it cannot.
   * @param {(import("./pane.js").Picture | string)[]} sides Stock's and ours. A string says why there is no drawing.
   */
  show(sides) {
    const pictures = sides.map(locate);
    const drawn = pictures.filter((picture) => typeof picture !== "string");
    const left = Math.min(...drawn.map(({ box }) => box.left));
    const top = Math.min(...drawn.map(({ box }) => box.top));
    const width = Math.max(...drawn.map(({ box }) => box.right)) - left;
    const height = Math.max(...drawn.map(({ box }) => box.bottom)) - top;
    this.setSize(width, height);
    pictures.forEach((picture, side) => {
      const findings = typeof picture === "string" ? [] : picture.findings.slice(0, MAX_SHOWN);
      const shown = typeof picture === "string" ? picture : { ...picture, findings };
      this.panes[side].show(shown, `${left} ${top} ${width} ${height}`);
      this.list(side, findings);
    });
    const [stock, ours] = drawn;
    const changes = ours && (stock.svg === ours.svg ? "the same as stock" : describeChanges(stock.root, ours.root));
    Object.assign(this.part(".changes"), { textContent: changes ?? "", hidden: !changes });
    this.recentre();
    return typeof pictures[1] === "string" ? pictures[1] : undefined;
  }

  /** @param {number} side @param {import("./problems.js").Finding[]} findings */
  list(side, findings) {
    const items = findings.map((finding, index) => {
      const item = element("li", "");
      item.append(swatchOf(kindOf(finding)));
      item.appendChild(element("button", finding.message)).onclick = () => this.reveal(side, index);
      item.append(element("small", finding.count > 1 ? `counts as ${figure(finding.count)}` : ""));
      return item;
    });
    const unlisted = this.totals[side] - sum(findings.map(({ count }) => count));
    if (unlisted > 0) {
      items.push(element("li", `and ${figure(unlisted)} more`));
    }
    find("ul", this.lists[side]).replaceChildren(...items);
  }

  /** Brings a mark to the middle, large enough to read. @param {number} side @param {number} index */
  reveal(side, index) {
    const pane = this.panes[side];
    const mark = pane.marks[index];
    this.setFlipped(side === 0 && document.body.classList.contains("in-place"));
    pane.choose([mark]);
    const [box, { view }] = [mark.getBoundingClientRect(), pane];
    const scale = pane.sheet?.getScreenCTM()?.a ?? READING_SCALE;
    this.centre = pane.pointAt(box);
    this.zoomTo(this.zoom * Math.min(Math.max(READING_SCALE / scale, 1), view.width / box.width, view.height / box.height));
    pane.frame.scrollIntoView({ block: "nearest" });
  }

  /** When the reader scrolls one pane, the other keeps in step. @param {Pane} pane @param {Pane} other */
  follow(pane, other) {
    const axes = pane.noteScroll();
    if (this.centre && pane.sheet && axes.length) {
      const middle = pane.pointAt(pane.view);
      for (const axis of axes) {
        this.centre[axis] = middle[axis];
      }
      other.scrollTo(pane.frame.scrollLeft, pane.frame.scrollTop);
    }
  }

  recentre() {
    const { centre } = this;
    this.panes.forEach((pane) => centre && pane.centreOn(centre));
  }

  /** @param {number} zoom */
  zoomTo(zoom) {
    const pane = this.panes[1];
    this.zoom = Math.min(Math.max(zoom, 1), MAX_ZOOM);
    this.centre = this.zoom > 1 && pane.sheet ? (this.centre ?? pane.pointAt(pane.sheet.getBoundingClientRect())) : undefined;
    this.article.style.setProperty("--zoom", String(this.zoom));
    this.article.classList.toggle("zoomed", this.zoom > 1);
    this.part(".fit").textContent = `${Math.round(100 * this.zoom)}%`;
    this.recentre();
  }

  /** It is also called after each change of arrangement. @param {boolean} flipped */
  setFlipped(flipped) {
    this.part(".flip").ariaChecked = String(this.article.classList.toggle("flipped", flipped));
    this.recentre();
  }

  flip() {
    if (!document.body.classList.contains("in-place")) {
      this.arrange(true);
    }
    this.setFlipped(!this.article.classList.contains("flipped"));
  }

  /**
   * Does what a key stands for, if anything.
   * @param {KeyboardEvent} event
   * @param {Record<string, () => void>} more The page's own keys.
   */
  press(event, more = {}) {
    /** @type {Record<string, () => void>} */
    const actions = {
      f: () => this.flip(),
      s: () => this.arrange(false),
      m: () => find("#marks").click(),
      "+": () => this.zoomTo(this.zoom * ZOOM_STEP),
      "=": () => this.zoomTo(this.zoom * ZOOM_STEP),
      "-": () => this.zoomTo(this.zoom / ZOOM_STEP),
      0: () => this.zoomTo(1),
      ...more,
    };
    if (event.key in actions && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      actions[event.key]();
    }
  }
}
