// The command line, which is dot's.

export const USAGE = `Usage: arrowplace [FLAG...] [FILE...]
Draws graphs as dot does, with arrowplace. With no file, it reads standard input.

  -TFORMAT        the output format, such as svg, dot, json or plain (default: dot)
  -oFILE          write to FILE; with several -T, the first -o is for the first, and so on
  -O              write beside each input, as FILE.FORMAT
  -KENGINE        the engine of the base layout (default: the graph's own layout, or dot)
  -GNAME=VALUE    set an attribute of the graph; -N of the nodes, -E of the edges
  -n[N]           take the positions given, as neato -n does
  -s[SCALE] -x -y as in dot
  -q, -v          no warnings; more messages
  --stock         draw as stock Graphviz does
  -V, --version   print the versions
  -?, --help      print this
`;

export class UsageError extends Error {}

export interface Request {
  action: "draw" | "help" | "version";
  inputs: string[];
  formats: string[];
  outputs: string[];
  besideInput: boolean;
  engine?: string;
  stock: boolean;
  /** Those that Graphviz takes as they are. */
  flags: string[];
}

export function parseArguments(words: string[]): Request {
  const request: Request = { action: "draw", inputs: [], formats: [], outputs: [], besideInput: false, stock: false, flags: [] };
  const left = [...words];
  const valueOf = (flag: string): string => {
    const value = flag.slice(2) || left.shift();
    if (!value) {
      throw new UsageError(`${flag} needs a value`);
    }
    return value;
  };
  for (let word = left.shift(); word !== undefined; word = left.shift()) {
    if (word === "--") {
      request.inputs.push(...left.splice(0));
    } else if (word === "-" || !word.startsWith("-")) {
      request.inputs.push(word);
    } else if (word.startsWith("-T")) {
      request.formats.push(valueOf(word));
    } else if (word.startsWith("-o")) {
      request.outputs.push(valueOf(word));
    } else if (word.startsWith("-K")) {
      request.engine = valueOf(word);
    } else if (/^-[GNE]/.test(word)) {
      request.flags.push(word.slice(0, 2) + valueOf(word));
    } else if (/^-(n[1-9]?|s[\d.]*|[qv]\d*|[xy])$/.test(word)) {
      request.flags.push(word);
    } else if (word === "-O") {
      request.besideInput = true;
    } else if (word === "--stock") {
      request.stock = true;
    } else if (word === "-V" || word === "--version") {
      request.action = "version";
    } else if (word === "-?" || word === "--help") {
      request.action = "help";
    } else if (/^--(check|compare|layouts)\b/.test(word)) {
      throw new UsageError(`${word} is only in the native command, not in the npm package`);
    } else {
      throw new UsageError(`${word} is not an option; --help lists them`);
    }
  }
  if (request.formats.length === 0) {
    request.formats.push("dot");
  }
  if (request.flags.some((flag) => flag.startsWith("-n"))) {
    request.engine ??= "neato";
  }
  return request;
}
