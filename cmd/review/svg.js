// Mends the SVG of old versions of Graphviz, and parses it. The npm package mends all that it
// writes, and the review page what the native build wrote.

/** Points by which a drawing may miss its frame, since Graphviz rounds the frame's size. */
const ROUNDING = 1;
/** Old versions print the scale to two places, so it may be wrong by this much. */
const SCALE_ROUNDING = 0.0051;

/** A value ends at the quote before the next attribute, or before the tag's end. */
const VALUE_END = /"(?: [\w:-]+="|\/?>[\n<])/.source;
/** An attribute whose value Graphviz prints as it is, and which holds `"` or `<`. */
const UNESCAPED = new RegExp(`( (?:xlink:href|font-family)=")(?![^"<]*${VALUE_END})([^]*?)(?=${VALUE_END})`, "g");

/** @param {string} text */
const numbersIn = (text) => text.split(/[ ,]/).map(Number);

/** In a link, or the name of a font or an image, `&`, `<` and `"` break the XML. @param {string} svg */
function escapeMarkup(svg) {
  return svg
    .replace(/&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/g, "&amp;")
    .replace(UNESCAPED, (_, lead, value) => lead + value.replaceAll("<", "&lt;").replaceAll('"', "&quot;"));
}

/** `dpi` scales the drawing and its size, but not its `viewBox`. @param {string} svg */
function mendViewBox(svg) {
  return svg.replace(/(<svg width="(\d+)pt" height="(\d+)pt"\s+viewBox=")([^"]*)/, (whole, lead, width, height, box) => {
    const [left, top, right, bottom] = numbersIn(box);
    const [across, down] = [width / (left + right), height / (top + bottom)];
    const fits = Math.abs(left + right - width) < 1 && Math.abs(top + bottom - height) < 1;
    return fits || !Number.isFinite(across * down)
      ? whole
      : lead + [left * across, top * down, right * across, bottom * down].map((each) => each.toFixed(2)).join(" ");
  });
}

/**
 * A scale such as 0.125, from `size`, is printed as 0.13, which cuts off the edge of the drawing. The true one is the
 * frame's size over the background's. Where there is no background, the shift gives away its height.
 * @param {string} svg
 */
function mendScale(svg) {
  const graph = /viewBox="([^"]*)"[^]*?transform="scale\((\S+) \S+\) rotate\(\S+\) translate\((.*?)\)">\n(?:<title>.*\n)?(?:<polygon [^>]*points="(.*?)")?/.exec(svg);
  if (!graph || graph[2] === "1") {
    return svg;
  }
  const [[left, top, right, bottom], [printed], shift, [x0, y0, , , x1, y1]] = graph.slice(1).map((each = "") => numbersIn(each));
  const [frame, extent] = graph[4]
    ? [Math.max(right - left, bottom - top), Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0))]
    : [bottom - top, shift[0] + shift[1]];
  const scale = frame / extent;
  const error = Math.abs(scale - printed);
  return error < SCALE_ROUNDING && error * extent > ROUNDING
    ? svg.replace(/transform="scale\(.*?\)/, `transform="scale(${scale.toPrecision(6)} ${scale.toPrecision(6)})`)
    : svg;
}

/** @param {string} svg One drawing. A sound one comes back unchanged. */
export function mendSvg(svg) {
  return mendScale(mendViewBox(escapeMarkup(svg)));
}

/** Throws if the text is not well-formed. @param {string} svg */
export function parseSvg(svg) {
  const page = new DOMParser().parseFromString(svg, "image/svg+xml");
  const error = page.getElementsByTagName("parsererror")[0];
  if (error) {
    const cause = (error.getElementsByTagName("div")[0] ?? error).textContent.trim().replace(/^error on line.*?: /, "");
    throw new Error(`The drawing cannot be shown, as its SVG is not well-formed: ${cause}`);
  }
  return /** @type {SVGSVGElement} */ (/** @type {Element} */ (page.documentElement));
}
