"""arrowplace_leaders."""

import json
import unittest
import xml.etree.ElementTree as ElementTree

from harness import Case, dot, example, label_hits, placed, report
from picture import Picture, centre, crosses, distance, figures, holds, overlapping, segments, sides

NAMES = ["first", "second", "third", "fourth", "fifth"]


def row(side="top", more="", wobble=0):
    places = [(x, i % 2 * wobble) for i, x in enumerate((0, 12, 24, 36, 200))]
    places = [(y, x / 2) for x, y in places] if side in ("left", "right") else places
    nodes = "".join(f'n{i} [pos="{x},{y}" xlabel={NAMES[i]}]; ' for i, (x, y) in enumerate(places))
    return f"""digraph {{ arrowplace_base=nop2; node [shape=point width=0.04]
      subgraph row {{ arrowplace_leaders={side}; {nodes} }} {more} }}"""


def drawn(text):
    """The picture, and the polylines of its background."""
    background = json.loads(text, strict=False)["_draw_"]
    return Picture(text), list(figures(op for op in background if op["op"] == "L"))


class Leaders(Case):
    def assertRow(self, source, toward, names=NAMES):
        new, leaders = drawn(placed(source, "-Tjson"))
        labels = [new.labels[name] for name in names]
        self.assertEqual((len(leaders), overlapping(labels)), (len(names), 0))
        for i, label in enumerate(labels):
            node = new.at(f"n{i}")
            own = min(leaders, key=lambda line: abs(line[0] - node))
            self.assertLess(abs(own[0] - node), 4)
            self.assertLess(distance(own[-1], sides(label)), 7)
            self.assertGreater(((centre(label) - node) / toward).real, 0)
            self.assertTrue(holds(new.frame, label, 0.5))
            others = [piece for line in leaders if line is not own for piece in segments(line)]
            self.assertFalse(crosses(label, others) or any(crosses(piece, others) for piece in segments(own)))
        return new, leaders

    def test_each_side(self):
        for side, toward in (("top", 1j), ("bottom", -1j), ("left", -1), ("right", 1)):
            with self.subTest(side):
                _, leaders = self.assertRow(row(side), toward)
                lengths = [len(line) for line in leaders]
                self.assertEqual(report(row(side))["leaders"], {"straight": lengths.count(2), "bent": lengths.count(4)})
                self.assertEqual(set(lengths), {2, 4})

    def test_uneven_nodes_and_labels(self):
        self.assertRow(row(wobble=5, more='n1 [fontsize=24]'), 1j)

    def test_two_rows(self):
        result = report(example("timeline.gv"))
        self.assertEqual((sum(result["leaders"].values()), label_hits(result["after"])), (10, 0))

    def test_a_rank_of_dot(self):
        nodes = "".join(f'n{i} [xlabel={name}]; r -> n{i}; ' for i, name in enumerate(NAMES))
        self.assertRow(f"digraph {{ arrowplace_leaders=bottom; node [shape=point]; {nodes} }}", -1j)

    def test_they_appear_in_every_format_and_add_nothing_to_the_graph(self):
        new, _ = self.assertRow(row(), 1j)
        self.assertEqual((len(new.nodes), new.edges), (5, []))
        self.assertEqual(placed(row(), "-Tsvg").count("<polyline"), 5)
        self.assertEqual(placed(row(), "-Tfig").count("\n2 1 "), 5)
        self.assertGreaterEqual(placed(row(), "-Tps").count("lineto"), 5)

    def test_they_survive_dot_output_and_keep_the_users_background(self):
        source = row(more='_background="c 3 -red L 2 0 -20 200 -20"')
        _, lines = drawn(placed(source, "-Tjson"))
        self.assertEqual((len(lines), lines[0]), (6, [-20j, 200 - 20j]))
        output = placed(source, "-Tdot")
        self.assertEqual(len(drawn(placed(output, "-Tjson"))[1]), 6)
        self.assertEqual(len(drawn(placed(output.replace("leaders=top", "leaders=none"), "-Tjson"))[1]), 1)
        again, lines = drawn(dot(output, "-Kneato", "-n2", "-Tjson").stdout)
        for i, line in enumerate(lines[1:]):
            self.assertLess(abs(line[0] - again.at(f"n{i}")), 4)
            self.assertLess(distance(line[-1], sides(again.labels[NAMES[i]])), 7)

    def test_arrowheads_and_other_labels_avoid_them(self):
        more = 'a [pos="120,10"]; b [pos="208,10"]; a -> b; c [pos="212,18" xlabel=other]'
        new, leaders = self.assertRow(row(more=more), 1j)
        pieces = [piece for line in leaders for piece in segments(line)]
        self.assertFalse(crosses(new.arrows[0], pieces) or crosses(new.labels["other"], pieces))

    def test_nodes_that_form_no_row_get_a_warning_and_ordinary_labels(self):
        source = row("left").replace("leaders=left", "leaders=top")
        new, leaders = drawn(self.assertWarns(source, ["-Tjson"], 'subgraph "row"', "arrowplace_leaders", "not in a row"))
        self.assertEqual((leaders, sorted(new.labels)), ([], sorted(NAMES)))

    def test_odd_text_stays_text(self):
        source = row(more='n0 [xlabel="<b> & \\"q\\" L 2 0 0" fontcolor="red\\" L 2 <x"]')
        svg = ElementTree.fromstring(placed(source, "-Tsvg").replace('red" L 2 <x', "red"))
        self.assertIn('<b> & "q" L 2 0 0', [text.text for text in svg.findall(".//{*}text")])
        self.assertEqual(len(svg.findall(".//{*}polyline")), 5)


if __name__ == "__main__":
    unittest.main()
