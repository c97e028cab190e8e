"""Kido, Masuda and Yamaguchi's Table 1, and a race with their mixed integer program."""

from statistics import fmean
from typing import Any, Iterator

import circles
import mip
from drawings import RADIUS, SIZES, random_drawing
from sliders import Model
from tools import table

GRAPHS = 100  # of each size, for the table
RACES = 5  # of each size, for the race
SOLVERS = ("lp_solve", "CBC")


def table_one() -> None:
    runs: list[dict[str, Any]] = []

    def rows() -> Iterator[list[object]]:
        for size in SIZES:
            drawings = [random_drawing(seed, *size) for seed in range(GRAPHS)]
            results = [drawing.library() for drawing in drawings]
            runs.extend(results)
            ways = [
                [result["start"] for result in results],
                [drawing.library(circles.slides(drawing))["start"] for drawing in drawings],
                [result["both"] for result in results],
            ]
            yield [*size, *(" / ".join(f"{fmean(r[kind] for r in way):.2f}" for way in ways) for kind in ("node", "edge", "arrow"))]

    print("Each cell: at the tip / circle model / arrowplace.\n")
    table(["Nodes", "Edges", "On nodes", "On edges", "On arrowheads"], rows())
    table(
        ["Preprocessing", "Mean time", "Arrowheads left to search", "Drawings proven"],
        (
            [
                way.capitalize(),
                f"{fmean(run[way]['seconds'] for run in runs) * 1e3:.2f} ms",
                f"{fmean(run[way]['searched'] for run in runs):.1f}",
                f"{sum(run[way]['proven'] for run in runs)} of {len(runs)}",
            ]
            for way in ("both", "narrowing", "splitting", "neither")
        ),
    )


def solve(model: Model, solver: str) -> tuple[tuple[float, float] | None, float]:
    """The cost and slide, or None if the solver gave up; and the solver's own time."""
    cost = slide = seconds = 0.0
    for members in model.components():
        if len(members) == 1:
            places = model.cheapest(members[0])
            cost += model.cost_at(members[0], places[0])
        else:
            program = model.program(members)
            places, taken = mip.solve(solver, program)
            seconds += taken
            if not places:
                return None, seconds
            cost += sum(weight * round(value) for weight, value in list(zip(program.costs, places))[len(members) :])
        slide += sum(map(model.slide, members, places))
    return (cost, slide), seconds


def race() -> None:
    def rows() -> Iterator[list[object]]:
        for size in SIZES:
            drawings = [random_drawing(seed, *size) for seed in range(RACES)]
            ours = [drawing.library()["both"] for drawing in drawings]
            models = [Model(drawing) for drawing in drawings]
            own_time = fmean(run["seconds"] for run in ours)
            cells, times = [], []
            for solver in SOLVERS:
                results = [solve(model, solver) for model in models]
                finished = [(run, optimum) for run, (optimum, _) in zip(ours, results) if optimum]
                equal = sum(run["cost"] == cost and abs(run["slide"] - slide) < RADIUS / 100 for run, (cost, slide) in finished)
                times.append(fmean(seconds for _, seconds in results))
                cells += [f"{times[-1] * 1e3:,.0f} ms", f"{equal} of {len(finished)}"]
            yield [*size, f"{own_time * 1e3:.2f} ms", *cells, f"{min(times) / own_time:,.0f}x"]

    table(["Nodes", "Edges", "arrowplace", "lp_solve", "Equal optima", "CBC", "Equal optima", "Lead"], rows())
