"""Wherever stock Graphviz draws a file, so does the plugin: odd numbers, and too little memory."""

import bisect
import itertools
import json
import os
import pty
import resource
import subprocess
import unittest

from harness import BUILD, DOT, SANITIZED, Case, dot, example, fan, run, stock
from picture import Picture, stock_picture
from random_graphs import random_graph

STAGES = ([], ["-Garrowplace_relax=true"], ["-Garrowplace_leaders=top"], ["-Garrowplace_base=keep"])


def given(a, b, edge="", node=""):
    return f"""digraph {{ arrowplace_base=nop2; node [xlabel=x {node}]; edge [label=e headlabel=h {edge}]
      a [pos="{a}"]; b [pos="{b}"]; c [pos="90,5"]; a -> b; c -> b; a -> a }}"""


def heap(count):
    """Everything lies on everything else."""
    edges = "".join(f'n{i} [pos="0,0"]; n{i} -> hub [pos="e,99,0 0,0 30,0 60,0 89,0"]\n' for i in range(count))
    return f'digraph {{ arrowplace_base=nop2; hub [pos="126,0"]; {edges} }}'


def capped(megabytes, seconds=120):
    def apply():
        resource.setrlimit(resource.RLIMIT_AS, (int(megabytes * 2**20),) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (seconds,) * 2)

    return apply


class OddNumbers(Case):
    def assertDrawn(self, sources):
        drawn = 0
        for source in sources:
            theirs = run([DOT, "-Knop2", "-Tsvg"], source)
            for flags in STAGES if theirs.returncode == 0 else ():
                with self.subTest(source=source, flags=flags):
                    ours = dot(source, "-Karrowplace", "-Tsvg", *flags).stdout
                    self.assertGreaterEqual(ours.count('class="node"'), theirs.stdout.count('class="node"'))
                    json.loads(dot(source, "-Karrowplace", "-Tarrowplace_json", *flags).stdout)
                    drawn += 1
        self.assertGreater(drawn, 0)

    def test_positions(self):
        places = ("nan,nan", "inf,0", "1e300,5", "2e8,0", "9e7,-9e7", "0,0", "1e-300,0")
        self.assertDrawn(given("0,0", place) for place in places)

    def test_routes(self):
        routes = ("e,0,0 0,0 0,0 0,0 0,0", "e,nan,0 0,0 1,1 2,2 3,3", "s,1,1 e,1,1 1,1 1,1 1,1 1,1",
                  "0,0 9e7,0 0,9e7 5,5", "e,5,5 0,0 1,1", "e,9,9 0,0 1,1 2,2 3,3;0,0 1,1 2,2 3,3", "e,1e30,0 0,0 1,1 2,2 3,3")
        self.assertDrawn(given("0,0", "100,0", f'dir=both pos="{route}"') for route in routes)

    def test_sizes(self):
        sizes = [f"{name}={value}" for name in ("arrowsize", "penwidth") for value in ("0", "nan", "inf", "1000000", '"1e-9"')]
        self.assertDrawn(given("0,0", "100,0", size) for size in sizes)
        self.assertDrawn(given("0,0", "100,0", node=size) for size in ("shape=plain label=\"\"", "width=100000", "penwidth=nan"))

    def test_a_coordinate_past_the_limit_keeps_the_base_drawing(self):
        source = given("0,0", "100,0", 'pos="e,0,0 0,0 9e8,0 5,5 9,9"')
        drawn = self.assertWarns(source, ["-Tsvg"], "skipped", "too large")
        self.assertEqual(drawn, stock(source, "-Knop2", "-Tsvg"))


@unittest.skipIf(SANITIZED, "the sanitizer has its own allocator, and needs much address space")
class Scarcity(Case):
    def test_each_failed_allocation_still_gives_a_whole_drawing(self):
        extended = stock(fan(count=4), "-Tdot").rstrip()[:-1] + "hub -> new [xlabel=x] }"
        relaxed = fan("headlabel=h", "arrowplace_relax=true; arrowplace_base=neato", 3)
        earlier = self.folder() / "old.gv"
        earlier.write_text(stock("digraph { subgraph cluster_k { a -> b } b -> c [label=e]; a -> c; c -> gone }", "-Tdot"))
        edited = f"""digraph {{ arrowplace_from="{earlier}"; subgraph cluster_k {{ label=K; a -> n -> b }}
          b -> c [label=e]; a -> c; c [label=wider]; c -> far [len=2] }}"""
        in_lanes = edited.replace("[len=2]", "[label=f]; far -> end; a -> end")
        for source in (fan("dir=both headlabel=h", count=4), extended, edited, in_lanes, relaxed, example("timeline.gv")):
            old, warnings = stock_picture(source), 0
            for doomed in (n + n * n // 150 for n in itertools.count()):
                env = {"LD_PRELOAD": str(BUILD / "tests/e2e/.libs/starve.so"), "STARVE_AT": str(doomed)}
                done = dot(source, "-Karrowplace", "-Garrowplace_arrows=fast", "-Tjson", env=env)
                if "starved" not in done.stderr:
                    break
                new = Picture(done.stdout)
                self.assertEqual((new.texts, len(new.arrows)), (old.texts, len(old.arrows)), doomed)
                warnings += "out of memory" in done.stderr
            self.assertGreater(warnings, 10)

    def test_a_heap_is_past_the_limit_on_work(self):
        source = heap(6000)
        done = dot(source, "-Karrowplace", "-Tsvg", preexec_fn=capped(1024))
        self.assertIn("skipped arrowheads: the drawing is past the limit", done.stderr)
        self.assertEqual(done.stdout, stock(source, "-Knop2", "-Tsvg"))

    def test_a_cap_on_memory_just_under_what_the_plugin_needs(self):
        # Measuring text starts threads, whose share of the address space differs from run to run.
        source, flags = heap(2500), ["-Karrowplace", "-Nlabel=", "-Tplain"]

        def is_enough(quarters):
            done = run([DOT, *flags], source, preexec_fn=capped(quarters / 4))
            return done.returncode == 0 and not done.stderr

        needed = bisect.bisect_left(range(4096), True, key=is_enough) / 4
        done = dot(source, *flags, preexec_fn=capped(needed - 1))
        self.assertIn("out of memory", done.stderr)
        self.assertEqual(done.stdout.count("\nedge "), 2500)
        self.assertTrue(done.stdout.endswith("stop\n"))


class FailingRouters(Case):
    """neato's routers abort on these in Graphviz 2.42, so they must not be what routes them."""

    def test_ports_on_a_cylinder(self):
        source = "digraph { splines=true; db [shape=cylinder]; a -> db:w; b -> db:e; c -> db:s; a -> c }"
        extended = stock(source, "-Tdot").rstrip()[:-1] + "new -> db:n }"
        for text, flags, edges in ((source, ["-Garrowplace_relax=true"], 4), (extended, [], 5)):
            drawn = Picture(dot(text, "-Karrowplace", "-Tjson", *flags).stdout)
            self.assertEqual(len(drawn.arrows), edges)

    def test_relaxing_reads_no_freed_outline(self):
        for seed in (7, 9):
            source, engine = random_graph(seed)
            flags = ["-Karrowplace", "-Tsvg", f"-Garrowplace_base={engine}", "-Garrowplace_relax=true"]
            self.assertEqual(dot(source, *flags, env={"MALLOC_PERTURB_": "85"}).stdout, dot(source, *flags).stdout)


class Progress(Case):
    LONG_RUN = {"LD_PRELOAD": str(BUILD / "tests/e2e/.libs/hurry.so")}

    def terminal_shows(self, env, *flags):
        reader, terminal = pty.openpty()
        subprocess.run([DOT, "-Karrowplace", *flags], input=fan().encode(), stdout=subprocess.DEVNULL, stderr=terminal,
                       env={**os.environ, **env}, check=True)
        os.write(terminal, b"end")
        shown = b""
        while not shown.endswith(b"end"):
            shown += os.read(reader, 4096)
        return shown.decode().removesuffix("end")

    def test_a_short_run_is_silent_on_a_terminal(self):
        self.assertEqual(self.terminal_shows({}), "")

    @unittest.skipIf(SANITIZED, "the sanitizer must be the first library preloaded")
    def test_a_long_run_shows_progress_on_a_terminal_only(self):
        self.assertRegex(self.terminal_shows(self.LONG_RUN), r"arrowplace: spreading ends \d+%")
        shown = self.terminal_shows(self.LONG_RUN, "-Garrowplace_ends=keep")
        self.assertRegex(shown, r"arrowplace: placing \d+%")
        self.assertTrue(shown.endswith("\r\033[K"), "the line is cleared")
        piped = dot(fan(), "-Karrowplace", env=self.LONG_RUN)
        self.assertEqual((piped.stderr, piped.stdout), ("", dot(fan(), "-Karrowplace").stdout))


if __name__ == "__main__":
    unittest.main()
