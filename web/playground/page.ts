// The playground: source and switches in, two drawings out.
import examples from "generated:examples";
import { chip, element, figure, find, setArrangement, Viewer } from "../../cmd/review/viewer.js";
import type { RenderError } from "../package/types.js";
import { download } from "./download.js";
import { Drawer, unpack } from "./drawer.js";
import { Editor } from "./editor.js";
import { fromFragment, type Shared, toFragment } from "./link.js";
import type { Answer, Drawing, Side } from "./protocol.js";
import { Switches } from "./switches.js";

/** Milliseconds without a key after which the graph is drawn. */
const TYPING_PAUSE = 200;
const NOTICE_TIME = 2000;

const article = find("article");
const menu = find("#examples") as HTMLSelectElement;
const steady = find("#steady") as HTMLInputElement;
const viewer = new Viewer(article, arrange);
const editor = new Editor(find("#editor"), onEdit);
const switches = new Switches(find("#switches"), () => (drawAfresh(), void remember()));
const drawer = new Drawer(await unpack(find("#worker").textContent), show);

let shown: Drawing | undefined;
/** The last good layout of the graph that is being edited. */
let earlier: string | undefined;
let typing: number | undefined;
/** Said with the messages until the source changes. */
let linkError: RenderError[] = [];

function arrange(inPlace: boolean): void {
  setArrangement(inPlace);
  viewer.setFlipped(false);
}

/** Puts the panes one above the other if the drawing is then larger. */
function stackIfLarger(): void {
  const { clientWidth, clientHeight } = viewer.part(".sides");
  const [width, height] = ["--width", "--height"].map((name) => Number(article.style.getPropertyValue(name)));
  const scale = (columns: number, rows: number) => Math.min(clientWidth / columns / width, clientHeight / rows / height);
  article.classList.toggle("stacked", scale(1, 2) > scale(2, 1));
}

function setStatus(text: string, busy = false): void {
  find("#status").textContent = text;
  article.ariaBusy = String(busy);
}

function listMessages(messages: RenderError[]): void {
  editor.mark(messages);
  find("#messages").replaceChildren(
    ...messages.map(({ level, message, line }) => {
      const item = element("li", line ? "" : message, level);
      if (line) {
        item.appendChild(element("button", message)).onclick = () => editor.visit(line);
      }
      return item;
    }),
  );
}

function showCounts(stock: Side, ours: Drawing): void {
  const chips = typeof stock === "string" ? [] : Object.keys(ours.counts).flatMap((name) => chip(name, stock.counts[name], ours.counts[name]));
  const same = typeof stock !== "string" && stock.svg === ours.svg;
  viewer.part(".chips").replaceChildren(...chips, ...(same ? [element("span", "the same as stock")] : []));
}

/** While the source has an error, the last good drawings stay, dimmed. */
function show({ stock, ours, messages }: Answer): void {
  if (typing !== undefined) {
    return; // the source has changed since
  }
  listMessages([...linkError, ...messages]);
  article.classList.toggle("outdated", typeof ours === "string");
  find("#download").toggleAttribute("disabled", typeof ours === "string");
  if (typeof ours === "string") {
    setStatus("Not drawn: see the message under the source");
    return;
  }
  shown = ours;
  earlier = ours.layout;
  viewer.show([stock, ours]);
  showCounts(stock, ours);
  stackIfLarger();
  setStatus(`Drawn in ${figure(Math.ceil(ours.milliseconds))} ms`);
}

function draw(): void {
  window.clearTimeout(typing);
  typing = undefined;
  setStatus("Drawing…", true);
  drawer.draw({ source: editor.source, switches: switches.values, earlier: steady.checked ? earlier : undefined });
}

function drawAfresh(): void {
  earlier = undefined;
  draw();
}

/** The address always carries the graph, so a reload loses nothing. */
async function remember(): Promise<void> {
  history.replaceState(null, "", await toFragment({ source: editor.source, switches: switches.values }));
}

function onEdit(): void {
  menu.value = "";
  linkError = [];
  article.ariaBusy = "true";
  window.clearTimeout(typing);
  typing = window.setTimeout(() => (draw(), void remember()), TYPING_PAUSE);
}

function open({ source, switches: values }: Shared): void {
  editor.source = source;
  switches.values = values;
  menu.value = examples.find((example) => example.source === source)?.name ?? "";
  viewer.zoomTo(1);
  drawAfresh();
}

async function openLink(): Promise<void> {
  linkError = [];
  const shared = await fromFragment(location.hash).catch(() => {
    linkError = [{ level: "error", message: "The graph in this link is cut short, damaged or over 4 MB." }];
  });
  open(shared ?? { source: editor.source || examples[0].source, switches: switches.values });
}

async function share(): Promise<void> {
  const button = find("#share");
  await remember();
  try {
    await navigator.clipboard.writeText(location.href);
    button.textContent = "Link copied";
  } catch {
    button.textContent = "Copy it from the address bar";
  }
  window.setTimeout(() => (button.textContent = "Copy link"), NOTICE_TIME);
}

menu.append(...examples.map(({ name, title }) => new Option(title, name)));
menu.onchange = () => {
  linkError = [];
  open({ source: examples[menu.selectedIndex - 1].source, switches: {} });
  void remember();
};
steady.onchange = () => steady.checked || drawAfresh();
find("#share").onclick = share;
find("#download").onclick = () => shown && download(shown.svg, `${menu.value || "graph"}.svg`);
find("#beside").onclick = () => arrange(false);
find("#in-place").onclick = () => arrange(true);
addEventListener("hashchange", openLink);
addEventListener("keydown", (event) => (event.target as Element).closest("#source, select") ?? viewer.press(event));
new ResizeObserver(stackIfLarger).observe(viewer.part(".sides"));
arrange(matchMedia("(max-width: 820px)").matches);
await openLink();
