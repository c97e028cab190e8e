// Reads the widths of characters from fonts, for package/measure.ts. The Liberation fonts have the
// widths of Times and Helvetica.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { create } from "fontkit";

const FACES = {
  "serif": "LiberationSerif-Regular",
  "serif bold": "LiberationSerif-Bold",
  "serif italic": "LiberationSerif-Italic",
  "serif bold italic": "LiberationSerif-BoldItalic",
  "sans": "LiberationSans-Regular",
  "sans bold": "LiberationSans-Bold",
  "wide serif": "DejaVuSerif",
  "wide serif bold": "DejaVuSerif-Bold",
  "wide sans": "DejaVuSans",
  "wide sans bold": "DejaVuSans-Bold",
};

// Latin, Greek, Cyrillic, Hebrew, Vietnamese, punctuation, arrows and mathematics.
const RANGES = [[0x20, 0x7e], [0xa0, 0x17f], [0x384, 0x3ce], [0x400, 0x45f], [0x5d0, 0x5ea], [0x1ea0, 0x1ef9], [0x2010, 0x22ff]];

/** @param {import("fontkit").Font} font */
function runsOf(font) {
  /** @type {number[][]} */
  const runs = [];
  for (const [first, last] of RANGES) {
    for (let code = first; code <= last; code++) {
      if (font.hasGlyphForCodePoint(code)) {
        if (code === first || !font.hasGlyphForCodePoint(code - 1)) {
          runs.push([code]);
        }
        runs[runs.length - 1].push(Math.round((1000 * font.glyphForCodePoint(code).advanceWidth) / font.unitsPerEm));
      }
    }
  }
  return runs;
}

/** @param {string} folder Holds the fonts, at any depth. Of two with one name, the last in order is the newer. */
export function readWidths(folder) {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort().reverse();
  return Object.fromEntries(
    Object.entries(FACES).map(([face, name]) => {
      const file = files.find((each) => basename(each) === `${name}.ttf`);
      if (!file) {
        throw new Error(`${name}.ttf is not in ${folder}`);
      }
      return [face, runsOf(/** @type {import("fontkit").Font} */ (create(readFileSync(join(folder, file)))))];
    }),
  );
}
