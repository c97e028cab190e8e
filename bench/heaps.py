"""Heaps: thousands of things in one spot, which defeat any spatial index.

Each must be drawn, or a stage clearly refused, within 3 seconds more than stock Graphviz needs to
read and render it, and in 4 GB. Times are CPU seconds. The exit status is 1 if a heap misses that.
"""

import argparse
import cmath
import re
import resource
import subprocess
import sys
from typing import Callable, Iterator, NamedTuple

from tools import DOT, Command, saved, table

ALLOWED_SECONDS = 3
MEMORY_CAP = 4 << 30
TIME_CAP = 40  # CPU seconds, after which a run is stopped


def graph(*statements: str) -> str:
    return "digraph {\n" + "\n".join(statements) + "\n}\n"


def labels_on_a_point(count: int) -> str:
    return graph("node [shape=point]", *(f'n{i} [pos="0,0" xlabel="label {i}"]' for i in range(count)))


def nodes_on_a_point(count: int) -> str:
    return graph('node [pos="0,0"]', *(f"n{i} -> n{i + 1}" for i in range(count - 1)))


def parallel_edges(count: int) -> str:
    return graph('a [pos="0,200"]; b [pos="0,0"]', *(f'a -> b [label="edge {i}"]' for i in range(count)))


def loops(count: int) -> str:
    return graph('a [pos="0,0"]', *(f'a -> a [label="loop {i}"]' for i in range(count)))


def hub(count: int, radius: float) -> str:
    rim = (cmath.rect(radius, cmath.tau * i / count) for i in range(count))
    spokes = (f'n{i} [pos="{p.real:.1f},{p.imag:.1f}"]; n{i} -> hub' for i, p in enumerate(rim))
    return graph('hub [pos="0,0"]; node [shape=point]', *spokes)


class Heap(NamedTuple):
    title: str
    source: Callable[[], str]
    base: str = "keep"
    flags: tuple[str, ...] = ()


HEAPS = {
    "labels": Heap("5,000 labels on one point", lambda: labels_on_a_point(5000)),
    "parallel": Heap("2,000 parallel labelled edges", lambda: parallel_edges(2000), "dot"),
    "parallel-kept": Heap("The same, base `keep`", lambda: parallel_edges(2000)),
    "loops": Heap("1,000 labelled loops", lambda: loops(1000), "dot"),
    "hub": Heap("A hub of 20,000 edges, base `keep`", lambda: hub(20_000, 20_000)),
    "hub-tight": Heap("The same, with the nodes in a heap", lambda: hub(20_000, 300)),
    "hub-spread": Heap("The first hub, with ends spread", lambda: hub(20_000, 20_000), flags=("-Garrowplace_ends=spread",)),
    "hub-ortho": Heap("A hub of 2,000 orthogonal edges", lambda: hub(2000, 2000), flags=("-Gsplines=ortho",)),
    "nodes": Heap("5,000 nodes on one point, relaxed", lambda: nodes_on_a_point(5000), flags=("-Garrowplace_relax=true",)),
}


class Run(NamedTuple):
    seconds: float
    done: subprocess.CompletedProcess[str]


def cap_resources() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    resource.setrlimit(resource.RLIMIT_CPU, (TIME_CAP, TIME_CAP))


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(command: Command) -> Run:
    begun = cpu_seconds()
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", preexec_fn=cap_resources)
    return Run(cpu_seconds() - begun, done)


def outcome(source: str, stock: Run, ours: Run) -> tuple[str, bool]:
    """What came of our run, and whether that will do."""
    if ours.done.returncode != 0:
        return f"ended with {ours.done.returncode}", False
    picture = ours.done.stdout
    if picture.count('class="edge"') < source.count("->") or picture.count("<text") < source.count("label="):
        return "something is lost", False
    refused = re.findall(r"arrowplace: .*?: (skipped .*)", ours.done.stderr)
    return "; ".join(refused) or "drawn", ours.seconds <= stock.seconds + ALLOWED_SECONDS


def run_both(heap: Heap, source: str) -> tuple[Run, Run]:
    """Stock's run, and ours. Under `keep`, stock renders our result, so that it has nothing to place."""
    path, result = saved("heap.gv", source), saved("result.gv", "")
    ours = timed([DOT, "-Karrowplace", f"-Garrowplace_base={heap.base}", *heap.flags, path, "-Tdot", f"-o{result}", "-Tsvg"])
    stock: Command = ["-Kneato", "-n2", result] if heap.base == "keep" else [f"-K{heap.base}", path]
    return timed([DOT, *stock, "-Tsvg"]), ours


def compare(names: list[str]) -> bool:
    """Prints a table, and returns whether every heap met the target."""
    met: list[bool] = []

    def rows() -> Iterator[list[object]]:
        for heap in (HEAPS[name] for name in names):
            source = heap.source()
            stock, ours = run_both(heap, source)
            result, good = outcome(source, stock, ours)
            met.append(good)
            yield [heap.title, f"{stock.seconds:.1f} s", f"{ours.seconds:.1f} s", result, "yes" if good else "no"]

    table(["Heap", "Stock", "Ours", "Result", f"Within {ALLOWED_SECONDS} s more"], rows())
    return all(met)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=HEAPS, default=list(HEAPS), help="by default all")
    parser.add_argument("--source", choices=HEAPS, help="print this heap's graph instead, for a profiler")
    options = parser.parse_args()
    if options.source:
        print(HEAPS[options.source].source(), end="")
    elif not compare(options.only):
        sys.exit(1)


if __name__ == "__main__":
    main()
