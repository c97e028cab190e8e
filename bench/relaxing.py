"""arrowplace_relax beside Graphviz's own ways to remove overlaps."""

import json
from pathlib import Path
from typing import Any

from figures import area, crossings, median_edge, overlaps
from inputs import services
from tools import DOT, output, race, saved, table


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
    path = saved("large.gv", services(nodes))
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
