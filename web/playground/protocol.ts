// What the page and its worker say to each other.
import type { Picture } from "../../cmd/review/pane.js";
import type { RenderError } from "../package/types.js";

export interface Job {
  source: string;
  /** Attributes of the graph, which replace its own. */
  switches: Record<string, string>;
  /** The layout to keep steady. */
  earlier?: string;
}

export interface Drawing extends Picture {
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
