"""Our router beside neato's, on the same positions."""

import json
import time

import inputs
from figures import crossings, through_boxes
from tools import DOT, output, race, saved, table

NEATO = [DOT, "-Kneato", "-n2", "-Gsplines=true", "-Tjson"]
OURS = [DOT, "-Karrowplace", "-Garrowplace_base=keep", "-Gsplines=true", "-Tjson"]


def spread_by_prism(nodes: int) -> str:
    """Positions with no routes. The gap between nodes leaves neato's router a way through."""
    laid_out = json.loads(output([DOT, "-Ksfdp", "-Goverlap=prism", "-Gsep=+12", "-Tjson0"], inputs.services(nodes)))
    places = "".join(f'{node["name"]} [pos="{node["pos"]}"]\n' for node in laid_out["objects"])
    return inputs.services(nodes).replace("}", places + "}")


def faults(drawn: str) -> list[int]:
    graph = json.loads(drawn)
    return [crossings(graph), through_boxes(graph)]


def compare() -> None:
    rows = []
    for name, source in (("A shaken grid", inputs.scattered), ("sfdp and prism", spread_by_prism)):
        small, large = (saved(f"routing{nodes}.gv", source(nodes)) for nodes in (500, 5000))
        begun = time.perf_counter()
        by_neato = output([*NEATO, small])  # once, as it takes a minute or more
        neato = time.perf_counter() - begun
        ours, ours_large = race([*OURS, small], [*OURS, large])
        # Arrowheads stay at the ends, so that lines stop at the same places in both drawings.
        counts = zip(faults(by_neato), faults(output([*OURS, "-Garrowplace_arrows=off", small])))
        times = [f"{neato:.0f} s / {ours * 1e3:,.0f} ms", f"{neato / ours:,.0f}x", f"{ours_large * 1e3:,.0f} ms"]
        rows.append([name, *(f"{a:,} / {b:,}" for a, b in counts), *times, f"{ours_large / ours:.1f}x"])
    table(["500 nodes: neato / ours", "Crossings", "Edges through nodes", "Time", "Lead", "5,000 nodes", "Growth"], rows)
