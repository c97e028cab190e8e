// Stock's drawing and ours, side by side or flipped in place, under one zoom. The review page and the
// playground share it. Each drawing is shown as an image, in which scripts and links do nothing.

/**
 * @typedef {object} Picture
 * @property {string} svg
 * @property {number[]} anchor Where the first node is, in Graphviz's points, with y growing downward.
 * @property {Element[]} [marks] Shapes to lay over it, in the same coordinates.
 */

const ZOOM_STEP = 1.5;
const MAX_ZOOM = 64;

const CONTROLS = `
  <span class="controls">
    <button class="flip" role="switch" aria-checked="false">Flip to stock</button>
    <span class="switch" role="group" aria-label="Zoom">
      <button class="out" aria-label="Zoom out">−</button>
      <button class="fit" title="Fit">100%</button>
      <button class="in" aria-label="Zoom in">+</button>
    </span>
  </span>`;

const PANES = `
  <div class="sides">
    <figure class="stock">
      <figcaption>Stock Graphviz</figcaption>
      <div class="pane" tabindex="0" role="img" aria-label="Stock Graphviz's drawing"></div>
    </figure>
    <figure class="ours">
      <figcaption>arrowplace</figcaption>
      <div class="pane" tabindex="0" role="img" aria-label="arrowplace's drawing"></div>
    </figure>
  </div>`;

/**
 * The element must be there.
 * @param {string} selector
 * @param {ParentNode} within
 */
export function find(selector, within = document) {
  return /** @type {HTMLElement} */ (within.querySelector(selector));
}

/** @param {string} tag @param {string} text */
export function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** @param {string} tag @param {Record<string, unknown>} attributes */
export function shape(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, String(value)));
  return made;
}

/** @param {number} number */
export const figure = (number) => number.toLocaleString("en");

/** @param {number} before @param {number} after */
export const trend = (before, after) => (after < before ? "better" : after > before ? "worse" : "same");

/**
 * A count in stock's drawing and in ours, or nothing if both are 0.
 * @param {string} name @param {number} before @param {number} after
 */
export function chip(name, before, after) {
  return before || after ? [element("span", `${name} ${figure(before)} → ${figure(after)}`, trend(before, after))] : [];
}

/**
 * Where a drawing lies, in coordinates whose origin is its anchor, and the matrix that takes
 * Graphviz's coordinates there. So nodes stay put in a flip, though a frame has grown.
 * @param {Picture} picture
 */
function locate({ svg, anchor: [x, y] }) {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("svg");
  const toImage = DOMMatrix.fromMatrix(root?.querySelector("g")?.transform.baseVal.consolidate()?.matrix);
  const anchor = toImage.transformPoint({ x, y });
  const view = root?.viewBox.baseVal ?? new DOMRect(0, 0, 1, 1);
  return {
    box: new DOMRect(view.x - anchor.x, view.y - anchor.y, view.width, view.height),
    matrix: new DOMMatrix().translate(-anchor.x, -anchor.y).multiply(toImage),
  };
}

/** Sets the page's arrangement, and its two buttons. @param {boolean} inPlace */
export function setArrangement(inPlace) {
  document.body.classList.toggle("in-place", inPlace);
  find("#beside").ariaPressed = String(!inPlace);
  find("#in-place").ariaPressed = String(inPlace);
}

export class Viewer {
  zoom = 1;
  /** @type {string[]} */
  urls = [];

  /**
   * @param {HTMLElement} article Has a child of the class `heading`, which gains the controls. The panes follow it.
   * @param {(inPlace: boolean) => void} arrange Changes the page's arrangement.
   */
  constructor(article, arrange) {
    this.article = article;
    this.arrange = arrange;
    this.part(".heading").insertAdjacentHTML("beforeend", CONTROLS);
    this.part(".heading").insertAdjacentHTML("afterend", PANES);
    this.panes = [this.part(".stock .pane"), this.part(".ours .pane")];
    article.style.setProperty("--zoom", "1");
    this.part(".flip").onclick = () => this.flip();
    this.part(".in").onclick = () => this.zoomTo(this.zoom * ZOOM_STEP);
    this.part(".out").onclick = () => this.zoomTo(this.zoom / ZOOM_STEP);
    this.part(".fit").onclick = () => this.zoomTo(1);
    this.panes.forEach((pane, side) => this.follow(pane, this.panes[1 - side]));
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

  /**
   * Dragging pans a pane, and the other keeps in step.
   * @param {HTMLElement} pane @param {HTMLElement} other
   */
  follow(pane, other) {
    pane.onscroll = () => other.scrollTo(pane.scrollLeft, pane.scrollTop);
    pane.onpointermove = (event) => {
      if (event.pointerType === "mouse" && event.buttons === 1 && event.target !== pane) {
        pane.scrollBy(-event.movementX, -event.movementY);
      }
    };
  }

  /** @param {(Picture | string)[]} sides Stock's and ours. A string says why there is no drawing. */
  show(sides) {
    const pictures = sides.map((side) => (typeof side === "string" ? side : { ...side, ...locate(side) }));
    const boxes = pictures.flatMap((picture) => (typeof picture === "string" ? [] : picture.box));
    const left = Math.min(...boxes.map((box) => box.left));
    const top = Math.min(...boxes.map((box) => box.top));
    const width = Math.max(...boxes.map((box) => box.right)) - left;
    const height = Math.max(...boxes.map((box) => box.bottom)) - top;
    this.setSize(width, height);
    this.release();
    pictures.forEach((picture, side) => {
      const pane = this.panes[side];
      pane.role = typeof picture === "string" ? "note" : "img";
      if (typeof picture === "string") {
        pane.replaceChildren(element("p", picture));
        return;
      }
      const { box, matrix, svg, marks = [] } = picture;
      const href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
      const sheet = shape("svg", { viewBox: `${left} ${top} ${width} ${height}` });
      sheet.append(shape("image", { href, x: box.x, y: box.y, width: box.width, height: box.height }));
      sheet.appendChild(shape("g", { transform: matrix })).append(...marks);
      this.urls.push(href);
      pane.replaceChildren(sheet);
    });
  }

  release() {
    this.urls.splice(0).forEach((url) => URL.revokeObjectURL(url));
  }

  clear() {
    this.release();
    this.panes.forEach((pane) => pane.replaceChildren());
  }

  /** Keeps the middle of the view where it is. @param {number} zoom */
  zoomTo(zoom) {
    const pane = this.panes[1];
    const x = (pane.scrollLeft + pane.clientWidth / 2) / pane.scrollWidth;
    const y = (pane.scrollTop + pane.clientHeight / 2) / pane.scrollHeight;
    this.zoom = Math.min(Math.max(zoom, 1), MAX_ZOOM);
    this.article.style.setProperty("--zoom", String(this.zoom));
    this.article.classList.toggle("zoomed", this.zoom > 1);
    this.part(".fit").textContent = `${Math.round(100 * this.zoom)}%`;
    const [left, top] = [x * pane.scrollWidth - pane.clientWidth / 2, y * pane.scrollHeight - pane.clientHeight / 2];
    this.panes.forEach((each) => each.scrollTo(left, top));
  }

  /** @param {boolean} flipped */
  setFlipped(flipped) {
    this.part(".flip").ariaChecked = String(this.article.classList.toggle("flipped", flipped));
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
