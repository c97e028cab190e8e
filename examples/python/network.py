"""Writes star.svg from a networkx graph. Run it with the stand-ins first in PATH."""

import networkx

graph: networkx.DiGraph = networkx.DiGraph((f"sensor{number}", "hub") for number in range(9))
graph.nodes["hub"].update(label="", shape="circle", width=0.25)
networkx.nx_agraph.to_agraph(graph).draw("star.svg", prog="dot")
