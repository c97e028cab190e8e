// Makes a graph in the module, from DOT source or from an object.
import type { Pointer, Runtime } from "./runtime.js";
import type { Attributes, Defaults, Graph, Subgraph } from "./types.js";

/** In the order of cgraph's AGRAPH, AGNODE and AGEDGE. */
const KINDS = ["graphAttributes", "nodeAttributes", "edgeAttributes"] as const;

function entries(runtime: Runtime, attributes: Attributes | undefined): [name: Pointer, text: Pointer, html: boolean][] {
  return Object.entries(attributes ?? {}).map(([name, value]) => {
    const html = typeof value === "object" && value !== null && "html" in value;
    return [runtime.string(name), runtime.string(String(html ? value.html : value)), html];
  });
}

/** With 0 for the graph, they are set for the graph that is made next. */
function setDefaults(runtime: Runtime, graph: Pointer, defaults: Defaults): void {
  KINDS.forEach((key, kind) => {
    for (const [name, text, html] of entries(runtime, defaults[key])) {
      // Only a graph that exists can mark a text as HTML.
      if (graph || !html) {
        runtime.call.setDefault(graph, kind, name, text, html);
      }
    }
  });
}

/** For each node, the attributes that it has from itself or from a subgraph. */
type Settled = Map<Pointer, Set<string>>;

/** Returns the nodes that `content` names, at any depth. */
function fill(runtime: Runtime, graph: Pointer, content: Subgraph, settled: Settled): Set<Pointer> {
  const { call } = runtime;
  const members = new Set<Pointer>();
  const addNode = (name: unknown, complaint: string) => {
    if (name === undefined) {
      throw new Error(complaint);
    }
    const node = call.addNode(graph, runtime.string(String(name)));
    members.add(node);
    return node;
  };
  const set = (object: Pointer, attributes: Attributes | undefined) =>
    entries(runtime, attributes).forEach((entry) => call.setAttribute(object, ...entry));
  const settle = (node: Pointer, attributes: Attributes = {}) => {
    set(node, attributes);
    settled.set(node, new Set([...(settled.get(node) ?? []), ...Object.keys(attributes)]));
  };

  setDefaults(runtime, graph, content);
  for (const { name, attributes } of content.nodes ?? []) {
    settle(addNode(name, "nodes must have a name"), attributes);
  }
  for (const { tail, head, attributes } of content.edges ?? []) {
    const edge = call.addEdge(graph, addNode(tail, "edges must have a tail"), addNode(head, "edges must have a head"));
    if (edge) {
      set(edge, attributes);
    }
  }
  for (const subgraph of content.subgraphs ?? []) {
    // A default reaches only the nodes made after it. As in @viz-js/viz, a subgraph's reach all its nodes.
    const defaults = Object.entries(subgraph.nodeAttributes ?? {});
    for (const node of fill(runtime, call.addSubgraph(graph, runtime.string(subgraph.name?.toString())), subgraph, settled)) {
      settle(node, Object.fromEntries(defaults.filter(([name]) => !settled.get(node)?.has(name))));
      members.add(node);
    }
  }
  return members;
}

function build(runtime: Runtime, input: Graph): Pointer {
  const graph = runtime.call.newGraph(runtime.string(input.name?.toString()), input.directed ?? true, input.strict ?? false);
  fill(runtime, graph, input, new Map());
  return graph;
}

/** Returns 0 if the input holds no graph. Of several graphs it takes the first. */
export function makeGraph(runtime: Runtime, input: string | Graph, defaults: Defaults): Pointer {
  if (typeof input !== "string" && (typeof input !== "object" || input === null)) {
    throw new TypeError("input must be a string or object");
  }
  // Set before, the defaults reach each node and edge with no value of its own. Set after, they
  // replace what the graph says of itself.
  setDefaults(runtime, 0, defaults);
  const graph =
    typeof input === "string"
      ? runtime.call.openInput(...runtime.store(input), 0) && runtime.call.readGraph()
      : build(runtime, input);
  if (graph) {
    setDefaults(runtime, graph, defaults);
    runtime.call.markUnicode(graph);
  }
  return graph;
}
