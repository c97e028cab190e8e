"""Mixed integer programs, written as MPS for the lp_solve and CBC commands."""

import functools
import subprocess
import time
from dataclasses import dataclass, field

from tools import SCRATCH, need, saved

TIME_LIMIT = 10  # seconds for one program


@dataclass
class Program:
    """Minimizes over variables with bounds; each row is a sum that must not exceed its limit."""

    costs: list[float] = field(default_factory=list)
    bounds: list[tuple[float, float] | None] = field(default_factory=list)  # None: 0 or 1
    rows: list[tuple[dict[int, float], float]] = field(default_factory=list)

    def variable(self, cost: float = 0, bounds: tuple[float, float] | None = None) -> int:
        self.costs.append(cost)
        self.bounds.append(bounds)
        return len(self.costs) - 1

    def at_most(self, terms: dict[int, float], limit: float) -> None:
        self.rows.append((terms, limit))

    def mps(self) -> str:
        columns = [[f"    x{i} cost {cost!r}"] for i, cost in enumerate(self.costs)]
        for row, (terms, _) in enumerate(self.rows):
            for i, factor in terms.items():
                columns[i].append(f"    x{i} r{row} {factor!r}")
        lines = ["NAME arrows FREE", "ROWS", " N cost", *(f" L r{row}" for row in range(len(self.rows))), "COLUMNS"]
        lines += [line for column in columns for line in column]
        lines += ["RHS", *(f"    rhs r{row} {limit!r}" for row, (_, limit) in enumerate(self.rows)), "BOUNDS"]
        for i, bounds in enumerate(self.bounds):
            lines += [f" LO b x{i} {bounds[0]!r}", f" UP b x{i} {bounds[1]!r}"] if bounds else [f" BV b x{i}"]
        return "\n".join([*lines, "ENDATA", ""])


def run(solver: str, program: Program) -> tuple[list[float] | None, float]:
    """The values of an optimum, or None if the solver gave up; and the time taken."""
    path, answer = saved("program.mps", program.mps()), SCRATCH / "answer"
    if solver == "CBC":
        command = [need("cbc", "coinor-cbc"), path, "increment", "1e-9", "solve", "solution", answer]
    else:
        command = [need("lp_solve", "lp-solve"), "-S3", "-fmps", path]
    begun = time.perf_counter()
    try:
        text = subprocess.run(command, capture_output=True, text=True, timeout=TIME_LIMIT).stdout
    except subprocess.TimeoutExpired:
        return None, TIME_LIMIT
    taken = time.perf_counter() - begun
    if solver == "CBC":
        text = answer.read_text()
    if not text.strip().startswith(("Optimal", "Value of objective function")):
        return None, taken
    values = [0.0] * len(program.costs)
    for words in map(str.split, text.splitlines()):
        for name, value in zip(words, words[1:]):
            if name[0] == "x" and name[1:].isdigit():
                values[int(name[1:])] = float(value)
    return values, taken


@functools.cache
def start_up(solver: str) -> float:
    trivial = Program()
    trivial.at_most({trivial.variable(-1): 1}, 1)
    return min(run(solver, trivial)[1] for _ in range(10))


def solve(solver: str, program: Program) -> tuple[list[float] | None, float]:
    """As `run`, less the time that the solver takes to start."""
    values, taken = run(solver, program)
    return values, max(taken - start_up(solver), 0)
