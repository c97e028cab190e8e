"""arrowplace_relax beside Graphviz's own ways to remove overlaps, judged from -Tjson alone."""

import bisect
import itertools
import json
import statistics
from pathlib import Path
from typing import Any

from inputs import connected
from tools import DOT, output, race, saved, table

Segment = tuple[complex, complex]


def centres(graph: dict[str, Any]) -> dict[int, complex]:
    return {node["_gvid"]: complex(*map(float, node["pos"].split(","))) for node in graph["objects"] if "pos" in node}


def overlaps(graph: dict[str, Any]) -> int:
    """Pairs of nodes whose boxes overlap by more than half a point."""
    at = centres(graph)
    nodes = [node for node in graph["objects"] if "pos" in node]
    halves = [(at[node["_gvid"]], 36 * float(node["width"]), 36 * float(node["height"])) for node in nodes]
    boxes = sorted((p.real - w, p.real + w, p.imag - h, p.imag + h) for p, w, h in halves)
    return sum(
        min(a[1] - b[0], b[1] - a[0], a[3] - b[2], b[3] - a[2]) > 0.5
        for i, a in enumerate(boxes)
        for b in boxes[i + 1 : bisect.bisect(boxes, (a[1],))]
    )


def median_edge(graph: dict[str, Any]) -> float:
    at = centres(graph)
    return statistics.median(abs(at[edge["tail"]] - at[edge["head"]]) for edge in graph["edges"])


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


def ways(base: str, *methods: str) -> dict[str, list[str]]:
    return {
        f"`{base}`": [f"-K{base}"],
        **{f"`-Goverlap={method}`": [f"-K{base}", f"-Goverlap={method}"] for method in methods},
        **{
            f"`arrowplace_relax={value}`": ["-Karrowplace", f"-Garrowplace_base={base}", f"-Garrowplace_relax={value}"]
            for value in ("true", "0.8")
        },
    }


def drawn(path: Path, flags: list[str]) -> dict[str, Any]:
    """Arrowheads stay at the ends, so that lines stop at the same places in every drawing."""
    return json.loads(output([DOT, *flags, "-Garrowplace_arrows=off", "-Tjson", path]))


def compare_crowded(paths: list[Path]) -> None:
    flags_of = ways("neato", "prism", "voronoi")
    times = map(sum, zip(*(race(*([DOT, *flags, "-Tsvg", path] for flags in flags_of.values())) for path in paths)))
    rows = []
    for (name, flags), taken in zip(flags_of.items(), times):
        graphs = [drawn(path, flags) for path in paths]
        size = sum(map(area, graphs)) / 1e6
        rows.append([name, sum(map(overlaps, graphs)), f"{size:.2f}", sum(map(crossings, graphs)), f"{taken * 1e3:,.0f} ms"])
    table([f"{len(paths)} graphs", "Node overlaps", "Area, million pt²", "Crossings", "Time"], rows)


def compare_large(nodes: int = 5000) -> None:
    lines = [f'n{i} [label="{"service"[: 4 + i % 4]}-{i}"]' for i in range(nodes)]
    lines += [f"n{tail} -> n{head}" for tail, head in connected(1, nodes, nodes * 11 // 10)]
    path = saved("large.gv", "digraph { node [shape=box]\n" + "\n".join(lines) + "\n}\n")
    flags_of = ways("sfdp", "prism")
    rows = []
    for (name, flags), taken in zip(flags_of.items(), race(*([DOT, *flags, "-Tsvg", path] for flags in flags_of.values()))):
        graph = drawn(path, flags)
        rows.append([name, overlaps(graph), f"{area(graph) / 1e6:.1f}", f"{median_edge(graph):.0f} pt", f"{taken:.1f} s"])
    table([f"{nodes:,} nodes", "Node overlaps", "Area, million pt²", "Median edge", "Time"], rows)


def compare(paths: list[Path]) -> None:
    if paths:
        compare_crowded(paths)
    compare_large()
