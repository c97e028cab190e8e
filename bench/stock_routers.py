"""Splines under sfdp, where our router takes the place of neato's: whole processes, beside Graphviz's.

Usage: python3 bench/stock_routers.py
"""

import random

from orthogonal import usage
from tools import DOT, saved, table


def tree(count: int) -> str:
    """A seeded tree with a few hubs, whose edges must go round their neighbours."""
    rng = random.Random(count)
    edges = "; ".join(f'"member {rng.randrange(1 + child // 5)}" -> "member {child}"' for child in range(1, count))
    return f"digraph {{ overlap=false; splines=true; {edges} }}\n"


def main() -> None:
    rows = []
    for count in (60, 110):
        path = saved(f"splines{count}.gv", tree(count))
        stock, _ = usage([DOT, "-Ksfdp", path])
        ours, _ = usage([DOT, "-Karrowplace", "-Garrowplace_base=sfdp", path])
        rows.append([count, f"{stock:.2f} s", f"{ours:.2f} s", f"{ours / max(stock, 0.01):.0%}"])
    table(["Nodes, sfdp with splines", "Graphviz", "arrowplace", "Share"], rows)


if __name__ == "__main__":
    main()
