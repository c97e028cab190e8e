"""Measures of a drawing, from -Tjson alone."""

import bisect
import itertools
import statistics
from typing import Any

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


def cuts(line: Segment, centre: complex, half: complex) -> bool:
    """Whether the segment meets the box, by the three axes that could part them."""
    middle, arm = (line[0] + line[1]) / 2 - centre, (line[1] - line[0]) / 2
    return (
        abs(middle.real) < half.real + abs(arm.real)
        and abs(middle.imag) < half.imag + abs(arm.imag)
        and abs((middle * arm.conjugate()).imag) < half.real * abs(arm.imag) + half.imag * abs(arm.real)
    )


def through_boxes(graph: dict[str, Any]) -> int:
    """Pairs of an edge and another node, whose box it enters by more than a point."""
    at = centres(graph)
    halves = {n["_gvid"]: complex(float(n["width"]), float(n["height"])) * 36 - (1 + 1j) for n in graph["objects"] if "pos" in n}
    edges = [({edge["tail"], edge["head"]}, chords(edge)) for edge in graph["edges"]]
    return sum(
        node not in ends and any(cuts(line, at[node], half) for line in lines)
        for ends, lines in edges
        for node, half in halves.items()
    )
