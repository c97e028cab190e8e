// The widths of text: from the real font where there is a canvas, and else from tables.
import faces from "generated:widths";
import type { Font } from "./types.js";

/** A canvas rounds small sizes, so text is measured at this one and scaled. */
const CANVAS_SIZE = 256;

/** In thousandths of an em. Courier and DejaVu Sans Mono are within a hundredth of each other. */
const MONO_WIDTH = 602;
const WIDE_WIDTH = 1000;
const EMOJI_WIDTH = 1250;
const UNKNOWN_WIDTH = 650;

/** The first pattern that fits a family's name chooses its table. */
const FAMILIES: [RegExp, string][] = [
  [/mono|courier|consol|menlo|monaco|\bcode\b|typewriter/i, "mono"],
  [/(dejavu|vera) ?serif|bookman|schoolbook/i, "wide serif"],
  [/dejavu|verdana|\bvera\b/i, "wide sans"],
  [/sans|arial|helvet|arimo|roboto|segoe|calibri|tahoma|trebuchet|ubuntu|lato|\binter\b|system-ui|gothic/i, "sans"],
  [/serif|times|tinos|roman|georgia|cambria|garamond|palatino/i, "serif"],
];

const tables = new Map<string, Map<number, number>>();
let canvas: OffscreenCanvasRenderingContext2D | null | undefined;

/** A browser shows a family that it does not know in its default font, which is a serif. */
function classify(families: string): string {
  for (const family of families.split(",")) {
    const found = FAMILIES.find(([pattern]) => pattern.test(family));
    if (found) {
      return found[1];
    }
  }
  return "serif";
}

/** Only Times has italics with widths of their own. */
function tableOf(kind: string, { bold, italic }: Font): Map<number, number> {
  const face = `${kind}${bold ? " bold" : ""}${italic && kind === "serif" ? " italic" : ""}`;
  let table = tables.get(face);
  if (!table) {
    table = new Map(faces[face].flatMap(([first, ...widths]) => widths.map((width, i) => [first + i, width] as const)));
    tables.set(face, table);
  }
  return table;
}

/** The width of a character whose script says how wide it is, in any font. */
function widthByScript(character: string): number | undefined {
  if (/[\p{Mn}\p{Me}\p{Cf}\p{Cc}\p{Emoji_Modifier}]/u.test(character)) {
    return 0;
  }
  if (/\p{Emoji_Presentation}/u.test(character)) {
    return /\p{Regional_Indicator}/u.test(character) ? EMOJI_WIDTH / 2 : EMOJI_WIDTH; // two make a flag
  }
  return /[\u2e80-\ua4cf\uff01-\uff60\p{sc=Han}\p{sc=Hangul}]/u.test(character) ? WIDE_WIDTH : undefined;
}

/** Measures with the widths of Times, Helvetica, Courier and DejaVu, without kerning. It gives the same everywhere. */
export function measureWithTables(text: string, font: Font): number {
  const kind = classify(font.family);
  const table = kind === "mono" ? undefined : tableOf(kind, font);
  let width = 0;
  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;
    width +=
      table?.get(code) ??
      widthByScript(character) ??
      (table ? (tableOf("wide sans", font).get(code) ?? UNKNOWN_WIDTH) : MONO_WIDTH);
  }
  return (width * font.size) / 1000;
}

/** Measures with the font that this browser will show. Where there is no canvas, it uses the tables. */
export function measureWithCanvas(text: string, font: Font): number {
  canvas ??= typeof OffscreenCanvas === "undefined" ? null : new OffscreenCanvas(1, 1).getContext("2d");
  if (!canvas) {
    return measureWithTables(text, font);
  }
  const style = `${font.italic ? "italic " : ""}${font.bold ? "bold " : ""}${CANVAS_SIZE}px`;
  canvas.font = `${style} "no such font"`; // the default font, which stays if the family is not valid CSS
  canvas.font = `${style} ${font.family}`;
  return (canvas.measureText(text).width * font.size) / CANVAS_SIZE;
}
