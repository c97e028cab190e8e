"""Whole runs of dot, with the plugin and without."""

from pathlib import Path
from typing import Any, Iterator

import inputs
from tools import BUILD, DOT, Command, megabytes, race, report, saved, seconds, table

Sets = dict[str, list[Path]]
Row = list[object]


def pair(base: str, path: Path) -> tuple[Command, Command]:
    """The stock command and ours."""
    return [DOT, f"-K{base}", path], [DOT, "-Karrowplace", f"-Garrowplace_base={base}", path]


def as_svg(base: str, path: Path) -> list[Command]:
    return [[*command, "-Tsvg"] for command in pair(base, path)]


def arrow_cost(counts: dict[str, int]) -> int:
    return counts["arrow_edge"] + 3 * counts["arrow_node"] + 2 * counts["arrow_arrow"]


def label_hits(counts: dict[str, int]) -> int:
    return sum(count for kind, count in counts.items() if kind.startswith("label"))


def bad_routes(result: dict[str, Any], when: str) -> int:
    """A drawing that Graphviz did not route counts for nothing before."""
    return sum(result[key][when] or 0 for key in ("false_routes", "unclear_routes"))


def set_row(name: str, paths: list[Path], base: str) -> Row:
    stock, ours = map(sum, zip(*(race(*as_svg(base, path)) for path in paths)))
    memory = max(b / a for a, b in (map(megabytes, as_svg(base, path)) for path in paths))
    reports: list[dict[str, Any]] = [report(pair(base, path)[1]) for path in paths]
    changes = [
        " → ".join(f"{sum(count(r[when]) for r in reports):,}" for when in ("before", "after"))
        for count in (arrow_cost, label_hits)
    ]
    changes.append(" → ".join(f"{sum(r['misread'][when] for r in reports):,}" for when in ("before", "after")))
    changes.append(" → ".join(f"{sum(bad_routes(r, when) for r in reports):,}" for when in ("before", "after")))
    cost, bound, proven, components = (
        round(sum(r["arrows"][key] for r in reports)) for key in ("cost", "bound", "cost_proven", "components")
    )
    return [name, f"{stock * 1e3:,.0f} ms", f"{ours / stock:.2f}x", f"{memory:.2f}x", *changes, cost - bound, f"{proven} of {components}"]


def files(sets: Sets, base: str) -> None:
    heads = ["Input", "Stock time", "Time", "Memory", "Arrow cost", "Label hits", "Misread", "Bad routes", "Gap to bound", "Cost proven"]
    table(heads, (set_row(name, paths, base) for name, paths in sets.items()))


def fans() -> None:
    files({f"{edges:,} edges into one node": [saved(f"fan{edges}.gv", inputs.fan(edges))] for edges in (200, 2000)}, "dot")


def scaling() -> None:
    def rows() -> Iterator[Row]:
        last: list[float] = []
        for edges in (1_000, 10_000, 100_000):
            path = saved("laid-out.gv", inputs.laid_out(edges))
            commands = [[*command, "-Garrowplace_ends=spread"] for command in as_svg("nop2", path)]
            stock, ours = race(*commands)
            now = [ours, megabytes(commands[1])]
            steps = [f"{a / b:.1f}x" for a, b in zip(now, last)] or ["", ""]
            yield [edges, f"{stock * 1e3:,.0f} ms", f"{ours * 1e3:,.0f} ms", steps[0], f"{now[1]:.0f} MB", steps[1]]
            last = now

    table(["Edges", "Stock time", "Time", "Step", "Memory", "Step"], rows())


def batch() -> None:
    paths = [saved(f"batch/{seed}.gv", inputs.documentation(seed, 5 + seed % 20)) for seed in range(1000)]
    programs = {"`dot`": [DOT], "`dot -Karrowplace`": [DOT, "-Karrowplace"], "`arrowplace`": [BUILD / "cmd/arrowplace"]}
    calls = [[*program, "-Tsvg", "-O"] for program in programs.values()]

    def from_clean(command: Command) -> float:
        """Overwriting a file can be slower than creating it, which would favour the first run."""
        for picture in paths[0].parent.glob("*.svg"):
            picture.unlink()
        return seconds(command)

    times = race(*([*call, *paths] for call in calls), measure=from_clean, budget=90)
    rows = []
    for name, call, taken in zip(programs, calls, times):
        few, many = megabytes([*call, *paths[:100]]), megabytes([*call, *paths])
        rows.append([name, f"{taken:.2f} s", f"{taken / times[0]:.2f}x", f"{few:.1f} MB", f"{many - few:+.1f} MB"])
    table(["`-Tsvg -O` on 1,000 files", "Time", "Ratio", "Memory for 100", "For 1,000"], rows)
