"""Writes shop.svg with mingrammer's diagrams. Run it with the stand-ins first in PATH."""

from diagrams import Cluster, Diagram, Edge, Node
from diagrams.onprem.compute import Server
from diagrams.onprem.database import PostgreSQL
from diagrams.onprem.network import Nginx

with Diagram("Shop", outformat="svg", show=False):
    with Cluster("Workers"):
        workers: list[Node] = [Server(name) for name in ("cart", "search", "billing", "mail")]
    Nginx("front") >> Edge(label="routes") >> workers >> Edge(label="reads") >> PostgreSQL("orders")
