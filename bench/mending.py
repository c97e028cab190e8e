#!/usr/bin/env python3
"""What finding and mending bad routes costs, in whole processes that each draw many small graphs."""

from pathlib import Path

import inputs
from tools import DOT, race, report, saved, table

GRAPHS = 300


def defects(path: Path, when: str) -> int:
    counts = report([DOT, "-Karrowplace", path])
    return counts["false_routes"][when] + counts["unclear_routes"][when]


def main() -> None:
    paths = [saved(f"mending/{seed}.gv", inputs.documentation(seed, 5 + seed % 20)) for seed in range(GRAPHS)]
    before = {path: defects(path, "before") for path in paths}
    rows = []
    for name, group in (("No defect", [p for p in paths if not before[p]]), ("Defects", [p for p in paths if before[p]])):
        flags = [[], ["-Karrowplace", "-Garrowplace_route=keep"], ["-Karrowplace"]]
        stock, keep, auto = race(*([DOT, "-Tsvg", *each, *group] for each in flags), budget=20)
        found = sum(before[path] for path in group)
        left = sum(defects(path, "after") for path in group)
        rows.append([name, len(group), f"{found} to {left}", f"{stock * 1e3:.0f} ms", f"{keep / stock:.2f}x", f"{auto / stock:.2f}x"])
    table(["Routes", "Graphs", "False or unclear", "Stock time", "`keep`", "`auto`"], rows)


if __name__ == "__main__":
    main()
