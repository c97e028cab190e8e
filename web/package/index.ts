import * as about from "generated:about";
import { Runtime } from "./runtime.js";
import type { InstanceOptions } from "./types.js";
import { Viz } from "./viz.js";

export { measureWithCanvas, measureWithTables } from "./measure.js";
export type * from "./types.js";
export type { Viz };

export const arrowplaceVersion: string = about.arrowplaceVersion;
export const graphvizVersion: string = about.graphvizVersion;
export const engines: string[] = about.engines;
export const formats: string[] = about.formats;

/** Starts Graphviz with arrowplace. One instance serves any number of graphs. */
export async function instance(options: InstanceOptions = {}): Promise<Viz> {
  return new Viz(await Runtime.create(), options);
}
