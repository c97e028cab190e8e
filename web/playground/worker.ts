// Draws both sides, away from the page's own thread.
import { instance } from "arrowplace";
import type { LayoutOptions, RenderError } from "../package/types.js";
import type { Answer, Drawing, Job, Side } from "./protocol.js";

const POINTS_PER_INCH = 72;
const starting = instance();

/** The first node of the `plain` format. Its name may be quoted or HTML, so the numbers are found by their pattern. */
function anchorOf(plain: string): number[] {
  const [, x = 0, y = 0] = /^node (?:"(?:\\.|[^"\\])*"|.*?) (-?[\d.e+]+) (-?[\d.e+]+) /ms.exec(plain) ?? [];
  return [POINTS_PER_INCH * Number(x), -POINTS_PER_INCH * Number(y)];
}

async function drawSide(source: string, options: LayoutOptions): Promise<[Side, RenderError[]]> {
  const viz = await starting;
  const start = performance.now();
  const { output, errors } = viz.renderFormats(source, ["svg", "plain", "arrowplace_json", "dot"], options);
  if (!output) {
    return [errors.filter(({ level }) => level === "error").map(({ message }) => message).join("\n"), errors];
  }
  const milliseconds = performance.now() - start;
  const { findings } = JSON.parse(output.arrowplace_json) as { findings: Drawing["findings"] | null };
  return [{ svg: output.svg, anchor: anchorOf(output.plain), findings: findings ?? [], layout: output.dot, milliseconds }, errors];
}

async function draw({ source, switches, earlier }: Job): Promise<Answer> {
  const [ours, messages] = await drawSide(source, { graphAttributes: switches, earlier });
  const [stock] = await drawSide(source, { graphAttributes: switches, arrowplace: false });
  return { stock, ours, messages };
}

self.onmessage = ({ data }: MessageEvent<Job>) => {
  draw(data).then((answer) => self.postMessage(answer), reportError);
};
