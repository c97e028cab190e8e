"""arrowplace_readable: what it leaves, what it costs, and how that grows."""

import random
from pathlib import Path
from typing import Callable

from processes import Row, Sets, as_svg, pair
from tools import megabytes, race, report, saved, table

ON = "-Garrowplace_readable=true"
SIZES = (300, 1000, 3000)


def layers(nodes: int) -> str:
    """Ranks of 15 headers, each of which includes three of the next rank. Its curves are a tangle."""
    rng = random.Random(nodes)
    lines = [f"h{i} -> h{(i // 15 + 1) * 15 + k}" for i in range(nodes - 15) for k in rng.sample(range(15), 3)]
    return "digraph { ranksep=0.3; node [shape=box height=0.25]\n" + "\n".join(lines) + "\n}\n"


def mesh(nodes: int) -> str:
    """A grid of wide boxes with some diagonals, which sfdp lays on each other."""
    rng = random.Random(nodes)
    columns = round(nodes**0.5)
    steps = [(i, step) for i in range(nodes) for step in (1, columns, columns + 1) if i + step < nodes]
    lines = [f"service{i} -> service{i + step}" for i, step in steps if (i + 1) % columns and rng.random() < 0.7]
    return "digraph { node [shape=box]\n" + "\n".join(lines) + "\n}\n"


def defects(path: Path, base: str, *flags: str) -> int:
    return len(report([*pair(base, path)[1], *flags])["findings"])


def set_row(name: str, paths: list[Path], base: str) -> Row:
    commands = [[stock, ours, [*ours, ON]] for stock, ours in (as_svg(base, path) for path in paths)]
    times = [race(*each) for each in commands]
    stock, default, readable = map(sum, zip(*times))
    before, after = ([defects(path, base, *flags) for path in paths] for flags in ((), (ON,)))
    clean = [each for each, count in zip(times, before) if count == 0]
    on_clean = f"{sum(each[2] for each in clean) / sum(each[1] for each in clean):.2f}x" if clean else ""
    return [
        name,
        f"{before.count(0)} → {after.count(0)} of {len(paths)}",
        f"{sum(before):,} → {sum(after):,}",
        f"{stock * 1e3:,.0f} ms",
        f"{default / stock:.2f}x",
        f"{readable / stock:.2f}x",
        on_clean,
    ]


def growth_row(make: Callable[[int], str], base: str, nodes: int) -> Row:
    path = saved(f"{make.__name__}{nodes}.gv", make(nodes))
    stock, ours = as_svg(base, path)
    base_time, time = race(stock, [*ours, ON])
    added = megabytes([*ours, ON]) - megabytes(stock)
    left = f"{defects(path, base):,} → {defects(path, base, ON):,}"
    return [f"{make.__name__}, `{base}`", nodes, left, f"{base_time:.2f} s", f"{(time - base_time) * 1e3 / nodes:.2f} ms", f"{added * 1024 / nodes:.0f} kB"]


def compare(sets: Sets, base: str, with_growth: bool) -> None:
    heads = ["Input", "Clean, default → readable", "Defects", "Stock time", "Default", "Readable", "On clean graphs, over default"]
    table(heads, (set_row(name, paths, base) for name, paths in sets.items()))
    if with_growth:
        heads = ["Input", "Nodes", "Defects", "Stock time", "Added time a node", "Added memory a node"]
        table(heads, (growth_row(make, engine, nodes) for make, engine in ((layers, "dot"), (mesh, "sfdp")) for nodes in SIZES))
