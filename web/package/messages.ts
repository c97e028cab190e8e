import type { RenderError } from "./types.js";

/** The line of the input that a message is about. Those of an HTML label are counted from the label's start. */
function lineOf(message: string): number | undefined {
  const label = /^the label starts in line (\d+) of the input$/m.exec(message);
  if (label) {
    return Number(label[1]) + Number(/^.* [io]n line (\d+) *\n/.exec(message)?.[1] ?? 1) - 1;
  }
  const line = /^(?:(?:.*?: )?syntax |only the first graph ).*?\bin line (\d+)/.exec(message)?.[1];
  return line && !/\bin label of\b/.test(message) ? Number(line) : undefined;
}

/** Splits Graphviz's standard error into messages. A line with no level goes on with the one before. */
export function parseLog(log: string): RenderError[] {
  return log
    .split(/^(?=Error: |Warning: )/m)
    .filter((text) => text.trim())
    .map((text) => {
      const [prefix = "", level] = /^(Error|Warning): /.exec(text) ?? [];
      const message = text.slice(prefix.length).trim();
      const line = lineOf(message);
      return {
        ...(level && { level: level === "Error" ? "error" : "warning" }),
        message,
        ...(line && { line }),
      };
    });
}
