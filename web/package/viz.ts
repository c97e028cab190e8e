import { parseSvg } from "../../cmd/review/svg.js";
import { makeGraph } from "./graph.js";
import { measureWithCanvas } from "./measure.js";
import { parseLog } from "./messages.js";
import type { Runtime } from "./runtime.js";
import type {
  FailureResult,
  Graph,
  ImageSize,
  InstanceOptions,
  LayoutOptions,
  MultipleRenderResult,
  RenderOptions,
  RenderResult,
  SVGRenderOptions,
} from "./types.js";

/** The file under whose name the plugin finds `earlier`, and which its warnings show. */
const EARLIER = "options.earlier";
const decoder = new TextDecoder();

/** One spelling for the paths that name one file, such as `t.png`, `./t.png` and `/a/../t.png`. */
function normalize(path: string): string {
  const steps: string[] = [];
  for (const step of path.split("/")) {
    if (step === "..") {
      steps.pop();
    } else if (step && step !== ".") {
      steps.push(step);
    }
  }
  return steps.join("/");
}

/** Graphviz reads only the size of an image, so an empty SVG of that size stands in for it. */
function imageFile({ name, width, height }: ImageSize): [string, string] {
  if (typeof name !== "string") {
    throw new TypeError("image name must be a string");
  }
  for (const [side, length] of Object.entries({ width, height })) {
    if (typeof length !== "number" && typeof length !== "string") {
      throw new TypeError(`image ${side} must be a number or string`);
    }
  }
  return [normalize(name), `<?xml version="1.0"?>\n<svg width="${width}" height="${height}"></svg>\n`];
}

function failure(log: string): FailureResult {
  const errors = parseLog(log);
  if (!errors.some(({ level }) => level === "error")) {
    errors.push({ level: "error", message: log.trim() ? "render failed" : "the input holds no graph" });
  }
  return { status: "failure", output: undefined, errors };
}

/** What `instance` resolves to. Its methods are synchronous, and no call affects the next. */
export class Viz {
  readonly #runtime: Runtime;
  readonly #options: InstanceOptions;

  /** @internal */
  constructor(runtime: Runtime, options: InstanceOptions) {
    this.#runtime = runtime;
    this.#options = options;
  }

  get graphvizVersion(): string {
    return this.#runtime.graphvizVersion;
  }

  get formats(): string[] {
    return this.#runtime.list("formats");
  }

  get engines(): string[] {
    return this.#runtime.list("engines");
  }

  /** Lays the graph out once, and renders it in each format. A bad graph gives a failure, and does not throw. */
  renderFormats(input: string | Graph, formats: string[], options: LayoutOptions = {}): MultipleRenderResult {
    const runtime = this.#runtime;
    const files = new Map(options.images?.map(imageFile));
    let { graphAttributes } = options;
    if (options.earlier !== undefined) {
      if (typeof options.earlier !== "string") {
        throw new TypeError('earlier must be a string: an output in the "dot" format');
      }
      files.set(EARLIER, options.earlier);
      graphAttributes = { ...graphAttributes, arrowplace_from: EARLIER };
    }
    const host = {
      readFile: (path: string) => files.get(normalize(path)),
      measureText: options.measureText ?? this.#options.measureText ?? measureWithCanvas,
    };
    const { value, log } = runtime.run(host, () => {
      for (const flag of [options.yInvert && "-y", options.reduce && "-x"]) {
        if (flag) {
          runtime.call.setFlag(runtime.string(flag));
        }
      }
      const graph = makeGraph(runtime, input, { ...options, graphAttributes });
      if (!graph || !runtime.call.layOut(graph, runtime.string(options.engine), options.arrowplace === false)) {
        return undefined;
      }
      const output: Record<string, string> = {};
      for (const format of formats) {
        const bytes = runtime.render(graph, format);
        if (!bytes) {
          return undefined;
        }
        output[format] = decoder.decode(bytes);
      }
      runtime.call.readRest();
      return output;
    });
    return value ? { status: "success", output: value, errors: parseLog(log) } : failure(log);
  }

  /** Renders the graph in `options.format`. A bad graph gives a failure, and does not throw. */
  render(input: string | Graph, options: RenderOptions = {}): RenderResult {
    const { format = "dot" } = options;
    const result = this.renderFormats(input, [format], options);
    return result.status === "success" ? { ...result, output: result.output[format] } : result;
  }

  /** Returns the output, or throws Graphviz's first error. */
  renderString(input: string | Graph, options: RenderOptions = {}): string {
    const result = this.render(input, options);
    if (result.status === "failure") {
      throw new Error(result.errors.find(({ level }) => level === "error")?.message);
    }
    return result.output;
  }

  /** Returns an element, or throws Graphviz's first error, or that the SVG is not well-formed. It needs `DOMParser`. */
  renderSVGElement(input: string | Graph, options: SVGRenderOptions = {}): SVGSVGElement {
    const svg = this.renderString(input, { ...options, format: "svg" });
    const policy = options.trustedTypePolicy as { createHTML(text: string): string } | undefined;
    return parseSvg(policy ? policy.createHTML(svg) : svg);
  }

  /** Returns the `json` format parsed, or throws Graphviz's first error. */
  renderJSON(input: string | Graph, options: RenderOptions = {}): object {
    return JSON.parse(this.renderString(input, { ...options, format: "json" })) as object;
  }
}
