"""On seeded random graphs nothing is lost, nothing gets worse, and two runs agree.

SEEDS=first,count in the environment tries others.
"""

import json
import os
import re
import unittest

from harness import DOT, Case, arrow_cost, dot, label_hits, run
from picture import BEND, Picture, losses, overlapping
from random_graphs import random_graph

FIRST, COUNT = map(int, os.environ.get("SEEDS", "0,60").split(","))


def collisions(counts):
    return arrow_cost(counts) + label_hits(counts)


class RandomGraphs(Case):
    def each(self, check, share=1):
        tried = 0
        for seed in range(FIRST, FIRST + COUNT // share):
            source, engine = random_graph(seed)
            first, second = (run([DOT, f"-K{engine}", "-Tjson"], source) for _ in range(2))
            sound = first.returncode == 0 and first.stdout == second.stdout  # Graphviz has its faults
            if sound and not re.search(r"nan\b|\d{9}\.", first.stdout):
                tried += 1
                with self.subTest(seed=seed):
                    check(source, engine, Picture(first.stdout))
        self.assertGreater(tried, COUNT // share // 2)

    def drawn(self, source, *flags):
        done = dot(source, "-Karrowplace", "-Tjson", *flags)
        self.assertNotIn("skipped", done.stderr)
        self.assertEqual(done.stdout, dot(source, "-Karrowplace", "-Tjson", *flags).stdout)
        return Picture(done.stdout)

    def assertNoWorse(self, source, *flags):
        result = json.loads(dot(source, "-Karrowplace", "-Tarrowplace_json", *flags).stdout)
        self.assertLessEqual(collisions(result["after"]), collisions(result["before"]))

    def test_default_stages(self):
        def check(source, engine, old):
            self.assertEqual(losses(old, self.drawn(source, f"-Garrowplace_base={engine}"), bend=BEND), [])
            self.assertEqual(losses(old, self.drawn(source, f"-Garrowplace_base={engine}", "-Garrowplace_ends=keep")), [])
            self.assertNoWorse(source, f"-Garrowplace_base={engine}")

        self.each(check)

    def test_a_second_run_and_an_insertion(self):
        def check(source, engine, _):
            output = dot(source, "-Karrowplace", f"-Garrowplace_base={engine}", "-Tdot").stdout
            old, keep = self.drawn(source, f"-Garrowplace_base={engine}"), "-Garrowplace_base=keep"
            self.assertEqual(losses(old, self.drawn(output, keep)), [])
            self.assertNoWorse(output, keep)
            new = self.drawn(output.rstrip()[:-1] + "n0 -> added; loose }", keep)
            self.assertEqual(old.texts - new.texts, {})
            for name, box in old.nodes.items():
                self.assertAlmostEqual(new.at(name), old.at(name), delta=0.1)
                self.assertEqual(overlapping([box, new.nodes["added"]]), 0)

        self.each(check, 3)

    def test_relaxing_and_leaders(self):
        def check(source, engine, old):
            for share in ("true", "0.8"):
                new = self.drawn(source, f"-Garrowplace_base={engine}", f"-Garrowplace_relax={share}")
                self.assertEqual(old.texts - new.texts, {})
            self.assertEqual(overlapping(list(new.nodes.values())), 0)  # `true` parts outlines, and not their boxes
            new = self.drawn(source, f"-Garrowplace_base={engine}", "-Garrowplace_leaders=top")
            self.assertEqual(losses(old, new, bend=BEND), [])

        self.each(check, 3)


if __name__ == "__main__":
    unittest.main()
