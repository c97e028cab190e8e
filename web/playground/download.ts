// Saves a drawing. Opened as a file, an SVG can run scripts, and the graph may have come in a
// stranger's link. So only what Graphviz draws with is kept, and only links that go to a page.

const SVG = "http://www.w3.org/2000/svg";
const ELEMENTS = new Set(
  "svg g title a path polygon polyline ellipse text tspan textPath defs linearGradient radialGradient stop".split(" "),
);
const PROTOCOLS = ["http:", "https:", "mailto:"];

function isHarmless({ localName, value }: Attr): boolean {
  if (localName !== "href") {
    return !/^on/i.test(localName);
  }
  try {
    return PROTOCOLS.includes(new URL(value, "https://relative.invalid").protocol);
  } catch {
    return false;
  }
}

function defuse(svg: string): string {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  for (const each of [root, ...root.querySelectorAll("*")]) {
    if (each !== root && (each.namespaceURI !== SVG || !ELEMENTS.has(each.localName))) {
      each.remove();
    }
    [...each.attributes].filter((attribute) => !isHarmless(attribute)).forEach((attribute) => each.removeAttributeNode(attribute));
  }
  return `${new XMLSerializer().serializeToString(root)}\n`;
}

let url = "";

export function download(svg: string, name: string): void {
  URL.revokeObjectURL(url);
  url = URL.createObjectURL(new Blob([defuse(svg)], { type: "image/svg+xml" }));
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
}
