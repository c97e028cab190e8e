// A menu for each of the main attributes. Its first choice leaves the attribute to the source.
import { element } from "../../cmd/review/dom.js";

const SWITCHES: [attribute: string, label: string, values: string[]][] = [
  ["arrowplace_readable", "Readable", ["true", "false"]],
  ["arrowplace_crossings", "Crossings", ["hop", "gap", "plain"]],
  ["arrowplace_trace", "Tracing", ["true", "false"]],
  ["arrowplace_base", "Engine", ["dot", "neato", "fdp", "sfdp", "circo", "twopi", "osage", "nop2"]],
  ["splines", "Splines", ["spline", "ortho", "polyline", "line", "curved"]],
  ["arrowplace_route", "Routes", ["auto", "keep", "all"]],
  ["arrowplace_ends", "Edge ends", ["spread", "keep"]],
  ["arrowplace_arrows", "Arrowheads", ["exact", "fast", "off"]],
  ["arrowplace_labels", "Labels", ["count", "area", "off"]],
  ["arrowplace_leaders", "Leaders", ["auto", "none", "top", "bottom", "left", "right"]],
  ["arrowplace_relax", "Relax", ["true", "false"]],
];

/** These change how a layout is drawn, but not the layout. */
const ONLY_DRAWN = ["arrowplace_crossings", "arrowplace_trace"];

export class Switches {
  private readonly menus = SWITCHES.map(([name, , values]) => {
    const menu = Object.assign(document.createElement("select"), { name, title: name });
    menu.append(new Option("as written", ""), ...values.map((value) => new Option(value)));
    return menu;
  });

  constructor(parent: Element, onChange: () => void) {
    this.menus.forEach((menu, index) => {
      parent.appendChild(element("label", SWITCHES[index][1])).append(menu);
      menu.onchange = onChange;
    });
  }

  get values(): Record<string, string> {
    return Object.fromEntries(this.menus.filter(({ value }) => value).map(({ name, value }) => [name, value]));
  }

  /** What no menu offers is dropped. */
  set values(values: Record<string, string>) {
    for (const menu of this.menus) {
      menu.selectedIndex = Math.max(0, [...menu.options].findIndex(({ value }) => value === values[menu.name]));
    }
  }

  /** Equal for two settings that give one layout. */
  get layoutKey(): string {
    return this.menus.map(({ name, value }) => (ONLY_DRAWN.includes(name) ? "" : value)).join();
  }
}
