// The fragment of a link: #graph=SOURCE&ATTRIBUTE=VALUE...&steady=START. The source, and the start
// as JSON, are deflated and in base64url.
import type { Step } from "./steady.js";

/** All that is needed to show the same picture again. */
export interface Work {
  source: string;
  switches: Record<string, string>;
  /** Present if the layout is kept steady. It has a start unless the layout is still a fresh one. */
  steady?: { start?: Step };
}

/** A short link can inflate to far more than an editor can hold. */
const MAX_TEXT_BYTES = 4 << 20;

async function deflate(text: string): Promise<string> {
  const deflated = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function inflate(base64url: string): Promise<string> {
  const bytes = Uint8Array.from(atob(base64url.replaceAll("-", "+").replaceAll("_", "/")), (each) => each.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MAX_TEXT_BYTES) {
      throw new RangeError("the graph is too large");
    }
    chunks.push(next.value);
  }
  return new Blob(chunks).text();
}

export async function toFragment({ source, switches, steady }: Work): Promise<string> {
  const graph = await deflate(source);
  return `#${new URLSearchParams({ graph, ...switches, ...(steady && { steady: await deflate(JSON.stringify(steady)) }) })}`;
}

async function readSteady(text: string): Promise<Work["steady"]> {
  const { start } = JSON.parse(await inflate(text)) as { start?: Record<string, unknown> };
  return { start: start && { source: String(start.source), layout: String(start.layout) } };
}

/** Undefined if the fragment holds no graph. Throws if the graph is damaged. A damaged start only calls `onLoss`. */
export async function fromFragment(fragment: string, onLoss: () => void): Promise<Work | undefined> {
  const { graph, steady, ...switches } = Object.fromEntries(new URLSearchParams(fragment.slice(1)));
  if (graph === undefined) {
    return undefined;
  }
  const source = await inflate(graph);
  return { source, switches, steady: steady === undefined ? undefined : await readSteady(steady).catch(() => (onLoss(), {})) };
}
