// Stands in for @hpcc-js/wasm-graphviz, as far as d3-graphviz and its like use it.
import { instance, type LayoutOptions, type Viz } from "./index.js";

export interface Options extends Omit<LayoutOptions, "images" | "engine"> {
  images?: { path: string; width: string | number; height: string | number }[];
  /** Like neato's `-n`. */
  nop?: number;
}

let loading: Promise<Graphviz> | undefined;

export class Graphviz {
  private constructor(private readonly viz: Viz) {}

  static load(): Promise<Graphviz> {
    return (loading ??= instance().then((viz) => new Graphviz(viz)));
  }

  static unload(): void {
    loading = undefined;
  }

  version(): string {
    return this.viz.graphvizVersion;
  }

  /** Throws Graphviz's first error. Empty source, with which d3-graphviz warms up, gives empty output. */
  layout(source: string, format = "svg", engine = "dot", options: Options = {}): string {
    if (!source) {
      return "";
    }
    return this.viz.renderString(source, {
      ...options,
      format,
      engine: options.nop && engine === "neato" ? `nop${Math.min(options.nop, 2)}` : engine,
      images: options.images?.map(({ path, width, height }) => ({ name: path, width, height })),
    });
  }

  private shortcut(engine: string) {
    return (source: string, format?: string, options?: Options): string => this.layout(source, format, engine, options);
  }

  readonly circo = this.shortcut("circo");
  readonly dot = this.shortcut("dot");
  readonly fdp = this.shortcut("fdp");
  readonly neato = this.shortcut("neato");
  readonly osage = this.shortcut("osage");
  readonly patchwork = this.shortcut("patchwork");
  readonly sfdp = this.shortcut("sfdp");
  readonly twopi = this.shortcut("twopi");

  nop(source: string): string {
    return this.layout(source, "dot", "nop");
  }

  nop2(source: string): string {
    return this.layout(source, "dot", "nop2");
  }
}
