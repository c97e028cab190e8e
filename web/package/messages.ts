import type { RenderError } from "./types.js";

/** Splits Graphviz's standard error into messages. A line with no level goes on with the one before. */
export function parseLog(log: string): RenderError[] {
  return log
    .split(/^(?=Error: |Warning: )/m)
    .filter((text) => text.trim())
    .map((text) => {
      const [prefix = "", level] = /^(Error|Warning): /.exec(text) ?? [];
      const message = text.slice(prefix.length).trim();
      // The lines of an HTML label are counted from the label, and say nothing of the input.
      const line = /\bin label of\b/.test(message) ? undefined : /^syntax .*?\bin line (\d+)/.exec(message)?.[1];
      return {
        ...(level && { level: level === "Error" ? "error" : "warning" }),
        message,
        ...(line && { line: Number(line) }),
      };
    });
}
