"""Labels of every kind."""

import re
import unittest

from harness import Case, example, label_hits, placed, report, stock
from picture import centre, crosses, distance, gap, holds, losses, overlapping, picture, point, stock_picture


def star(hub, graph=""):
    """A labelled node with an edge to its upper left, where Graphviz puts the label."""
    return f"""graph {{ arrowplace_base=nop2; splines=line; {graph}
      node [shape=point]; hub [pos="100,100" shape=circle width=0.3 label="" {hub}]
      a [pos="0,160"]; b [pos="200,0"]; hub -- a }}"""


def crossed(edge):
    """An edge crosses a -> b where Graphviz puts the head label."""
    return f"""digraph {{ arrowplace_base=nop2; splines=line; node [shape=point]
      a [pos="0,0"]; b [pos="200,0"]; c [pos="172,-60"]; d [pos="172,60"]
      a -> b [headlabel=X {edge}]; c -> d [dir=none] }}"""


def huddle(count, graph):
    nodes = "".join(f'n{i} [pos="{i % 4 * 9},{i // 4 * 9}" xlabel="label {i}"]; ' for i in range(count))
    return f"graph {{ arrowplace_base=nop2; {graph}; node [shape=point]; {nodes} }}"


class Labels(Case):
    def assertClear(self, new, *texts):
        for text in texts:
            label = new.labels[text]
            self.assertFalse(crosses(label, new.segments), text)
            self.assertTrue(all(gap(label, arrow) >= 0 for arrow in new.arrows), text)
            self.assertTrue(holds(new.frame, label, 0.5), text)
        self.assertEqual(overlapping([new.labels[text] for text in texts]), 0)

    def test_a_label_leaves_an_edge_and_stays_by_its_node(self):
        source = star("xlabel=Harbour")
        old, new = stock_picture(source, "-Knop2"), picture(source)
        self.assertTrue(crosses(old.labels["Harbour"], old.segments))
        self.assertClear(new, "Harbour")
        self.assertLess(gap(new.labels["Harbour"], new.nodes["hub"]), 8)

    def test_several_lines_html_and_cjk(self):
        for label, lines in ((r'"one\ntwo\l"', ["one", "two"]), ('"東京都の港"', ["東京都の港"]),
                             ("<<table><tr><td>cell</td></tr></table>>", ["cell"])):
            with self.subTest(label):
                result = report(star(f"xlabel={label}"))
                self.assertEqual((label_hits(result["before"]), label_hits(result["after"])), (1, 0))
                self.assertClear(picture(star(f"xlabel={label}")), *lines)

    def test_the_examples_end_clear_in_every_direction(self):
        for name in ("classes.gv", "states.gv"):
            for direction in ("TB", "LR", "BT", "RL"):
                with self.subTest(name=name, direction=direction):
                    source, flag = example(name), f"-Grankdir={direction}"
                    result = report(source, flag)
                    self.assertGreater(label_hits(result["before"]), 0)
                    self.assertEqual(label_hits(result["after"]), 0)
                    self.assertEqual(losses(stock_picture(source, flag), picture(source, flag)), [])

    def test_each_label_of_a_map_is_clear_for_either_objective(self):
        for objective in ("count", "area"):
            new = picture(example("map.gv"), f"-Garrowplace_labels={objective}")
            self.assertClear(new, *new.labels)

    def test_a_label_is_nearest_to_its_own_node(self):
        source = star("xlabel=Harbour", 'rival [pos="150,112" shape=point]')
        new = picture(source)
        label = new.labels["Harbour"]
        self.assertLess(gap(label, new.nodes["hub"]), gap(label, new.nodes["rival"]))

    def test_a_head_label_stays_at_the_head(self):
        new = picture(crossed(""))
        self.assertClear(new, "X")
        self.assertLess(gap(new.labels["X"], new.nodes["b"]), 24)

    def test_an_angle_fixes_a_label_and_a_distance_is_kept(self):
        def offset(text):
            return point(re.search(r'head_lp="(.*?)"', text)[1]) - point(re.search(r'pos="e,(\S*)', text)[1])

        fixed, free = crossed("labelangle=10 labeldistance=3"), crossed("labeldistance=3")
        self.assertAlmostEqual(offset(placed(fixed)), offset(stock(fixed, "-Knop2")), delta=0.1)
        was, now = offset(stock(free, "-Knop2")), offset(placed(free))
        self.assertGreater(abs(now - was), 5)
        self.assertAlmostEqual(abs(now), abs(was), delta=0.1)

    def test_an_edge_label_leaves_its_own_edge(self):
        source = "digraph { arrowplace_base=neato; a -> b [label=WORDS len=2] }"
        new = picture(source)
        self.assertClear(new, "WORDS")
        self.assertLess(min(distance(p, new.segments) for p in new.labels["WORDS"]), 12)

    def test_side_is_obeyed(self):
        for side, toward in (("e", 1), ("N", 1j), (" w ", -1), ("south", -1j), ("se", 1 - 1j)):
            new = picture(star(f'xlabel=X arrowplace_side="{side}"'))
            turn = (centre(new.labels["X"]) - new.at("hub")) / toward
            self.assertLess(abs(turn.imag), 0.45 * turn.real, side)

    def test_the_next_side_is_taken_when_the_best_is_blocked(self):
        source = star('xlabel=Harbour arrowplace_side="e,s"', 'x [pos="150,100" shape=box height=0.6]')
        new = picture(source)
        self.assertLess(new.labels["Harbour"][2].imag, new.nodes["hub"][0].imag)

    def test_a_given_place_that_is_clear_is_kept(self):
        new = picture(star('xlabel=Far xlp="160,150"'))
        self.assertAlmostEqual(centre(new.labels["Far"]) - new.at("hub"), 60 + 50j, delta=2)

    def test_a_cluster_border_and_title_are_avoided(self):
        cluster = 'subgraph cluster_c { bb="80,60,190,135"; label=Title; lp="135,124"; hub }'
        new = picture(star("xlabel=Harbour", cluster))
        self.assertClear(new, "Harbour", "Title")
        self.assertTrue(holds(new.clusters["cluster_c"], new.labels["Harbour"]))

    def test_the_frame_grows_and_the_title_and_size_come_out_right(self):
        source = 'digraph { label=Title; size="1,1"; a [xlabel="a long remark" arrowplace_side=s] }'
        new = picture(source)
        self.assertClear(new, "a long remark", "Title")
        self.assertLess(new.labels["Title"][2].imag, new.labels["a long remark"][0].imag)
        self.assertAlmostEqual(centre(new.labels["Title"]).real, centre(new.frame).real, delta=0.05 * new.frame[2].real + 1)
        sides = re.search(r'<svg width="(\d+)pt" height="(\d+)pt"', placed(source, "-Tsvg")).groups()
        self.assertEqual(max(map(int, sides)), 72)

    def test_only_forcelabels_false_hides_labels(self):
        self.assertEqual(len(picture(huddle(16, "forcelabels=true")).labels), 16)
        source = huddle(16, "forcelabels=false")
        new = picture(source)
        self.assertTrue(len(stock_picture(source, "-Knop2").labels) <= len(new.labels) < 16)
        self.assertEqual(label_hits(report(source)["after"]), 0)

    def test_an_arrowhead_does_not_flee_a_label_that_moves(self):
        source = """digraph { arrowplace_base=nop2; node [shape=point]
          a [pos="0,0"]; b [pos="100,0" xlabel=Name xlp="85,0"]; a -> b }"""
        result = report(source)
        self.assertEqual((result["arrows"]["moved"], result["labels"]["moved"]), (0, 1))
        self.assertEqual(label_hits(result["after"]), 0)

    def test_an_arrowhead_yields_to_a_label_with_nowhere_to_go(self):
        source = """digraph { arrowplace_base=nop2; node [shape=point]; a [pos="0,0"]; b [pos="200,0"]
          c [pos="170,-35" xlabel=Name arrowplace_side=n shape=box height=0.3 label=""]
          a -> b [arrowsize=6] }"""
        self.assertEqual(report(source, "-Garrowplace_arrows=off")["after"]["label_arrow"], 1)
        self.assertEqual(label_hits(report(source)["after"]), 0)

    def test_off_gives_the_stock_drawing(self):
        source = example("map.gv")
        self.assertEqual(placed(source, "-Tsvg", "-Garrowplace_labels=off"), stock(source, "-Tsvg", "-Knop2"))


if __name__ == "__main__":
    unittest.main()
