"""On seeded random graphs, under every engine, nothing is lost, nothing gets worse, and two runs agree.

SEEDS=first,count in the environment tries others.
"""

import json
import os
import re
import resource
import unittest
from functools import cache

from harness import DOT, Case, arrow_cost, dot, label_hits, run
from picture import BEND, Picture, losses, overlapping
from random_graphs import random_graph
from wholeness import beyond_page, missing

FIRST, COUNT = map(int, os.environ.get("SEEDS", "0,60").split(","))
KEEP_ROUTES = "-Garrowplace_route=keep"

# Each step turns one more stage on, in the order in which the pipeline runs them.
ALL_OFF = {"route": "keep", "ends": "keep", "arrows": "off", "labels": "off"}
STAGES = [{}, {"route": "auto"}, {"arrows": "exact"}, {"ends": "spread"}, {"labels": "count"}]
ON_REQUEST = [{"route": "all"}, {"relax": "true"}, {"relax": "0.8"}, {"leaders": "top"}, {"readable": "true"}]


def flags(settings):
    return [f"-Garrowplace_{name}={value}" for name, value in settings.items()]


def collisions(counts):
    return arrow_cost(counts) + label_hits(counts)


def clipped(picture, source):
    return beyond_page(picture, 0 if re.search(r'pad="0("|\.0)', source) else 4)


def is_steady(source, engine):
    """fdp, and the routers of all engines but dot, compare addresses. So a few runs in a hundred differ."""
    return engine == "dot" or (engine != "fdp" and not re.search('splines="(true|polyline)"', source))


def limit_time():
    resource.setrlimit(resource.RLIMIT_CPU, (5, 5))


@cache
def stock_drawing(seed):
    """Stock's drawing in JSON, or None if stock fails, hangs, wavers or loses all measure."""
    source, engine = random_graph(seed)
    first, second = (run([DOT, f"-K{engine}", "-Tjson"], source, preexec_fn=limit_time) for _ in range(2))
    sound = first.returncode == 0 and first.stdout == second.stdout and not re.search(r"nan\b|\d{9}\.", first.stdout)
    return first.stdout if sound else None


class RandomGraphs(Case):
    def each(self, check, share=1):
        tried = 0
        for seed in range(FIRST, FIRST + COUNT // share):
            source, engine = random_graph(seed)
            drawing = stock_drawing(seed)
            if drawing:
                tried += 1
                with self.subTest(seed=seed, engine=engine):
                    check(source, engine, Picture(drawing))
        self.assertGreater(tried, COUNT // share // 2)

    def drawn(self, source, engine, *more, twice=False):
        arguments = ["-Karrowplace", "-Tjson", f"-Garrowplace_base={engine}", *more]
        done = run([DOT, *arguments], source)
        if "multispline.c" in done.stderr:
            self.skipTest("an assertion in Graphviz's own router failed")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertNotIn("skipped", done.stderr)
        if twice and is_steady(source, engine):
            spoilt = {"MALLOC_PERTURB_": "85"}  # so that a read of freed memory shows
            self.assertEqual(done.stdout, dot(source, *arguments, env=spoilt).stdout)
        return Picture(done.stdout)

    def assertNoWorse(self, source, engine):
        arguments = ["-Karrowplace", "-Tarrowplace_json", f"-Garrowplace_base={engine}", KEEP_ROUTES]
        result = json.loads(dot(source, *arguments).stdout)
        self.assertLessEqual(collisions(result["after"]), collisions(result["before"]))

    def assertWhole(self, source, old, new, note):
        self.assertEqual(missing(old, new), [], note)
        if not clipped(old, source):
            self.assertEqual(clipped(new, source), [], note)

    def test_each_stage_leaves_everything_drawn(self):
        def check(source, engine, old):
            settings = dict(ALL_OFF)
            for stage in STAGES:
                settings.update(stage)
                self.assertWhole(source, old, self.drawn(source, engine, *flags(settings), twice=stage is STAGES[-1]), settings)

        self.each(check)

    def test_so_does_each_stage_that_runs_on_request(self):
        def check(source, engine, old):
            for stage in ON_REQUEST:
                new = self.drawn(source, engine, *flags(stage), twice=True)
                self.assertWhole(source, old, new, stage)
                if stage.get("relax") == "0.8":  # `true` parts outlines, and not their boxes
                    self.assertEqual(overlapping(list(new.nodes.values())), 0)

        self.each(check, 2)

    def test_kept_routes_stay_near_and_nothing_gets_worse(self):
        def check(source, engine, old):
            if is_steady(source, engine):
                self.assertEqual(losses(old, self.drawn(source, engine, KEEP_ROUTES), bend=BEND), [])
                self.assertEqual(losses(old, self.drawn(source, engine, KEEP_ROUTES, "-Garrowplace_ends=keep")), [])
                self.assertNoWorse(source, engine)

        self.each(check)

    def test_a_second_run_and_an_insertion(self):
        def check(source, engine, _):
            if not is_steady(source, engine) or engine == "patchwork":  # whose sizes of nodes cannot be kept
                return
            output = dot(source, "-Karrowplace", f"-Garrowplace_base={engine}", "-Tdot").stdout
            old = self.drawn(source, engine)
            # A labelled edge that `concentrate` dropped cannot be told from a new one, and gets a route.
            compare = missing if "concentrate" in source else losses
            self.assertEqual(compare(old, self.drawn(output, "keep")), [])
            self.assertNoWorse(output, "keep")
            new = self.drawn(output.rstrip()[:-1] + "n0 -> added; loose }", "keep", twice=True)
            self.assertEqual(missing(old, new), [])
            for name, box in old.nodes.items():
                self.assertAlmostEqual(new.at(name), old.at(name), delta=0.1)
                self.assertEqual(overlapping([box, new.nodes["added"]]), 0)

        self.each(check, 3)

    def test_an_edit_by_way_of_an_earlier_file(self):
        earlier = self.folder() / "earlier.gv"

        def check(source, engine, old):
            if not is_steady(source, engine):
                return
            earlier.write_text(dot(source, "-Karrowplace", f"-Garrowplace_base={engine}", "-Tdot").stdout)
            edited = source.rstrip()[:-1] + "n0 -> added [label=new] }"
            new = self.drawn(edited, engine, f"-Garrowplace_from={earlier}", twice=True)
            self.assertEqual(missing(old, new), [])
            self.assertIn("added", new.nodes)

        self.each(check, 3)


if __name__ == "__main__":
    unittest.main()
