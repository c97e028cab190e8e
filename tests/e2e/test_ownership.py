"""Each label is read as its own owner's."""

import json
import unittest

from harness import Case, dot, example, label_hits, placed, report, stock
from picture import Picture, box_gap, centre, crosses, distance, figures, gap, holds, picture, segments, sides, stock_picture

# Three edges side by side, with no room for the middle one's label.
BUNDLE = """digraph { arrowplace_base=nop2; splines=line; %s; node [shape=point]; edge [dir=none]
  a [pos="0,8"]; b [pos="150,8"]; c [pos="0,0"]; d [pos="150,0"]; e [pos="0,-8"]; f [pos="150,-8"]
  a -> b [label=upper]; e -> f [label=lower]; subgraph inner { %s; c -> d [label=%s] } }"""


def bundle(graph="x=0", inner="x=0", label="middle"):
    return BUNDLE % (graph, inner, label)


def leaders(text):
    graph = json.loads(text, strict=False)
    return list(figures(op for op in graph.get("_draw_", []) if op["op"] == "L"))


class Ownership(Case):
    def assertOwns(self, new, text, tail, head):
        own = new.edge(tail, head)
        others = [piece for edge in new.edges if edge is not own for piece in edge.segments]
        near = box_gap(new.labels[text], own.segments)
        self.assertLess(near, 12, text)
        self.assertFalse(crosses(new.labels[text], own.segments, 2.5), text)
        self.assertLess(near + 1, box_gap(new.labels[text], others), text)

    def test_a_label_that_hits_nothing_but_misleads_moves(self):
        source = """digraph { splines=ortho; rankdir=LR; ranksep=1; node [shape=box height=1.5]
          a -> b [label=ask]; b -> a [label=tell]; b -> c [label=pass]; c -> b [label=back] }"""
        result = json.loads(dot(source, "-Karrowplace", "-Tarrowplace_json").stdout)
        self.assertGreater(result["misread"]["before"], 0)
        self.assertEqual(result["misread"]["after"], 0)
        new = Picture(dot(source, "-Karrowplace", "-Tjson").stdout)
        for text, tail, head in (("ask", "a", "b"), ("tell", "b", "a"), ("pass", "b", "c"), ("back", "c", "b")):
            self.assertOwns(new, text, tail, head)

    def test_a_label_does_not_escape_a_line_by_lying_along_a_neighbour(self):
        """The one clear place touches b with a corner, and runs under c."""
        source = """graph { arrowplace_base=nop2; arrowplace_leaders=none; splines=line; node [shape=box]
          a [pos="-110,0" width=2]; b [pos="0,0" xlabel="a caption of some length"]; c [pos="110,0" width=2]
          node [shape=point]; p [pos="-250,27"]; q [pos="250,27"]; r [pos="-250,-27"]; s [pos="20,-27"]; p -- q; r -- s
          t [pos="-250,38"]; u [pos="250,38"]; v [pos="-250,-38"]; w [pos="20,-38"]; t -- u; v -- w }"""
        new = picture(source)
        self.assertLess(centre(new.labels["a caption of some length"]).real, new.nodes["c"][0].real)

    def test_a_label_goes_where_its_edge_runs_alone(self):
        source = """graph { arrowplace_base=nop2; splines=line; node [shape=point]
          a [pos="0,0"]; b [pos="600,0"]; c [pos="0,7"]; d [pos="450,7"]; e [pos="0,-7"]; f [pos="450,-7"]
          a -- b [label=long]; c -- d; e -- f }"""
        new = picture(source)
        self.assertOwns(new, "long", "a", "b")
        self.assertEqual(report(source)["leaders_added"], 0)

    def test_end_labels_slide_out_until_their_edges_part(self):
        spokes = "; ".join(f"hub -- n{i} [taillabel=p{i}]" for i in range(4))
        new = picture(f"graph {{ rankdir=LR; ranksep=2.5; nodesep=1.5; node [shape=box]; edge [tailport=e fontsize=10]; {spokes} }}")
        for i in range(4):
            label = new.labels[f"p{i}"]
            self.assertOwns(new, f"p{i}", "hub", f"n{i}")
            near, far = (box_gap(label, sides(new.nodes[name])) for name in ("hub", f"n{i}"))
            self.assertTrue(0 < near < far, (near, far))

    def test_an_end_label_leaves_the_cluster_that_cuts_its_edge(self):
        new = picture("""digraph { compound=true; ranksep=1.2; subgraph cluster_c { a -> b; a -> c; a -> d }
          x -> a [lhead=cluster_c headlabel=in]; c -> y [ltail=cluster_c taillabel=out] }""")
        for text, tail, head in (("in", "x", "a"), ("out", "c", "y")):
            self.assertGreater(gap(new.labels[text], new.clusters["cluster_c"]), 0)
            self.assertOwns(new, text, tail, head)

    def test_a_clean_drawing_changes_only_for_a_padding_that_was_asked_for(self):
        source = "digraph { a -> b [label=first]; b -> c [label=second] }"
        self.assertEqual(placed(source, "-Tsvg"), stock(source, "-Tsvg"))
        self.assertEqual(placed(source, "-Tsvg", "-Garrowplace_padding=0"), stock(source, "-Tsvg"))
        for padding in (3, 9):
            new = picture(source, f"-Garrowplace_padding={padding}")
            for text in ("first", "second"):
                self.assertAlmostEqual(box_gap(new.labels[text], new.segments), padding + 0.5, delta=0.6)

    def test_a_bad_padding_is_reported(self):
        for value in ("wide", "-1", "1e9"):
            self.assertWarns("digraph { a -> b [label=x] }", [f"-Garrowplace_padding={value}"], "arrowplace_padding", value)

    def test_a_title_moves_along_its_side_unless_it_is_justified(self):
        source = "digraph { x -> m; subgraph cluster_c { label=Title; %s m -> {p q r} } }"
        old, new = stock_picture(source % ""), picture(source % "")
        self.assertTrue(crosses(old.labels["Title"], old.segments + sides(old.arrows[-1])))
        self.assertEqual(label_hits(report(source % "")["after"]), 0)
        self.assertTrue(holds(new.clusters["cluster_c"], new.labels["Title"]))
        self.assertAlmostEqual(centre(new.labels["Title"]).imag, centre(old.labels["Title"]).imag, delta=0.01)
        for fixed in (picture(source % "labeljust=c;"), picture(source % "", "-Garrowplace_labels=off")):
            self.assertEqual(fixed.labels["Title"], old.labels["Title"])

    def test_a_label_with_no_room_gets_a_leader_clear_of_all_text(self):
        text = placed(bundle(), "-Tjson")
        new, (line,) = Picture(text), leaders(text)
        self.assertLess(distance(line[0], new.edge("c", "d").segments), 0.1)
        self.assertLess(distance(line[-1], sides(new.labels["middle"])), 5)
        self.assertFalse(any(crosses(label, segments(line)) for label in new.labels.values()))
        result = report(bundle())
        self.assertEqual((label_hits(result["after"]), result["misread"]["after"], result["leaders_added"]), (0, 0, 1))
        self.assertEqual(result["leaders"], {"straight": 0, "bent": 0})

    def test_a_leader_ends_in_a_dot_on_its_own_edge(self):
        for source in (bundle(), bundle('subgraph cluster_f { style=filled; bb="-20,-80,170,80"; c; d }')):
            text = placed(source, "-Tjson")
            graph, own = json.loads(text), Picture(text).edge("c", "d")
            dots = [centre(dot) for dot in figures(op for op in graph["_draw_"] if op["op"] == "E")]
            over_fill = [op for each in graph["objects"] for op in each.get("_ldraw_", []) if op["op"] == "P"]
            dots += [centre(dot) for dot in figures(over_fill)]
            self.assertEqual(len(dots), 1 + ("filled" in source))
            self.assertLess(max(distance(dot, own.segments) for dot in dots), 0.1)

    def test_a_leader_passes_a_label_that_has_taken_the_near_side(self):
        result = report(example("valve.gv"))
        self.assertEqual((label_hits(result["after"]), result["misread"]["after"], result["leaders_added"]), (0, 0, 1))

    def test_leaders_can_be_refused(self):
        placeholder = '<<table fixedsize="true" width="40" height="15"><tr><td></td></tr></table>>'
        for source, added in ((bundle("arrowplace_leaders=none"), 0), (bundle(inner="arrowplace_leaders=none"), 0),
                              (bundle("arrowplace_leaders=none", "arrowplace_leaders=auto"), 1),
                              (bundle(label=placeholder), 0), (bundle(label="<<b>bold</b>>"), 1)):
            result = report(source)
            misread = 0 if added else result["misread"]["before"]
            self.assertEqual((result["leaders_added"], result["misread"]["after"]), (added, misread), source)

    def test_leaders_are_rationed(self):
        def crowded(count):
            lines = "".join(f'a{i} [pos="0,{y}"]; b{i} [pos="150,{y}"]; a{i} -- b{i} [label=text]; '
                            for i in range(3 * count) for y in [i // 3 * 120 + i % 3 * 8])
            return report(f"graph {{ arrowplace_base=nop2; splines=line; node [shape=point]; {lines} }}")

        for count, added in ((4, 4), (10, 6), (60, 18)):
            result = crowded(count)
            self.assertEqual((result["leaders_added"], result["misread"]["after"]), (added, 0))

    def test_a_second_run_moves_nothing_and_keeps_the_leader(self):
        first = placed(bundle(), "-Tdot").replace("arrowplace_base=nop2", "arrowplace_base=keep")
        result = report(first)
        self.assertEqual((result["labels"]["moved"], result["leaders_added"]), (0, 1))
        was, now = leaders(placed(bundle(), "-Tjson")), leaders(placed(first, "-Tjson"))
        self.assertLess(abs((was[0][1] - was[0][0]) - (now[0][1] - now[0][0])), 0.1)

    def test_a_decorated_label_is_not_struck_out_by_its_own_line(self):
        source = """graph { arrowplace_base=nop2; splines=line; node [shape=point]
          a [pos="0,0"]; b [pos="0,200"]; a -- b [label=remark decorate=true lp="-5,100" pos="0,0 0,60 0,140 0,200"] }"""
        text = placed(source, "-Tjson")
        (line,) = figures(json.loads(text)["edges"][0]["_ldraw_"])
        self.assertFalse(crosses(Picture(text).labels["remark"], segments(line), 0.5))
        self.assertEqual(label_hits(report(source)["after"]), 0)

    def test_an_edge_on_another_layer_is_no_rival(self):
        source = """graph { arrowplace_base=nop2; splines=line; layers="one:two"; node [shape=point layer=all]
          a [pos="0,0"]; b [pos="200,0"]; c [pos="0,24"]; d [pos="200,24"]
          a -- b [label=mine lp="100,15" pos="0,0 60,0 140,0 200,0" layer=one]; c -- d [layer=%s] }"""
        for layer, misread in (("one", 1), ("two", 0)):
            result = json.loads(dot(source % layer, "-Karrowplace", "-Tarrowplace_json").stdout)
            self.assertEqual(result["misread"]["before"], misread)

    def test_the_summary_counts_misread_labels_and_leaders(self):
        self.assertRegex(dot(bundle(), "-Karrowplace", "-v").stderr, r"misread labels \d+ -> 0, leaders added 1")


if __name__ == "__main__":
    unittest.main()
