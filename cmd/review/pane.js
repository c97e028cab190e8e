// One drawing in a frame that scrolls, with marks on its problems.
import { defuse } from "./defuse.js";
import { element, find, shape } from "./dom.js";
import { markOf } from "./problems.js";
import { parseSvg } from "./svg.js";

/**
 * @typedef {object} Picture
 * @property {string} svg
 * @property {number[]} anchor Where the first node is, in Graphviz's points, with y growing downward.
 * @property {import("./problems.js").Finding[]} findings
 */

/** @typedef {Picture & {root: SVGSVGElement, box: DOMRect, matrix: DOMMatrix}} Located */

/**
 * Adds where a drawing lies, in coordinates whose origin is its anchor, and the matrix that takes
 * Graphviz's coordinates there. So nodes stay put in a flip, though a frame has grown.
 * @param {Picture | string} picture
 * @returns {Located | string} A string says why there is no drawing.
 */
export function locate(picture) {
  if (typeof picture === "string") {
    return picture;
  }
  let root;
  try {
    root = parseSvg(picture.svg);
  } catch (error) {
    return /** @type {Error} */ (error).message;
  }
  const graph = /** @type {SVGGElement | null} */ (root.querySelector("g[transform]"));
  const toImage = DOMMatrix.fromMatrix(graph?.transform.baseVal.consolidate()?.matrix);
  const anchor = toImage.transformPoint({ x: picture.anchor[0], y: picture.anchor[1] });
  const view = root.viewBox.baseVal;
  return {
    ...picture,
    root,
    box: new DOMRect(view.x - anchor.x, view.y - anchor.y, view.width, view.height),
    matrix: new DOMMatrix().translate(-anchor.x, -anchor.y).multiply(toImage),
  };
}

/** An image hears no pointer, so a traced drawing goes into the page, in a shadow tree that confines its style. @param {SVGSVGElement} root */
function liveCopyOf(root) {
  const copy = defuse(/** @type {SVGSVGElement} */ (root.cloneNode(true)));
  copy.setAttribute("style", "display: block; width: 100%; height: 100%");
  copy.querySelectorAll("a").forEach((link) => link.addEventListener("click", (event) => event.preventDefault()));
  const host = element("div", "", "live");
  host.attachShadow({ mode: "open" }).append(copy);
  return host;
}

export class Pane {
  url = "";
  /** Where the frame was last scrolled to by this script. Any other place is the reader's doing. */
  scrolled = { x: 0, y: 0 };

  /** @param {HTMLElement} figure */
  constructor(figure) {
    this.frame = find(".pane", figure);
    this.caption = find("output", figure);
    this.frame.onpointermove = (event) => {
      if (event.pointerType === "mouse" && event.buttons === 1 && event.target !== this.frame) {
        this.frame.scrollBy(-event.movementX, -event.movementY);
      }
    };
    this.frame.onclick = ({ clientX, clientY }) =>
      this.choose(document.elementsFromPoint(clientX, clientY).filter((each) => this.marks.includes(each)));
  }

  /** Null while there is no drawing. */
  get sheet() {
    return this.frame.querySelector("svg");
  }

  get marks() {
    return [...this.frame.querySelectorAll(".mark")];
  }

  /** @param {Located | string} picture @param {string} viewBox */
  show(picture, viewBox) {
    this.clear();
    if (typeof picture === "string") {
      this.frame.role = "note";
      this.frame.append(element("p", picture));
      return;
    }
    const { box: { x, y, width, height }, matrix, root, svg, findings } = picture;
    const sheet = this.frame.appendChild(shape("svg", { viewBox }));
    const isTraced = root.querySelector("style") !== null;
    this.frame.role = isTraced ? "group" : "img";
    if (isTraced) {
      sheet.appendChild(shape("foreignObject", { x, y, width, height })).append(liveCopyOf(root));
    } else {
      this.url = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
      sheet.append(shape("image", { href: this.url, x, y, width, height }));
    }
    const marks = sheet.appendChild(shape("g", { transform: matrix }));
    findings.forEach((finding) => marks.append(markOf(finding)));
  }

  clear() {
    URL.revokeObjectURL(this.url);
    this.frame.replaceChildren();
    this.caption.textContent = "";
  }

  /** Makes some marks stand out, and says what they mean. @param {Element[]} chosen */
  choose(chosen) {
    this.marks.forEach((mark) => mark.classList.toggle("chosen", chosen.includes(mark)));
    this.caption.textContent = chosen.map((mark) => mark.textContent).join("\n");
  }

  /** The point of the drawing that is at the middle of a box in the window. @param {DOMRect} box */
  pointAt({ x, y, width, height }) {
    return new DOMPoint(x + width / 2, y + height / 2).matrixTransform(this.sheet?.getScreenCTM()?.inverse());
  }

  /** The part of the window that shows the drawing, without scroll bars. */
  get view() {
    const { x, y } = this.frame.getBoundingClientRect();
    return new DOMRect(x, y, this.frame.clientWidth, this.frame.clientHeight);
  }

  /** Scrolls a point of the drawing as near to the middle as it can come. @param {DOMPoint} point */
  centreOn(point) {
    const { x, y } = point.matrixTransform(this.sheet?.getScreenCTM() ?? undefined);
    const { view, frame } = this;
    this.scrollTo(frame.scrollLeft + x - view.x - view.width / 2, frame.scrollTop + y - view.y - view.height / 2);
  }

  /** @param {number} left @param {number} top */
  scrollTo(left, top) {
    this.frame.scrollTo(left, top);
    this.noteScroll();
  }

  /** Returns the axes along which the frame has scrolled since the last call. */
  noteScroll() {
    const [before, now] = [this.scrolled, { x: this.frame.scrollLeft, y: this.frame.scrollTop }];
    this.scrolled = now;
    return /** @type {const} */ (["x", "y"]).filter((axis) => before[axis] !== now[axis]);
  }
}
