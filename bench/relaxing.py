"""arrowplace_relax beside neato's own ways to remove overlaps, judged from -Tjson alone."""

import itertools
import json
from pathlib import Path
from typing import Any

from tools import DOT, output, race, table

WAYS = {
    "`neato`": ["-Kneato"],
    "`-Goverlap=prism`": ["-Kneato", "-Goverlap=prism"],
    "`-Goverlap=voronoi`": ["-Kneato", "-Goverlap=voronoi"],
    "`arrowplace_relax=true`": ["-Karrowplace", "-Garrowplace_base=neato", "-Garrowplace_relax=true"],
}
Segment = tuple[complex, complex]


def overlaps(graph: dict[str, Any]) -> int:
    """Pairs of nodes whose boxes overlap by more than half a point."""
    boxes = [
        (*map(float, node["pos"].split(",")), 36 * float(node["width"]), 36 * float(node["height"]))
        for node in graph["objects"]
        if "pos" in node
    ]
    return sum(
        min(a[2] + b[2] - abs(a[0] - b[0]), a[3] + b[3] - abs(a[1] - b[1])) > 0.5 for a, b in itertools.combinations(boxes, 2)
    )


def chords(edge: dict[str, Any]) -> list[Segment]:
    found = []
    for curve in (operation["points"] for operation in edge.get("_draw_", []) if operation["op"] == "b"):
        points = [complex(*point) for point in curve]
        for a, b, c, d in zip(points[::3], points[1::3], points[2::3], points[3::3]):
            found += itertools.pairwise([a, (a + 3 * b + 3 * c + d) / 8, d])
    return found


def parts(line: Segment, ends: Segment) -> bool:
    first, second = (((end - line[0]) * (line[1] - line[0]).conjugate()).imag for end in ends)
    return first * second < 0


def crossings(graph: dict[str, Any]) -> int:
    """Pairs of edges that cross and share no node."""
    edges = [({edge["tail"], edge["head"]}, chords(edge)) for edge in graph.get("edges", [])]
    return sum(
        ends.isdisjoint(other_ends) and any(parts(a, b) and parts(b, a) for a in one for b in other)
        for (ends, one), (other_ends, other) in itertools.combinations(edges, 2)
    )


def area(graph: dict[str, Any]) -> float:
    left, bottom, right, top = map(float, graph["bb"].split(","))
    return (right - left) * (top - bottom)


def compare(paths: list[Path]) -> None:
    times = map(sum, zip(*(race(*([DOT, *flags, "-Tsvg", path] for flags in WAYS.values())) for path in paths)))
    rows = []
    for (name, flags), taken in zip(WAYS.items(), times):
        # Arrowheads stay at the ends, so that lines stop at the same places in all four.
        graphs = [json.loads(output([DOT, *flags, "-Garrowplace_arrows=off", "-Tjson", path])) for path in paths]
        size = sum(map(area, graphs)) / 1e6
        rows.append([name, sum(map(overlaps, graphs)), f"{size:.2f}", sum(map(crossings, graphs)), f"{taken * 1e3:,.0f} ms"])
    table([f"{len(paths)} graphs", "Node overlaps", "Area, million pt²", "Crossings", "Time"], rows)
