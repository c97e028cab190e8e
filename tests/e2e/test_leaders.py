"""arrowplace_leaders."""

import json
import re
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


def timeline(count, graph="", inside=""):
    """Small nodes in a chain, with labels far wider than they are. Returns the labels too."""
    names = [f"the {'very ' * (i % 3)}{i}th event" for i in range(count)]
    nodes = "".join(f'n{i} [xlabel="{name}"]; ' for i, name in enumerate(names))
    chain = " -> ".join(f"n{i}" for i in range(count))
    return names, f"""digraph {{ rankdir=LR; node [shape=circle label="" width=0.1]; {graph}
      subgraph {"cluster" if inside else "row"} {{ arrowplace_leaders=top; {inside} {nodes} {chain} }} }}"""


# As release 0.1 wrote it: one straight leader and one bent.
STORED_LINES = "S 5 -solid S 17 -setlinewidth(0.6) c 5 -black L 2 20 4 20 18 L 4 30 4 30 11 70 11 70 18"
STORED = f"""digraph {{ graph [bb="0,0,100,40" _background="{STORED_LINES}" _arrowplace_leaders="{STORED_LINES}"]
  node [shape=point]; a [pos="20,2" xlabel=one xlp="20,27"]; b [pos="30,2" xlabel=two xlp="70,27"] }}"""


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
        said = self.assertWarns(source, ["-Tarrowplace_json"], 'subgraph "row"', "arrowplace_leaders", "not in a row")
        self.assertEqual(json.loads(said)["leaders"], {"straight": 0, "bent": 0})
        self.assertEqual(sorted(Picture(dot(source, "-Karrowplace", "-Tjson").stdout).labels), sorted(NAMES))

    def test_a_long_timeline_is_staggered(self):
        names, source = timeline(18)
        new, _ = self.assertRow(source, 1j, names)
        labels = [new.labels[name] for name in names]
        self.assertGreater(len({round(label[0].imag) for label in labels}), 1)
        self.assertLess(new.frame[2].real, 0.6 * sum((label[1] - label[0]).real for label in labels))

    def test_nodes_in_several_lanes_get_one_column(self):
        nodes = "".join(f"n{i} [xlabel={name}]; " for i, name in enumerate(NAMES))
        source = f"""digraph {{ arrowplace_leaders=right; node [shape=circle label="" width=0.1]; {nodes}
          n0 -> {{n1 n2 n3}} -> n4 }}"""
        new, leaders = self.assertRow(source, 1)
        self.assertEqual(len({round(new.labels[name][0].real) for name in NAMES}), 1)
        for line in leaders:
            self.assertFalse(any(crosses(node, segments(line)) for node in new.nodes.values() if abs(centre(node) - line[0]) > 4))
        self.assertEqual(sum(report(source)["leaders"].values()), 5)

    def test_a_leader_steps_aside_where_no_edge_runs(self):
        source = """digraph { arrowplace_base=nop2; arrowplace_leaders=right; node [shape=circle label="" width=0.1]
          a [pos="0,0" xlabel=behind]; b [pos="50,0" xlabel=before]; d [pos="50,120" xlabel=far]; c [pos="40,%d"]; a -> c }"""
        for y in (40, -40):
            new, leaders = drawn(placed(source % y, "-Tjson"))
            (step,) = (line[1] - line[0] for line in leaders if abs(line[0] - new.at("a")) < 5)
            self.assertLess(step.imag * y, 0)

    def test_the_frame_and_the_graphs_label_fit_the_row(self):
        names, source = timeline(4, graph="label=whole")
        new, _ = self.assertRow(source.replace("=top", "=bottom"), -1j, names)
        self.assertLess(new.frame[2].imag - new.nodes["n0"][2].imag, 2)
        lowest = min(new.labels[name][0].imag for name in names)
        self.assertTrue(0 < lowest - new.labels["whole"][2].imag < 16)

    def test_a_title_of_any_width_is_clear_of_the_leaders(self):
        for title in ("Q1", "Q1 2025", "The first quarter of it all"):
            with self.subTest(title):
                names, source = timeline(4, inside=f'label="{title}"')
                new, leaders = self.assertRow(source, 1j, names)
                self.assertFalse(any(crosses(new.labels[title], segments(line)) for line in leaders))
                self.assertTrue(holds(new.clusters["cluster"], new.labels[title]))
                self.assertTrue(holds(new.frame, new.clusters["cluster"], 0.5))

    def test_a_filled_cluster_hides_no_leader(self):
        _, source = timeline(4, inside="style=filled; fillcolor=yellow")
        svg = placed(source, "-Tsvg")
        beneath, above = (re.findall(r'<polyline[^>]* points="(\S+) (\S+)', part) for part in svg.split('fill="yellow"'))
        self.assertEqual((len(above), [line[0] for line in above]), (4, [line[0] for line in beneath]))
        border = min(float(y) for y in re.findall(r",(\S+) ", re.search(r'fill="yellow"[^>]* points="([^"]*)', svg)[1]))
        self.assertTrue(all(float(end.rstrip('"/>').split(",")[1]) <= border for _, end in above))

    def test_they_follow_their_nodes_layers(self):
        source = row(more='layers="one:two"; n0 [layer=one]; n1 [layer=one]; n2 [layer=two]')
        pages = placed(source, "-Tps").split("%%Page: ")[1:]
        self.assertEqual([page.count("0.6 setlinewidth") for page in pages], [4, 3])
        self.assertEqual(placed(source, "-Glayerselect=two", "-Tsvg").count("<polyline"), 3)
        self.assertEqual(sum(report(source)["leaders"].values()), 5)
        self.assertEqual(placed(placed(source, "-Tdot"), "-Tsvg").count("<polyline"), 7)

    def test_they_have_their_labels_colour_under_any_colorscheme(self):
        more = """colorscheme=blues9; n0 [colorscheme=set19 fontcolor=1]; n1 [colorscheme=svg fontcolor=green]
          n2 [colorscheme="" fontcolor=tomato3]; n3 [fontcolor="#123456"]"""
        graph = json.loads(placed(row(more=more), "-Tjson"))
        pens = [op["color"] for op in graph["_draw_"] if op["op"] == "c"]
        self.assertEqual(pens[-5:], ["#e41a1c", "#008000", "#cd4f39", "#123456", "#000000"])

    def test_a_row_across_edges_gets_a_warning_and_ordinary_labels(self):
        nodes = "".join(f'n{i} [xlabel="the {name} one"]; ' for i, name in enumerate(NAMES))
        source = f"digraph {{ ranksep=1.5; subgraph {{ arrowplace_leaders=top; {nodes} }} r -> {{n0 n1 n2 n3 n4}} }}"
        result = json.loads(self.assertWarns(source, ["-Tarrowplace_json"], "across edges"))
        self.assertEqual(result["leaders"], {"straight": 0, "bent": 0})

    def test_stored_leaders_are_read_and_single_ones_are_not_counted_as_a_rows(self):
        def counts(source):
            return json.loads(dot(source, "-Kneato", "-n2", "-Tarrowplace_json").stdout)["leaders"]

        self.assertEqual(counts(STORED), {"straight": 1, "bent": 1})
        self.assertEqual(counts(STORED.replace(" L 4", " S 5 -solid L 4")), {"straight": 1, "bent": 0})
        self.assertEqual(placed(STORED, "-Garrowplace_leaders=top", "-Tsvg").count("<polyline"), 2)

    def test_odd_text_stays_text(self):
        source = row(more='n0 [xlabel="<b> & \\"q\\" L 2 0 0" fontcolor="red\\" L 2 <x"]')
        svg = ElementTree.fromstring(placed(source, "-Tsvg").replace('red" L 2 <x', "red"))
        self.assertIn('<b> & "q" L 2 0 0', [text.text for text in svg.findall(".//{*}text")])
        self.assertEqual(len(svg.findall(".//{*}polyline")), 5)


if __name__ == "__main__":
    unittest.main()
