"""Kido, Masuda and Yamaguchi's own method: their preprocessing, and their equations 3 to 9.

It shares no code with the library. An arrowhead's place k runs from 0 at the head to 1 at the tail.
"""

import cmath
from typing import Iterable, Iterator

from drawings import RADIUS, Drawing
from mip import Program

ON_EDGE, ON_NODE, ON_ARROW = 1, 3, 2  # W1, W2, W3
RHO = 1e-6
CIRCLE = [RADIUS * cmath.exp(2j * cmath.pi * k / 32) for k in range(32)]

Shape = tuple[list[complex], complex]  # corners, counter-clockwise, at k = 0; and their move per unit of k
Theta = tuple[float, float, float]  # c, a, b: two shapes overlap where each c + a k + b k' is above 0
Interval = tuple[float, float]


def thetas(one: Shape, other: Shape) -> list[Theta]:
    def inner_sides(own: Shape, far: Shape) -> Iterator[Theta]:
        for p, q in zip(own[0], own[0][1:] + own[0][:1]):
            turn = abs(q - p) / (q - p) / RADIUS
            yield max(((corner - p) * turn).imag for corner in far[0]), -(own[1] * turn).imag, (far[1] * turn).imag

    return [*inner_sides(one, other), *((c, b, a) for c, a, b in inner_sides(other, one))]


def reach(sides: list[Theta], own: Interval, other: Interval) -> Interval | None:
    """The open interval of k at which some k' in `other` overlaps, if it meets `own`."""
    rising = [side for side in sides if side[2] > 1e-12]
    falling = [side for side in sides if side[2] < -1e-12]
    bounds = [(c + max(b * other[0], b * other[1]), a) for c, a, b in sides]
    bounds += [(c / b - d / f, a / b - e / f) for c, a, b in rising for d, e, f in falling]
    low = max((-c / a for c, a in bounds if a > 1e-12), default=-1)
    high = min((-c / a for c, a in bounds if a < -1e-12), default=2)
    apart = any(c <= 0 for c, a in bounds if abs(a) <= 1e-12)
    return None if apart or low >= min(high, own[1]) or high <= own[0] else (low, high)


class Model:
    def __init__(self, drawing: Drawing) -> None:
        self.lengths = [abs(tail - head) for head, tail in drawing.lines]
        self.ranges = [(2 * RADIUS / length, 1 - 2 * RADIUS / length) for length in self.lengths]
        self.ends = [end for _, end in self.ranges]
        arrows = [
            ([head + RADIUS * (head - tail) / abs(head - tail) * cmath.exp(2j * cmath.pi * k / 3) for k in range(3)], tail - head)
            for head, tail in drawing.lines
        ]
        self.fixed: list[list[tuple[Interval, int]]] = []
        self.rivals: list[dict[int, list[Theta]]] = []
        for e, arrow in enumerate(arrows):
            things = [(list(drawing.lines[g]), ON_EDGE) for g in drawing.neighbours[e]]
            things += [([node + corner for corner in CIRCLE], ON_NODE) for node in drawing.nodes_near(e)]
            met = ((reach(thetas(arrow, (corners, 0)), self.ranges[e], (0, 0)), weight) for corners, weight in things)
            self.fixed.append([(interval, weight) for interval, weight in met if interval])
            self.rivals.append({g: thetas(arrow, arrows[g]) for g in drawing.neighbours[e]})
        self.narrow()

    def cost_at(self, e: int, k: float) -> int:
        return sum(weight for (low, high), weight in self.fixed[e] if low < k < high)

    def conflicts(self, e: int) -> dict[int, Interval]:
        found = {g: reach(sides, self.ranges[e], self.ranges[g]) for g, sides in self.rivals[e].items()}
        self.rivals[e] = {g: sides for g, sides in self.rivals[e].items() if found[g]}  # ranges only shrink
        return {g: interval for g, interval in found.items() if interval}

    def cheapest(self, e: int, more: Iterable[Interval] = ()) -> list[float]:
        """In order, the places of least cost at which something ends."""
        first, last = self.ranges[e]
        places = sorted({first, *(high for _, high in [*more, *(i for i, _ in self.fixed[e])] if first < high <= last)})
        low = min(self.cost_at(e, k) for k in places)
        return [k for k in places if self.cost_at(e, k) == low]

    def narrow(self) -> None:
        """The paper's renewK, until nothing changes."""
        waiting = set(range(len(self.ranges)))
        while waiting:
            e = waiting.pop()
            conflicts = self.conflicts(e)
            safe = (k for k in self.cheapest(e, conflicts.values()) if not any(a < k < b for a, b in conflicts.values()))
            last = next(safe, 1)
            if last < self.ranges[e][1]:
                self.ranges[e] = (self.ranges[e][0], last)
                waiting.update(conflicts)

    def components(self) -> list[list[int]]:
        group = {e: [e] for e in range(len(self.ranges))}
        for e in range(len(self.ranges)):
            for g in self.conflicts(e):
                if group[e] is not group[g]:
                    merged = group[e] + group[g]
                    group.update(dict.fromkeys(merged, merged))
        return [members for e, members in group.items() if members[0] == e]

    def program(self, members: list[int]) -> Program:
        """The first variables are the members' places."""
        program, total = Program(), sum(self.lengths)
        k = {}
        for e in members:
            first, last = self.ranges[e]
            k[e] = program.variable(self.lengths[e] / total, (first, min(last + RHO, self.ends[e])))  # 9
        for e in members:
            for (low, high), weight in (thing for thing in self.fixed[e] if thing[0][0] < self.ranges[e][1]):  # 5 and 6
                after, before = program.variable(), program.variable()
                program.at_most({k[e]: 1, after: -1}, max(low, 0))
                program.at_most({k[e]: -1, before: -1}, -min(high, 1))
                program.at_most({after: 1, before: 1, program.variable(weight): -1}, 1)
            for g in (g for g in self.conflicts(e) if g < e):  # 7 and 8
                inner = [program.variable() for _ in range(6)]
                for f, (c, a, b) in zip(inner, self.rivals[e][g]):
                    program.at_most({k[e]: a, k[g]: b, f: -(abs(a) + abs(b) + abs(c))}, -c)
                program.at_most({**dict.fromkeys(inner, 1), program.variable(ON_ARROW): -1}, 5)
        return program

    def slide(self, e: int, k: float) -> float:
        return (k - self.ranges[e][0]) * self.lengths[e]
