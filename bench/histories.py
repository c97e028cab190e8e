"""Builds from a stored layout against fresh ones, over folders of versions 00.gv, 01.gv and so on.

Each version is drawn as SVG by arrowplace, afresh and from the layout of the version before. Times
are the least CPU seconds of several runs, summed over the versions. The exit status is 1 if a
folder's builds from stored layouts take more than 1.5 times as long.
"""

import argparse
import resource
import sys
from pathlib import Path

from tools import DOT, SCRATCH, Command, output, race, seconds, table

ALLOWED_RATIO = 1.5
EXAMPLE = Path(__file__).resolve().parents[1] / "examples" / "history"


def cpu_seconds(command: Command) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds(command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def play(folder: Path) -> list[list[float]]:
    """For each version but the first, the time of a fresh build and of one from the stored layout."""
    times = []
    earlier: list[str] = []
    for source in sorted(folder.glob("*.gv")):
        fresh = [DOT, "-Karrowplace", source]
        if earlier:
            times.append(race([*fresh, "-Tsvg"], [*fresh, *earlier, "-Tsvg"], measure=cpu_seconds))
        output([*fresh, *earlier, "-Tdot", "-o", SCRATCH / source.name])
        earlier = [f"-Garrowplace_from={SCRATCH / source.name}"]
    return times


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, default=[EXAMPLE])
    rows, worst = [], 0.0
    for folder in parser.parse_args().folders:
        times = play(folder)
        if not times:
            sys.exit(f"bench: {folder} holds fewer than two versions")
        fresh, stored = map(sum, zip(*times))
        worst = max(worst, stored / fresh)
        rows.append((folder.name, len(times), f"{1000 * fresh:.0f} ms", f"{1000 * stored:.0f} ms", f"{stored / fresh:.2f}",
                     f"{max(b / a for a, b in times):.2f}"))
    table(("History", "Edits", "Fresh", "From the stored layout", "Ratio", "Worst edit"), rows)
    return int(worst > ALLOWED_RATIO)


if __name__ == "__main__":
    sys.exit(main())
