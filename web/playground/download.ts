// Saves a drawing. Opened as a file, an SVG can run scripts, so it is defused first.
import { defuse } from "../../cmd/review/defuse.js";
import { parseSvg } from "../../cmd/review/svg.js";

let url = "";

export function download(svg: string, name: string): void {
  const text = `${new XMLSerializer().serializeToString(defuse(parseSvg(svg)))}\n`;
  URL.revokeObjectURL(url);
  url = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
}
