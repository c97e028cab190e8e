"""The discrete circle model of Binucci, Chimani, Didimo, Liotta and Montecchiani, "Placing Arrows
in Directed Graph Drawings", as Kido, Masuda and Yamaguchi describe it; solved by CBC."""

import itertools

from drawings import RADIUS, Drawing, distance_to_segment
from mip import Program, solve


def candidates(drawing: Drawing, e: int) -> dict[int, complex]:
    """The circles at r + i R from the head that meet no node and no other edge; else the first."""
    head, tail = drawing.lines[e]
    step = RADIUS * (tail - head) / abs(tail - head)
    nodes = drawing.nodes_near(e)
    circles = {i: head + (1 + i) * step for i in range(1, int(abs(tail - head) / RADIUS) - 2)}
    free = {
        i: centre
        for i, centre in circles.items()
        if all(abs(centre - node) >= 2 * RADIUS for node in nodes)
        and all(distance_to_segment(centre, *drawing.lines[g]) >= RADIUS for g in drawing.neighbours[e])
    }
    return free or {1: circles[1]}


def slides(drawing: Drawing) -> list[float]:
    """The fewest overlapping circles, and then the least distance."""
    circles = [candidates(drawing, e) for e in range(len(drawing.edges))]
    overlap = 1 + sum(map(max, circles))
    program = Program()
    chosen = [{i: program.variable(i) for i in own} for own in circles]
    for e, own in enumerate(circles):
        program.at_most(dict.fromkeys(chosen[e].values(), -1), -1)
        for g in (g for g in drawing.neighbours[e] if g < e):
            for i, k in itertools.product(own, circles[g]):
                if abs(own[i] - circles[g][k]) < 2 * RADIUS:
                    program.at_most({chosen[e][i]: 1, chosen[g][k]: 1, program.variable(overlap): -1}, 1)
    values, _ = solve("CBC", program)
    assert values, "CBC did not solve the circle model"
    return [RADIUS * (next(i for i, variable in own.items() if values[variable] > 0.5) - 1) for own in chosen]
