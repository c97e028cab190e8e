"""Writes fan.gv.svg and ring.gv.svg through the graphviz package, which runs the dot on PATH."""

import graphviz


def render(graph: graphviz.Digraph) -> None:
    """`layout` overrides the graph's engine, so that is passed on as the base."""
    graph.graph_attr.update(layout="arrowplace", arrowplace_base=graph.engine)
    graph.render(format="svg")


for name, engine in (("fan", "dot"), ("ring", "neato")):
    graph: graphviz.Digraph = graphviz.Digraph(name, engine=engine)
    graph.node("queue", label="", shape="circle", width="0.25")
    for service in ("web", "mobile", "search", "cart", "billing", "refunds", "email"):
        graph.edge(service, "queue")
    render(graph)
