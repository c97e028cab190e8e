"""Running and measuring programs, and printing tables. "make bench" says where the programs are."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Iterable, Sequence

BUILD = Path(os.environ.get("BUILD", Path(__file__).resolve().parents[1] / "build"))
DOT = os.environ.get("DOT", "dot")
os.environ.setdefault("GVBINDIR", str(BUILD / "plugins"))

Command = Sequence[str | Path]
_scratch = tempfile.TemporaryDirectory()
SCRATCH = Path(_scratch.name)


def need(program: str, package: str) -> str:
    return shutil.which(program) or sys.exit(f"bench: {program} is missing; install the package {package}")


def output(command: Command, source: str = "") -> str:
    done = subprocess.run(command, input=source, capture_output=True, text=True, errors="replace")
    if done.returncode != 0:
        sys.exit(f"bench: {command[0]} ended with {done.returncode}: {done.stderr}")
    return done.stdout


def report(command: Command) -> dict[str, Any]:
    """The report on the file's first graph."""
    return json.JSONDecoder().raw_decode(output([*command, "-Tarrowplace_json"]))[0]


def seconds(command: Command) -> float:
    begun = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    return time.perf_counter() - begun


def race(*commands: Command, measure: Callable[[Command], float] = seconds, budget: float = 2) -> list[float]:
    """The least time of each, taking turns: 3 rounds, or up to 25 within a budget of seconds."""
    rounds: list[list[float]] = []
    while len(rounds) < 3 or (len(rounds) < 25 and sum(map(sum, rounds)) < budget):
        rounds.append([measure(command) for command in commands])
    return [min(times) for times in zip(*rounds)]


def megabytes(command: Command) -> float:
    """Peak resident memory. A child of Python would inherit Python's, so GNU time starts it."""
    log = SCRATCH / "memory"
    seconds([need("time", "time"), "-f", "%M", "-o", log, *command])
    return int(log.read_text()) / 1024


def saved(name: str, text: str) -> Path:
    path = SCRATCH / name
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)
    return path


def table(heads: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print("| " + " | ".join(heads) + " |\n" + "|---" * len(heads) + "|", flush=True)
    for row in rows:
        print("| " + " | ".join(f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in row) + " |", flush=True)
    print()
