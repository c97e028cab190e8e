"""Runs the real dot, and the command. "make check" says where they are."""

import json
import os
import resource
import statistics
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BUILD", ROOT / "build"))
DOT = os.environ.get("DOT", "dot")
COMMAND = BUILD / "cmd" / "arrowplace"
STAND_INS = BUILD / "cmd" / "stand-ins"
EXAMPLES = ROOT / "examples"
SANITIZED = "-fsanitize=address" in (BUILD / "Makefile").read_text()

os.environ.setdefault("GVBINDIR", str(BUILD / "plugins"))
os.environ["LC_ALL"] = "C.UTF-8"
os.environ.pop("SERVER_NAME", None)
os.environ.pop("ARROWPLACE_OPTIONS", None)

# On odd numbers Graphviz itself may allocate without end, so every process has a cap. Its leaks
# would drown ours, which test_api.py finds with Valgrind.
MEGABYTES = 3000
os.environ["ASAN_OPTIONS"] = f"detect_leaks=0:hard_rss_limit_mb={MEGABYTES}"
if not SANITIZED:
    resource.setrlimit(resource.RLIMIT_AS, (MEGABYTES << 20, resource.getrlimit(resource.RLIMIT_AS)[1]))


def run(command, source="", env=None, **options):
    """Output is text, with any bytes that are not UTF-8 kept as surrogates."""
    done = subprocess.run(
        [str(word) for word in command],
        input=source if isinstance(source, bytes) else source.encode(errors="surrogateescape"),
        capture_output=True,
        env={**os.environ, **(env or {})},
        timeout=300,  # a hang fails; speed is the benchmarks' business
        **options,
    )
    done.stdout = done.stdout.decode(errors="surrogateescape")
    done.stderr = done.stderr.decode(errors="surrogateescape")
    return done


def dot(source, *arguments, **options):
    done = run([DOT, *arguments], source, **options)
    assert done.returncode == 0, f"dot {arguments} ended with {done.returncode}: {done.stderr}"
    return done


def stock(source, *arguments):
    return dot(source, *arguments).stdout


def placed(source, *arguments):
    """The plugin's output, which must come with no message of its own."""
    done = dot(source, "-Karrowplace", *arguments)
    assert "arrowplace" not in done.stderr, done.stderr
    return done.stdout


def usual(engine, draw, *arguments):
    """One run's output, but for fdp the commonest of five: it compares addresses, so a few runs in a hundred differ."""
    return statistics.mode(draw(*arguments) for _ in range(5 if engine == "fdp" else 1))


def report(source, *arguments):
    return json.loads(placed(source, "-Tarrowplace_json", *arguments))


def json_values(text):
    """Each graph of a file gets a JSON value of its own."""
    values, text = [], text.strip()
    while text:
        value, end = json.JSONDecoder().raw_decode(text)
        values.append(value)
        text = text[end:].strip()
    return values


def arrow_cost(counts):
    return counts["arrow_edge"] + 3 * counts["arrow_node"] + 2 * counts["arrow_arrow"]


def label_hits(counts):
    return sum(count for kind, count in counts.items() if kind.startswith("label"))


def example(name):
    return (EXAMPLES / name).read_text()


def fan(edge="", graph="", count=7):
    """Edges that meet at one small node, so that their arrowheads pile up."""
    tails = " ".join(f"t{i}" for i in range(count))
    return f"""digraph fan {{ ranksep=1.6; nodesep=0.05; {graph}
      node [shape=box width=0.3 height=0.3 fixedsize=true label=""]; edge [{edge}]
      hub [shape=circle width=0.2]; {{ {tails} }} -> hub }}\n"""


class Case(unittest.TestCase):
    def folder(self):
        made = tempfile.TemporaryDirectory()
        self.addCleanup(made.cleanup)
        return Path(made.name)

    def assertWarns(self, source, arguments, *phrases):
        """There is one warning, which has all the phrases. Returns the drawing."""
        done = dot(source, "-Karrowplace", *arguments)
        warnings = [line for line in done.stderr.splitlines() if "arrowplace" in line]
        self.assertEqual(len(warnings), 1, done.stderr)
        for phrase in phrases:
            self.assertIn(phrase, warnings[0])
        return done.stdout
