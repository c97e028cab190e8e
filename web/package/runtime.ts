// The WebAssembly module, and jobs in it. Each job starts from a copy of the memory as it was after
// start-up. So nothing that Graphviz leaks, remembers or damages reaches the next job.
import load, { type Loaded } from "generated:loader";
import wasm from "generated:wasm";
import { mendSvg } from "../../cmd/review/svg.js";
import { triangulate } from "./triangulate.js";
import type { TextMeasurer } from "./types.js";

/** An address in the module's memory, or 0 for none. */
export type Pointer = number;

/** As in native/exports.c and native/input.c. A boolean comes back as a number. */
interface Exports {
  memory: WebAssembly.Memory;
  malloc(size: number): Pointer;
  start(): void;
  stateStart(): Pointer;
  stateEnd(): Pointer;
  graphvizVersion(): Pointer;
  listPlugins(engines: boolean): void;
  setFlag(flag: Pointer): number;
  openInput(bytes: Pointer, size: number, name: Pointer): number;
  readGraph(): Pointer;
  readRest(): void;
  markUnicode(graph: Pointer): void;
  newGraph(name: Pointer, directed: boolean, strict: boolean): Pointer;
  addSubgraph(graph: Pointer, name: Pointer): Pointer;
  addNode(graph: Pointer, name: Pointer): Pointer;
  addEdge(graph: Pointer, tail: Pointer, head: Pointer): Pointer;
  setDefault(graph: Pointer, kind: number, name: Pointer, text: Pointer, html: boolean): void;
  setAttribute(object: Pointer, name: Pointer, text: Pointer, html: boolean): void;
  layOut(graph: Pointer, engine: Pointer, stock: boolean): number;
  render(graph: Pointer, format: Pointer): number;
  closeGraph(graph: Pointer): void;
  hadError(): number;
}

/** What Graphviz may ask for during a job. */
export interface Host {
  readFile(path: string): string | Uint8Array | undefined;
  measureText: TextMeasurer;
}

export interface Outcome<T> {
  /** Undefined if Graphviz exited or crashed. */
  value: T | undefined;
  /** What was written to standard error. */
  log: string;
}

const NO_HOST: Host = { readFile: () => undefined, measureText: () => undefined };
const STDOUT = 1;
/** Bytes. Few graphs use more of the stack, and zeroing all of it would take longer than they do. */
const USUAL_STACK = 64 << 10;
const encoder = new TextEncoder();
const decoder = new TextDecoder();
let compiled: Promise<WebAssembly.Module> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  const gzipped = atob(wasm);
  const bytes = new Uint8Array(gzipped.length);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = gzipped.charCodeAt(i);
  }
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
}

/** Empties a list of chunks, and returns them joined. */
function drain(chunks: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks.splice(0)) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

/** What to add to the log if `error` means that the module has stopped. Undefined if it is the caller's own error. */
function causeOfStop(error: unknown): string | undefined {
  const { name, message } = Object(error) as Partial<Error>;
  if (name === "ExitStatus") {
    return "";
  }
  const overflow = name === "InternalError" || (error instanceof RangeError && /call stack/.test(error.message));
  return overflow || error instanceof WebAssembly.RuntimeError ? `\nError: Graphviz crashed: ${message}\n` : undefined;
}

export class Runtime {
  call!: Exports;
  private loaded!: Loaded;
  private fresh!: { start: Pointer; bytes: Uint8Array; stack: Pointer };
  private host: Host | undefined;
  private readonly output: Uint8Array[] = [];
  private readonly log: Uint8Array[] = [];

  static async create(): Promise<Runtime> {
    const runtime = new Runtime();
    await runtime.start(await (compiled ??= compile()));
    return runtime;
  }

  private async start(module: WebAssembly.Module): Promise<void> {
    this.loaded = await new Promise((resolve, reject) => {
      load({
        host: this.imports(),
        instantiateWasm: (imports, receive) => {
          WebAssembly.instantiate(module, imports)
            .then((instance) => {
              this.call = instance.exports as unknown as Exports;
              receive(instance);
            })
            .catch(reject);
          return {};
        },
      }).then(resolve, reject);
    });
    this.call.start();
    const start = this.call.stateStart();
    this.fresh = { start, bytes: this.memory.slice(start, this.call.stateEnd()), stack: this.loaded.stackSave() };
  }

  /** As in native/imports.h. */
  private imports(): WebAssembly.ModuleImports {
    return {
      readFile: (path: Pointer, size: Pointer) => {
        const file = this.host?.readFile(this.text(path));
        if (file === undefined) {
          return 0;
        }
        const [pointer, length] = this.store(file);
        new DataView(this.memory.buffer).setUint32(size, length, true);
        return pointer;
      },
      write: (descriptor: number, bytes: Pointer, size: number) => {
        (descriptor === STDOUT ? this.output : this.log).push(this.memory.slice(bytes, bytes + size));
      },
      measureText: (text: Pointer, name: Pointer, generic: Pointer, size: number, bold: number, italic: number) => {
        const family = this.text(name) + (generic ? `,${this.text(generic)}` : "");
        const width = this.host?.measureText(this.text(text), { family, size, bold: bold !== 0, italic: italic !== 0 });
        if (width !== undefined && !(Number.isFinite(width) && width >= 0)) {
          throw new TypeError(`measureText must return a width of 0 or more, or undefined, not ${String(width)}`);
        }
        return width ?? -1;
      },
      triangulate: (x: Pointer, y: Pointer, count: number, edges: Pointer) => {
        const { buffer } = this.memory;
        const ends = triangulate(new Float64Array(buffer, x, count), new Float64Array(buffer, y, count));
        new Int32Array(buffer, edges, ends.length).set(ends);
        return ends.length / 2;
      },
    };
  }

  /** A view lasts only until the memory grows, so none is kept. */
  private get memory(): Uint8Array {
    return new Uint8Array(this.call.memory.buffer);
  }

  /** Copies data into the module with a zero after it, and returns its address and its length. */
  store(data: string | Uint8Array): [Pointer, number] {
    const bytes = typeof data === "string" ? encoder.encode(data) : data;
    const pointer = this.call.malloc(bytes.length + 1);
    if (!pointer) {
      throw new WebAssembly.RuntimeError("out of memory");
    }
    const { memory } = this;
    memory.set(bytes, pointer);
    memory[pointer + bytes.length] = 0;
    return [pointer, bytes.length];
  }

  string(text: string | undefined): Pointer {
    return text === undefined ? 0 : this.store(text)[0];
  }

  text(pointer: Pointer): string {
    const { memory } = this;
    return decoder.decode(memory.subarray(pointer, memory.indexOf(0, pointer)));
  }

  /** Renders a graph that has a layout. Undefined if Graphviz cannot. */
  render(graph: Pointer, format: string): Uint8Array | undefined {
    const drawn = this.call.render(graph, this.string(format));
    const bytes = drain(this.output);
    if (!drawn) {
      return undefined;
    }
    const svg = /^svg(:|$)/.test(format) ? decoder.decode(bytes) : "";
    const mended = mendSvg(svg);
    return mended === svg ? bytes : encoder.encode(mended);
  }

  /** The names of the engines or of the formats. */
  list(kind: "engines" | "formats"): string[] {
    this.run(NO_HOST, () => this.call.listPlugins(kind === "engines"));
    return decoder.decode(drain(this.output)).trim().split(" ");
  }

  get graphvizVersion(): string {
    return this.text(this.call.graphvizVersion());
  }

  /** Runs one job. Pointers are good only within it. */
  run<T>(host: Host, job: () => T): Outcome<T> {
    if (this.host) {
      throw new Error("an instance cannot be called while it is rendering");
    }
    this.host = host;
    this.output.length = this.log.length = 0;
    try {
      return { value: job(), log: decoder.decode(drain(this.log)) };
    } catch (error) {
      const cause = causeOfStop(error);
      if (cause === undefined) {
        throw error;
      }
      return { value: undefined, log: decoder.decode(drain(this.log)) + cause };
    } finally {
      this.host = undefined;
      this.reset();
    }
  }

  // The heap and the stack are zeroed as well, so that a read of uninitialized memory gives the same each time.
  private reset(): void {
    const { start, bytes, stack } = this.fresh;
    this.loaded.stackRestore(stack);
    this.memory.fill(0, start - USUAL_STACK, this.call.stateEnd()).set(bytes, start);
  }
}
