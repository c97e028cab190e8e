/** The types of the package's interface, which is that of `@viz-js/viz` with three more options. */

export interface HTMLString {
  html: string;
}

export type Attributes = Record<string, string | number | boolean | HTMLString>;

export interface Node {
  name: string;
  attributes?: Attributes;
}

export interface Edge {
  tail: string;
  head: string;
  attributes?: Attributes;
}

export interface Defaults {
  /** Like dot's `-G`. This is where the `arrowplace_*` attributes of the graph go. */
  graphAttributes?: Attributes;
  /** For the nodes that have no value of their own. */
  nodeAttributes?: Attributes;
  /** For the edges that have no value of their own. */
  edgeAttributes?: Attributes;
}

export interface Subgraph extends Defaults {
  name?: string;
  nodes?: Node[];
  edges?: Edge[];
  subgraphs?: Subgraph[];
}

/** A graph as an object, in place of DOT source. It is directed unless it says otherwise. */
export interface Graph extends Subgraph {
  strict?: boolean;
  directed?: boolean;
}

/** The size of an image that a graph names: a number, or a string with a unit such as `"2in"`. */
export interface ImageSize {
  name: string;
  width: string | number;
  height: string | number;
}

export interface Font {
  /** The `font-family` that the SVG gives this text, such as `Times,serif`. */
  family: string;
  /** In points. */
  size: number;
  bold: boolean;
  italic: boolean;
}

/** Returns the width of one line of text in points, or `undefined` for Graphviz's own estimate. */
export type TextMeasurer = (text: string, font: Font) => number | undefined;

export interface LayoutOptions extends Defaults {
  /** The engine that makes the base layout. The default is `dot`, and a graph's own `layout` wins. */
  engine?: string;
  /** `false` gives stock Graphviz's drawing. */
  arrowplace?: boolean;
  /** An earlier output in the `dot` format. The nodes that it has stay where they were. */
  earlier?: string;
  /** Replaces the measuring of text for this call. */
  measureText?: TextMeasurer;
  /** Like dot's `-y`. */
  yInvert?: boolean;
  /** Like dot's `-x`. */
  reduce?: boolean;
  images?: ImageSize[];
}

export interface RenderOptions extends LayoutOptions {
  /** The default is `dot`. */
  format?: string;
}

export interface SVGRenderOptions extends LayoutOptions {
  /** A `TrustedTypePolicy`, through which the SVG passes before it is parsed. */
  trustedTypePolicy?: object;
}

export interface InstanceOptions {
  /** The default is `measureWithCanvas` where there is a canvas, and else `measureWithTables`. */
  measureText?: TextMeasurer;
}

export interface RenderError {
  level?: "error" | "warning";
  message: string;
  /** The line of the input that the message is about, counted from 1. */
  line?: number;
}

/** `errors` may hold warnings, and errors that Graphviz drew the graph in spite of. */
export interface SuccessResult {
  status: "success";
  output: string;
  errors: RenderError[];
}

export interface MultipleSuccessResult {
  status: "success";
  output: Record<string, string>;
  errors: RenderError[];
}

export interface FailureResult {
  status: "failure";
  output: undefined;
  errors: RenderError[];
}

export type RenderResult = SuccessResult | FailureResult;
export type MultipleRenderResult = MultipleSuccessResult | FailureResult;
