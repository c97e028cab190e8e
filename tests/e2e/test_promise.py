"""With default settings, on seeded random graphs under every engine, no defect is new.

The judge compares the defects one by one with those of the base engine's drawing. Only truth comes before this promise:
an edge that was drawn falsely must be drawn anew, wherever it fits best.

SEEDS=first,count in the environment tries other graphs.
"""

import os
import re
import unittest

from harness import BUILD, DOT, Case, run
from random_graphs import ENGINES, random_graph
from test_end_harms import ordinary
from test_random import limit_time

FIRST, COUNT = map(int, os.environ.get("SEEDS", "0,300").split(","))


def verdict(source, engine):
    """The defects that were added and those that were removed, or None if Graphviz itself fails or hangs."""
    defaults = re.sub(r'arrowplace_\w+="[^"]*"', "", source)
    source = defaults.replace("{", f"{{ arrowplace_base={engine};", 1)
    done = run([BUILD / "tests" / "e2e" / "print_verdict"], source, preexec_fn=limit_time)
    if done.returncode != 0:
        stock = [run([DOT, f"-K{engine}", "-Tjson"], defaults, preexec_fn=limit_time) for _ in range(2)]
        # Graphviz fails on some graphs only now and then, and on others draws nonsense.
        if any(s.returncode != 0 or s.stdout != stock[0].stdout or re.search(r"nan\b|\d{9}\.", s.stdout) for s in stock):
            return None
        return [f"+exit status {done.returncode}: {done.stderr}"], []
    lines = done.stdout.splitlines()
    redrawn = {line.split("\t")[2] for line in lines if line.startswith("-false")}
    added = [line for line in lines if line[0] == "+" and redrawn.isdisjoint(re.findall(r"edge \d+", line))]
    return added, [line for line in lines if line[0] == "-"]


class Promise(Case):
    def assertNoneIsNew(self, graphs):
        """Returns the engines under which some defect was removed."""
        improved, drawn = set(), 0
        for seed, (source, engine) in graphs.items():
            found = verdict(source, engine)
            if found:
                drawn += 1
                improved |= {engine} if found[1] else set()
                with self.subTest(seed=seed, engine=engine):
                    self.assertEqual(found[0], [])
        self.assertGreater(drawn, 0.9 * len(graphs))
        return improved

    def test_graphs_that_mix_all_attributes(self):
        improved = self.assertNoneIsNew({seed: random_graph(seed) for seed in range(FIRST, FIRST + COUNT)})
        self.assertGreaterEqual(improved, set(ENGINES) - {"patchwork"})

    def test_a_fixed_label_does_not_come_onto_its_new_orthogonal_route(self):
        self.assertNoneIsNew({445: random_graph(445)})

    def test_an_arrowhead_that_graphviz_left_out_is_no_new_defect(self):
        source = """digraph { concentrate=true; edge [sametail=x]; a -> f; b -> c; d -> g; b -> f [dir=both]
          a -> c -> d -> f; d -> e; b -> d [dir=both]; a -> g [dir=both] }"""
        self.assertNoneIsNew({0: (source, "dot")})

    def test_ordinary_graphs(self):
        self.assertNoneIsNew({seed: (ordinary(seed), "dot") for seed in range(FIRST, FIRST + COUNT // 3)})


if __name__ == "__main__":
    unittest.main()
