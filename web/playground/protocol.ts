// What the page and its worker say to each other.
import type { RenderError } from "../package/types.js";

export interface Job {
  source: string;
  /** Attributes of the graph, which replace its own. */
  switches: Record<string, string>;
  /** The layout to keep steady. */
  earlier?: string;
}

export interface Drawing {
  svg: string;
  anchor: number[];
  /** By the name to show. */
  counts: Record<string, number>;
  /** In the `dot` format. */
  layout: string;
  milliseconds: number;
}

/** A string says why there is no drawing. */
export type Side = Drawing | string;

export interface Answer {
  stock: Side;
  ours: Side;
  messages: RenderError[];
}
