"""What labels do under arrowplace_readable that they do not do by default."""

import random
import unittest
from itertools import combinations

from harness import Case, label_hits, placed, report, stock
from picture import Picture, crosses, gap, picture, segments, stock_picture
from test_label_harms import fixed, leaders

READABLE = "-Garrowplace_readable=true"


def hemmed_in(seed):
    """A clump of pinned points in a field of others, whose labels leave no lane free."""
    chance = random.Random(seed)
    field = [(x + 30 * (y // 30 % 2), y) for x in range(-240, 241, 60) for y in range(-150, 151, 30)]
    points = [(x, y) for x, y in field if abs(complex(x, 1.5 * y)) > 55]
    clump = chance.sample([(x, y) for x in range(-18, 19, 9) for y in range(-9, 10, 6)], 14)
    nodes = (f'n{i} [pos="{x},{y}!" xlabel="town {i}"]' for i, (x, y) in enumerate(clump + points))
    return fixed("node [fontsize=9 width=0.05]; " + "; ".join(nodes))


class Clumps(Case):
    def test_labels_round_a_clump_make_way_for_its_leaders(self):
        left_by_default = 0
        for seed in range(3):
            source = hemmed_in(seed)
            left_by_default += label_hits(report(source)["after"])
            result, text = report(source, READABLE), placed(source, "-Tjson", READABLE)
            self.assertEqual((label_hits(result["after"]), result["misread"]["after"]), (0, 0))
            old, new, lines = stock_picture(source, "-Knop2"), Picture(text), leaders(text)
            self.assertLess(max(abs(new.at(name) - new.at("n0") - old.at(name) + old.at("n0")) for name in old.nodes), 0.1)
            self.assertFalse(any(crosses(a, segments(b)) for a, b in combinations(lines, 2)))
            self.assertFalse(any(crosses(label, segments(line)) for line in lines for label in new.labels.values()))
        self.assertGreater(left_by_default, 0)


class Angles(Case):
    SOURCE = """digraph { arrowplace_base=nop2; node [shape=box]; a [pos="0,0!"]; b [pos="200,0!"]
      a -> b [headlabel="%s" labeldistance=3 labelangle=40] }"""

    def test_a_label_that_its_angle_hides_comes_out(self):
        source = self.SOURCE.replace("=40", "=170") % "hidden"
        default, new = picture(source), picture(source, READABLE)
        self.assertLess(gap(default.labels["hidden"], default.nodes["b"]), 0)
        self.assertGreater(gap(new.labels["hidden"], new.nodes["b"]), 0)
        self.assertEqual(label_hits(report(source, READABLE)["after"]), 0)

    def test_a_label_that_is_seen_keeps_its_angle(self):
        source = self.SOURCE % "x"
        self.assertEqual(placed(source, "-Tsvg", READABLE), stock(source, "-Tsvg", "-Knop2"))


if __name__ == "__main__":
    unittest.main()
