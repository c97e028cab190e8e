"""Runs the benchmarks, and prints their tables in Markdown. See docs/performance.md."""

import argparse
from pathlib import Path
from typing import Callable

import builds
import heaps
import inputs
import mending
import orthogonal
import paper
import processes
import readable
import relaxing
import routing
import stock_routers
from tools import BUILD, output, saved


def own_sets() -> processes.Sets:
    return {
        name: [saved(f"{name}/{seed}.gv", inputs.documentation(seed, 10 * seed, name == "labelled")) for seed in range(1, 9)]
        for name in ("dependencies", "labelled")
    }


def given_sets(paths: list[Path]) -> processes.Sets:
    """A folder's .gv files are summed; a file stands alone."""
    return {f"`{path.name}`": sorted(path.glob("*.gv")) if path.is_dir() else [path] for path in paths}


def main() -> None:
    parts: dict[str, Callable[[], object]] = {
        "files": lambda: processes.files(sets, options.base),
        "relax": lambda: relaxing.compare([path for paths in sets.values() for path in paths]),
        "readable": lambda: readable.compare(sets, options.base, with_growth=not options.paths),
        "builds": lambda: builds.compare(sets),
        "splines": stock_routers.main,
        "routing": routing.compare,
        "mending": mending.main,
        "orthogonal": lambda: orthogonal.compare([path for path in options.paths if path.is_file()]),
        "heaps": lambda: heaps.compare(list(heaps.HEAPS)),
        "fans": processes.fans,
        "scaling": processes.scaling,
        "batch": processes.batch,
        "growth": lambda: print(output([BUILD / "bench/growth"])),
        "points": lambda: print(output([BUILD / "bench/points"])),
        "table1": paper.table_one,
        "race": paper.race,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="files or folders, for the parts files, builds, readable, relax and orthogonal")
    parser.add_argument("--only", nargs="*", choices=parts, help="by default all, or with paths just files")
    parser.add_argument("--base", default="dot", help="the engine for the parts files and readable")
    options = parser.parse_args()
    sets = given_sets(options.paths) or own_sets()
    for name in (name for name, paths in sets.items() if not paths or not paths[0].exists()):
        parser.error(f"{name} is neither a file nor a folder of .gv files")
    for name in options.only or (["files"] if options.paths else parts):
        print(f"## {name}\n", flush=True)
        parts[name]()


if __name__ == "__main__":
    main()
