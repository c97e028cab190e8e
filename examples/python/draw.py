"""Writes fan.gv and fan.gv.svg through the graphviz package, which runs the dot on PATH."""

import graphviz

graph: graphviz.Digraph = graphviz.Digraph("fan", graph_attr={"layout": "arrowplace"})
graph.node("queue", label="", shape="circle", width="0.25")
for service in ("web", "mobile", "search", "cart", "billing", "refunds", "email"):
    graph.edge(service, "queue")
graph.render(format="svg")
