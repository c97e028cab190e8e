"""Random straight-line drawings of the kind in Kido, Masuda and Yamaguchi's experiment."""

import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Sequence

import inputs
from tools import BUILD, DOT, output

# Of nodes and of the circle around an arrowhead: r = R. It is large, so that the hundredths of a
# point that the library allows for rounding do not count.
RADIUS = 1000.0
SHORTEST_EDGE = 6 * RADIUS  # fitted to the paper's overlaps with edges
SIZES = [(60, 84), (80, 112), (100, 120), (100, 140), (100, 160), (100, 180), (100, 200), (120, 168), (140, 196)]


def distance_to_segment(point: complex, a: complex, b: complex) -> float:
    share = ((point - a) / (b - a)).real
    return abs(point - (a + (b - a) * min(max(share, 0), 1)))


@dataclass
class Drawing:
    places: list[complex]
    edges: list[tuple[int, int]]

    @cached_property
    def lines(self) -> list[tuple[complex, complex]]:
        """Each edge from its head to its tail, as the paper measures it."""
        return [(self.places[head], self.places[tail]) for tail, head in self.edges]

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """For each edge, the others that it comes near enough for anything to overlap."""
        circles = [((a + b) / 2, abs(a - b) / 2 + RADIUS) for a, b in self.lines]
        return [
            [g for g, (other, reach) in enumerate(circles) if g != e and abs(centre - other) < radius + reach]
            for e, (centre, radius) in enumerate(circles)
        ]

    def nodes_near(self, e: int) -> list[complex]:
        near = (v for v, place in enumerate(self.places) if distance_to_segment(place, *self.lines[e]) < 2 * RADIUS)
        return [self.places[v] for v in near if v not in self.edges[e]]

    def library(self, slides: Sequence[float] = ()) -> dict[str, Any]:
        """What slide.c says: of the given slides, or else of its own runs."""
        lines = [f"{RADIUS} {len(self.places)} {len(self.edges)}", *(f"{p.real} {p.imag}" for p in self.places)]
        lines += [f"{tail} {head} {slide}" for (tail, head), slide in zip(self.edges, slides or [0] * len(self.edges))]
        return json.loads(output([BUILD / "bench/slide", *["count"] * bool(slides)], "\n".join(lines)))


def random_drawing(seed: int, nodes: int, edge_count: int) -> Drawing:
    """Kamada-Kawai positions, scaled so that the radius is a sixth of the shortest edge."""
    edges = inputs.connected(seed, nodes, edge_count)
    source = "graph { node [shape=point]; " + " ".join(map(str, range(nodes))) + " ".join(f" {a} -- {b}" for a, b in edges) + " }"
    rows = map(str.split, output([DOT, "-Kneato", "-Gmode=KK", "-Tplain"], source).splitlines())
    places = [complex(float(row[2]), float(row[3])) for row in rows if row[0] == "node"]
    scale = SHORTEST_EDGE / min(abs(places[a] - places[b]) for a, b in edges)
    return Drawing([place * scale for place in places], edges)
