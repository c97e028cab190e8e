// The playground: source and switches in, two drawings out.
import examples from "generated:examples";
import { element, figure, find } from "../../cmd/review/dom.js";
import { countsOf, KINDS, swatchOf } from "../../cmd/review/problems.js";
import { connectControls, setArrangement, Viewer } from "../../cmd/review/viewer.js";
import type { RenderError } from "../package/types.js";
import { download } from "./download.js";
import { Drawer, unpack } from "./drawer.js";
import { Editor } from "./editor.js";
import { fromFragment, type Work } from "./link.js";
import { beginEntry, recallEntry, recallOwn, storeEntry, storeOwn, writeAddress } from "./memory.js";
import type { Answer, Drawing, Side } from "./protocol.js";
import { Steady } from "./steady.js";
import { Switches } from "./switches.js";

/** Milliseconds without a key after which the graph is drawn. */
const TYPING_PAUSE = 200;
/** Milliseconds for which the button says that the link was copied. */
const NOTICE_TIME = 2000;

const article = find("article");
const menu = find("#examples") as HTMLSelectElement;
const steadyBox = find("#steady") as HTMLInputElement;
const viewer = new Viewer(article, arrange);
const editor = new Editor(find("#editor"), onEdit);
const switches = new Switches(find("#switches"), onSwitch);
const drawer = new Drawer(await unpack(find("#worker").textContent), show);

/** Undefined unless what is shown is the drawing of the present source. */
let current: Drawing | undefined;
let typing: number | undefined;
/** Said with the messages until the source changes. */
let linkErrors: RenderError[] = [];
/** The panes are arranged for the first drawing of a graph, and then stay as they are while it is edited. */
let isAnotherGraph = true;
/** The layouts to keep steady, for each setting of the switches that can change a layout. */
const steadies = new Map<string, Steady>();

function steady(): Steady {
  const found = steadies.get(switches.layoutKey) ?? new Steady();
  steadies.set(switches.layoutKey, found);
  return found;
}

function presentWork(): Work {
  const { source } = editor;
  const start = steady().startOf(source);
  return { source, switches: switches.values, steady: steadyBox.checked ? { start: start && { ...start, start: undefined } } : undefined };
}

function arrange(inPlace: boolean): void {
  setArrangement(inPlace);
  viewer.setFlipped(false);
}

/** Puts the panes one above the other if the drawing is then larger. */
function stackIfLarger(): void {
  const { clientWidth, clientHeight } = viewer.part(".sides");
  const [width, height] = ["--width", "--height"].map((name) => Number(article.style.getPropertyValue(name)));
  const { paddingTop, paddingBottom } = getComputedStyle(viewer.panes[1].frame);
  const padding = parseFloat(paddingTop) + parseFloat(paddingBottom);
  const scale = (columns: number, rows: number) => Math.min(clientWidth / columns / width, (clientHeight / rows - padding) / height);
  article.classList.toggle("stacked", scale(1, 2) > scale(2, 1));
}

/** Without a drawing, what is shown is out of date: it is dimmed, and cannot be saved. */
function setStatus(text: string, drawing: Drawing | undefined, busy = false): void {
  current = drawing;
  find("#status").textContent = text;
  find("#download").toggleAttribute("disabled", !drawing);
  article.classList.toggle("outdated", !drawing);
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

/** With the box unticked, only the last layout is kept, to start from once it is ticked. */
function keepLayout(layout: string): void {
  if (!steadyBox.checked) {
    steadies.clear();
  }
  steady().keep({ source: editor.source, layout, start: steady().startOf(editor.source) });
}

/** Returns why ours cannot be shown, if it cannot. */
function showDrawings(stock: Side, ours: Drawing): string | undefined {
  viewer.showCounts(typeof stock === "string" ? undefined : countsOf(stock.findings), countsOf(ours.findings));
  const fault = viewer.show([stock, ours]);
  if (isAnotherGraph) {
    stackIfLarger();
    isAnotherGraph = false;
  }
  return fault;
}

function show({ stock, ours, messages }: Answer): void {
  if (typing !== undefined) {
    return; // the source has changed since
  }
  const fault = typeof ours === "string" ? undefined : showDrawings(stock, ours);
  listMessages([...linkErrors, ...messages, ...(fault ? [{ level: "error" as const, message: fault }] : [])]);
  if (typeof ours === "string" || fault) {
    setStatus("Not drawn: see the message under the source", undefined);
  } else if (messages.some(({ level, line }) => level === "error" && line)) {
    setStatus("Drawn in part: see the error under the source", ours);
  } else {
    keepLayout(ours.layout);
    setStatus(`Drawn in ${figure(Math.ceil(ours.milliseconds))} ms`, ours);
  }
}

function draw(): void {
  window.clearTimeout(typing);
  typing = undefined;
  setStatus("Drawing…", undefined, true);
  const work = presentWork();
  drawer.draw({ source: work.source, switches: work.switches, earlier: work.steady?.start?.layout });
}

/** Stores the work, and has the menu say whose it is. */
function remember(): void {
  const work = presentWork();
  const example = examples.find(({ source }) => source === work.source);
  storeEntry(work);
  if (!example) {
    storeOwn(work);
  }
  menu.options[0].hidden = menu.options[0].disabled = Boolean(example) && !recallOwn();
  menu.value = example?.name ?? "";
}

function onEdit(isReplaced: boolean): void {
  linkErrors = [];
  isAnotherGraph ||= isReplaced;
  remember();
  setStatus("Drawing…", undefined, true);
  window.clearTimeout(typing);
  typing = window.setTimeout(() => (draw(), void writeAddress(presentWork())), TYPING_PAUSE);
}

function onSwitch(): void {
  remember();
  draw();
  void writeAddress(presentWork());
}

function open(work: Work): void {
  editor.source = work.source;
  switches.values = work.switches;
  steadyBox.checked = work.steady !== undefined;
  steady().setStart(work.source, work.steady?.start);
  isAnotherGraph = true;
  viewer.zoomTo(1);
  remember();
  draw();
}

/** Opens the work of the history's present entry, or else that of its link. */
async function openEntry(): Promise<void> {
  linkErrors = [];
  const complain = (message: string) => void linkErrors.push({ level: "error", message });
  const stored = recallEntry();
  const work =
    stored ??
    (await fromFragment(location.hash, () => complain("The steady layout in this link is cut short or damaged, so the graph is laid out afresh."))
      .catch(() => complain("The graph in this link is cut short, damaged or over 4 MB.")));
  open(work ?? (editor.source ? presentWork() : { source: examples[0].source, switches: {} }));
  if (stored && location.hash) {
    await writeAddress(stored);
  }
}

function openChoice(): void {
  const example = examples.find(({ name }) => name === menu.value);
  const work = example ? { source: example.source, switches: {}, steady: steadyBox.checked ? {} : undefined } : recallOwn();
  if (work) {
    linkErrors = [];
    beginEntry();
    open(work);
    void writeAddress(work);
  }
}

async function share(): Promise<void> {
  const button = find("#share");
  const link = await writeAddress(presentWork());
  try {
    await navigator.clipboard.writeText(link);
    button.textContent = "Link copied";
  } catch {
    button.textContent = "Copy it from the address bar";
  }
  window.setTimeout(() => (button.textContent = "Copy link"), NOTICE_TIME);
}

/** A menu would take a letter as a choice, so the viewer hears it first, and the menu of examples not at all. */
function onKey(event: KeyboardEvent): void {
  if (!(event.target as Element).closest("#editor")) {
    viewer.press(event);
  }
  if (event.target === menu && /^\S$/u.test(event.key) && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
  }
}

for (const kind of KINDS) {
  find("#key dl").appendChild(element("dt", "")).append(swatchOf(kind), kind.name);
  find("#key dl").append(element("dd", kind.meaning));
}
menu.append(...examples.map(({ name, title }) => new Option(title, name)));
menu.onchange = openChoice;
steadyBox.onchange = onSwitch;
find("#share").onclick = share;
find("#download").onclick = () => current && download(current.svg, `${menu.value || "graph"}.svg`);
connectControls(arrange);
addEventListener("popstate", openEntry);
addEventListener("keydown", onKey);
addEventListener("resize", stackIfLarger);
await openEntry();
