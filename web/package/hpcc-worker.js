// The script that d3-graphviz loads into its worker, from <script type="javascript/worker" src="...">.
// A browser lets it import its neighbour only if both come from the page's own origin.
Object.assign(self, {
  "@hpcc-js/wasm": { Graphviz: { load: async () => (await import("./hpcc.js")).Graphviz.load() } },
});
