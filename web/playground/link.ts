// The fragment of a link: #graph=SOURCE&ATTRIBUTE=VALUE..., with the source deflated and in base64url.

export interface Shared {
  source: string;
  switches: Record<string, string>;
}

/** A short link can inflate to far more than an editor can hold. */
const MAX_SOURCE_BYTES = 4 << 20;

export async function toFragment({ source, switches }: Shared): Promise<string> {
  const deflated = new Blob([source]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const graph = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#${new URLSearchParams({ graph, ...switches })}`;
}

/** Undefined if the fragment holds no graph. Throws if it is damaged. */
export async function fromFragment(fragment: string): Promise<Shared | undefined> {
  const { graph, ...switches } = Object.fromEntries(new URLSearchParams(fragment.slice(1)));
  if (graph === undefined) {
    return undefined;
  }
  const bytes = Uint8Array.from(atob(graph.replaceAll("-", "+").replaceAll("_", "/")), (each) => each.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MAX_SOURCE_BYTES) {
      throw new RangeError("the graph is too large");
    }
    chunks.push(next.value);
  }
  return { source: await new Blob(chunks).text(), switches };
}
