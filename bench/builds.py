"""The command as a documentation build uses it, against stock dot."""

import shutil
import subprocess
from pathlib import Path

import inputs
from tools import BUILD, DOT, SCRATCH, Command, megabytes, race, saved, seconds, table

COMMAND = BUILD / "cmd/arrowplace"
# Each set is also drawn this many times over, so that starting counts for little.
REPEATS = 5


def row(name: str, stock: Command, ours: Command) -> list[object]:
    try:
        theirs, taken = race(stock, ours, budget=3)
    except subprocess.CalledProcessError as error:
        if error.cmd is not stock:
            raise
        return [name, "crashes", f"{race(ours)[0] * 1e3:,.1f} ms", "", f"{megabytes(ours):.0f} MB"]
    return [name, f"{theirs * 1e3:,.1f} ms", f"{taken * 1e3:,.1f} ms", f"{taken / theirs:.2f}x", f"{megabytes(ours):.0f} MB"]


def rows_of(name: str, paths: list[Path]) -> list[list[object]]:
    layouts = SCRATCH / "layouts"
    shutil.rmtree(layouts, ignore_errors=True)
    stock: Command = [DOT, "-Tsvg"]
    ours: Command = [COMMAND, "-Tsvg"]
    seconds([*ours, f"--layouts={layouts}", *paths])
    many = paths * REPEATS
    return [
        row(f"{name}, {REPEATS} times over", [*stock, *many], [*ours, *many]),
        row(f"{name}, {REPEATS} times over, `-j1`", [*stock, *many], [*ours, "-j1", *many]),
        row(f"{name}, from unchanged layouts", [*stock, *paths], [*ours, f"--layouts={layouts}", "--locked", *paths]),
    ]


def compare(sets: dict[str, list[Path]]) -> None:
    """Memory is that of the largest process."""
    small = [saved(f"small/{seed}.gv", inputs.documentation(seed, 5 + seed % 20)) for seed in range(100)]
    rows = [row("One small file", [DOT, "-Tsvg", small[0]], [COMMAND, "-Tsvg", small[0]])]
    for name, paths in sets.items():
        rows += rows_of(name, paths)
    table(["`-Tsvg` in one call", "dot", "arrowplace", "Ratio", "Memory"], rows)
    table(["Small files", "Memory"], ([len(small) * times, f"{megabytes([COMMAND, '-Tsvg', *small * times]):.1f} MB"] for times in (1, 10, 50)))
