#!/usr/bin/env node
// npx arrowplace: dot's common flags, on files and standard input.
import { appendFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { parseArguments, type Request, USAGE, UsageError } from "./flags.js";
import { arrowplaceVersion, engines, formats, graphvizVersion } from "./index.js";
import { measureWithTables } from "./measure.js";
import { type Host, Runtime } from "./runtime.js";

/** Images and earlier layouts come from the disk. A pipe or a device might never end, and is not read. */
const host: Host = {
  measureText: measureWithTables,
  readFile(path) {
    try {
      return statSync(path).isFile() ? readFileSync(path) : undefined;
    } catch {
      return undefined; // Graphviz says that it is missing
    }
  },
};

const written = new Set<string>();

function complain(message: string): void {
  process.stderr.write(`arrowplace: ${message}\n`);
  process.exitCode = 1;
}

function checkChoices({ formats: wanted, engine }: Request): void {
  const format = wanted.find((each) => !formats.includes(each.split(":")[0]));
  if (format !== undefined) {
    const hint = /^(png|pdf|jpe?g|gif|webp)/.test(format) ? "\nBitmaps and PDF need a native Graphviz." : "";
    throw new UsageError(`Format: "${format}" not recognized. Use one of: ${formats.join(" ")}${hint}`);
  }
  if (engine !== undefined && !engines.includes(engine)) {
    throw new UsageError(`There is no layout engine "${engine}". Use one of: ${engines.join(" ")}`);
  }
}

/** As dot names it: "a.gv.svg", and "a.gv.2.svg" for the file's second graph. */
function nameBeside(input: string, graphIndex: number, format: string): string {
  const number = graphIndex ? [graphIndex + 1] : [];
  return [input === "-" ? "noname.gv" : input, ...number, ...format.split(":").reverse()].join(".");
}

/** A file is replaced only once there is a drawing for it, so it may be the input or the earlier layout. */
function write(path: string | undefined, bytes: Uint8Array): void {
  if (path === undefined) {
    process.stdout.write(bytes);
    return;
  }
  (written.has(path) ? appendFileSync : writeFileSync)(path, bytes);
  written.add(path);
}

function draw(runtime: Runtime, request: Request, input: string, source: Uint8Array): void {
  const { call } = runtime;
  const drawings: [string | undefined, Uint8Array][] = [];
  const { value: whole, log } = runtime.run(host, () => {
    const name = runtime.string(input === "-" ? "<stdin>" : input);
    if (!request.flags.every((flag) => call.setFlag(runtime.string(flag))) || !call.openInput(...runtime.store(source), name)) {
      return false;
    }
    let drawn = true;
    for (let graph = call.readGraph(), index = 0; graph; graph = call.readGraph(), index++) {
      const laidOut = call.layOut(graph, runtime.string(request.engine), request.stock);
      for (const [job, format] of request.formats.entries()) {
        const bytes = laidOut ? runtime.render(graph, format) : undefined;
        if (bytes) {
          drawings.push([request.besideInput ? nameBeside(input, index, format) : request.outputs[job], bytes]);
        }
        drawn &&= bytes !== undefined;
      }
      call.closeGraph(graph);
    }
    return drawn && !call.hadError();
  });
  process.stderr.write(log);
  if (!whole) {
    process.exitCode = 1;
  }
  drawings.forEach(([path, bytes]) => write(path, bytes));
}

async function main(): Promise<void> {
  const request = parseArguments(process.argv.slice(2));
  if (request.action === "help") {
    process.stdout.write(USAGE);
    return;
  }
  if (request.action === "version") {
    process.stderr.write(`arrowplace ${arrowplaceVersion} - graphviz version ${graphvizVersion} (WebAssembly)\n`);
    return;
  }
  checkChoices(request);
  const runtime = await Runtime.create();
  for (const input of request.inputs.length ? request.inputs : ["-"]) {
    try {
      draw(runtime, request, input, input === "-" ? await buffer(process.stdin) : readFileSync(input));
    } catch (error) {
      const { syscall, path = input, message } = error as NodeJS.ErrnoException;
      if (!syscall) {
        throw error;
      }
      complain(`can't open ${path}: ${message.replace(/^\w+: |,.*/g, "")}`);
    }
  }
}

// A reader such as head may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || complain(error.message));
try {
  await main();
} catch (error) {
  if (!(error instanceof UsageError)) {
    throw error;
  }
  complain(error.message);
}
