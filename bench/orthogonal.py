"""Orthogonal routes: our time and memory beside Graphviz's, and how our time grows.

Usage: python3 bench/orthogonal.py [FILE...]
"""

import argparse
from pathlib import Path

import inputs
from tools import DOT, SCRATCH, Command, need, output, saved, table

STOCK = [DOT, "-Gsplines=ortho", "-Tdot"]
OURS = [*STOCK, "-Karrowplace", "-Garrowplace_route=all"]
ROUTING = [*STOCK, "-Karrowplace", "-Garrowplace_base=keep"]


def usage(command: Command) -> tuple[float, float]:
    """Seconds of processor time, and peak megabytes. It takes the best of three runs if they are short."""
    log = SCRATCH / "usage"
    runs: list[tuple[float, float]] = []
    while len(runs) < 3 and sum(seconds for seconds, _ in runs) < 10:
        output([need("time", "time"), "-f", "%U %S %M", "-o", log, *command])
        user, system, kilobytes = map(float, log.read_text().split())
        runs.append((user + system, kilobytes / 1024))
    return min(runs)


def beside_stock(paths: list[Path]) -> None:
    rows = []
    for path in paths:
        (stock, stock_memory), (ours, our_memory) = usage([*STOCK, path]), usage([*OURS, path])
        share = f"{ours / max(stock, 0.01):.0%}"
        rows.append([f"`{path.name}`", f"{stock:.2f} s", f"{ours:.2f} s", share, f"{stock_memory:.0f} / {our_memory:.0f} MB"])
    table(["Whole process", "Graphviz", "arrowplace", "Share", "Memory"], rows)


def growth() -> None:
    rows = []
    for nodes in (500, 1500, 5000):
        source = inputs.scattered(nodes)
        seconds, memory = usage([*ROUTING, saved(f"orthogonal{nodes}.gv", source)])
        edges = source.count("->")
        rows.append([nodes, edges, f"{seconds:.2f} s", f"{seconds / edges * 1e3:.2f} ms", f"{memory:.0f} MB"])
    table(["Nodes on a shaken grid", "Edges", "Time", "For each edge", "Memory"], rows)


def compare(paths: list[Path]) -> None:
    beside_stock(paths or [saved("dependencies.gv", inputs.documentation(1, 200))])
    growth()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="graphs to draw; by default a seeded one of 200 nodes")
    compare(parser.parse_args().paths)
