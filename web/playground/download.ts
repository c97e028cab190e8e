// Saves a drawing. Opened as a file, an SVG can run scripts, so it is defused first.
import { defuse, parseSvg } from "../../cmd/review/defuse.js";

let url = "";

export function download(svg: string, name: string): void {
  const text = `${new XMLSerializer().serializeToString(defuse(parseSvg(svg)))}\n`;
  URL.revokeObjectURL(url);
  url = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
}
