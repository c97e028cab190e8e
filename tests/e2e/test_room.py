"""arrowplace_readable: nodes may move and edges be redrawn, as little as leaves no defect."""

import cmath
import json
import math
import random
import tempfile
import unittest
from itertools import combinations
from pathlib import Path

from harness import EXAMPLES, dot, placed, report
from picture import Picture, crosses, distance, gap, holds, overlapping, picture, stock_picture

ON = "-Garrowplace_readable=true"
NEATO = "-Garrowplace_base=neato"
INCLUDES = (EXAMPLES / "includes.gv").read_text().replace("graph [arrowplace_readable=true]", "")
KITCHEN = (EXAMPLES / "kitchen.gv").read_text().replace("arrowplace_readable=true", "")
IN_LINE = """graph { node [shape=box width=0.6 height=0.4]
  a [pos="0,0!"] b [pos="4,0!"] m [pos="2,0.05%s"] t [pos="2,1.05!"]
  a -- b [len=4]; m -- t; a -- m [style=invis len=2]; m -- b [style=invis len=2] %s }"""


def findings(source, *arguments):
    return [each["rule"] for each in report(source, *arguments)["findings"]]


def cures(source, *arguments):
    return report(source, ON, *arguments)["readable"]["cures"]


def turning(edge):
    """Degrees to the left and to the right."""
    steps = [b - a for a, b in edge.segments if abs(b - a) > 0.5]
    turns = [math.degrees(cmath.phase(b / a)) for a, b in zip(steps, steps[1:])]
    return sum(t for t in turns if t > 0), -sum(t for t in turns if t < 0)


def is_straight(edge):
    return sum(turning(edge)) < 3


def blocked(drawn):
    return [(e.ends, n) for e in drawn.edges for n, box in drawn.nodes.items() if n not in e.ends and crosses(box, e.segments, 1)]


def swapped(old, new):
    steps = [(old.at(a) - old.at(b), new.at(a) - new.at(b)) for a, b in combinations(old.nodes, 2)]
    return sum(p.real * q.real < -1 or p.imag * q.imag < -1 for p, q in steps)


def area(drawn):
    size = drawn.frame[2] - drawn.frame[0]
    return size.real * size.imag


class Restraint(unittest.TestCase):
    def test_a_clean_drawing_has_the_default_bytes(self):
        for base in ("dot", "neato", "circo"):
            source = "digraph { a -> b -> c [label=x]; b -> d }"
            arguments = ("-Tsvg", f"-Garrowplace_base={base}", "-Elen=2")
            self.assertEqual(placed(source, ON, *arguments), placed(source, *arguments))

    def test_each_run_gives_the_same_bytes(self):
        for source in (INCLUDES, KITCHEN):
            self.assertEqual(placed(source, ON, "-Tdot"), placed(source, ON, "-Tdot"))

    def test_a_style_that_is_set_holds(self):
        for style in ("true", "polyline"):
            self.assertNotIn("lanes", cures(INCLUDES, f"-Gsplines={style}"))
        drawn = picture(IN_LINE % ("!", ""), ON, NEATO, "-Gsplines=line")
        self.assertTrue(is_straight(drawn.edge("a", "b")))

    def test_a_route_that_is_kept_holds_with_its_nodes(self):
        old, new = stock_picture(INCLUDES), picture(INCLUDES, ON, "-Garrowplace_route=keep", "-Garrowplace_arrows=off")
        self.assertEqual([e.pos for e in new.edges], [e.pos for e in old.edges])

    def test_given_positions_hold(self):
        source = 'graph { a [pos="0,0"] b [pos="20,5"] c [pos="200,0"] a -- b -- c }'
        drawn = picture(source, ON, "-Garrowplace_base=nop")
        self.assertAlmostEqual(drawn.at("b") - drawn.at("a"), 20 + 5j, delta=0.1)

    def test_a_ratio_holds(self):
        def shape(drawn):
            size = drawn.frame[2] - drawn.frame[0]
            return size.imag / size.real

        old, new = stock_picture(INCLUDES, "-Gratio=0.25"), picture(INCLUDES, ON, "-Gratio=0.25")
        self.assertGreater(area(new), 1.1 * area(old))
        self.assertAlmostEqual(shape(new), shape(old), delta=0.02)

    def test_no_two_nodes_of_a_random_graph_in_ranks_change_sides(self):
        moved = 0
        for seed in range(12):
            rng = random.Random(seed)
            lines = (f'n{rng.randrange(9)} -> n{rng.randrange(9)} [headlabel="h{k}" dir=both]' for k in range(22))
            source = f"digraph {{ ranksep=0.2; nodesep=0.1; rankdir={'TB' if seed % 2 else 'LR'}; {' '.join(lines)} }}"
            old, new = (Picture(dot(source, "-Karrowplace", "-Tjson", *more).stdout) for more in ((), (ON,)))
            self.assertEqual((swapped(old, new), len(new.arrows), new.texts), (0, len(old.arrows), old.texts))
            moved += area(new) > 1.1 * area(old)
        self.assertGreater(moved, 3)


class Ranks(unittest.TestCase):
    def test_only_the_crowded_gap_opens(self):
        source = """digraph { ranksep=0.25; node [shape=box height=0.3 width=0.4]
          top -> a; a -> b [headlabel="two\\nlines" taillabel="two\\nmore" labeldistance=0.1]; a -> b [headlabel=x]; b -> foot
          top -> a2 -> b2 -> foot; top -> a3 -> b3 -> foot; edge [dir=both arrowsize=1.4]; a2 -> b; a3 -> b2 }"""
        old, new = picture(source), picture(source, ON)
        self.assertIn("gaps", cures(source))
        self.assertLess(len(findings(source, ON)), len(findings(source)))
        self.assertGreater(abs((new.at("a") - new.at("b")).imag), abs((old.at("a") - old.at("b")).imag) + 10)
        self.assertAlmostEqual((new.at("top") - new.at("a")).imag, (old.at("top") - old.at("a")).imag, delta=0.1)
        self.assertEqual(new.at("a").imag, new.at("a3").imag)
        self.assertEqual(swapped(old, new), 0)

    def test_a_wobble_is_smoothed(self):
        source = """digraph { bb="0,0,200,240"; a [pos="100,220"] b [pos="100,20"]
          a -> b [pos="e,100,38 100,202 160,160 40,90 96,47"] }"""
        self.assertGreater(min(turning(picture(source).edges[0])), 20)
        self.assertTrue(is_straight(picture(source, ON).edges[0]))

    def test_a_close_pair_is_parted(self):
        source = """digraph { bb="0,0,300,60"; node [shape=box]; a [pos="27,30"] b [pos="273,30"]
          a -> b [pos="e,246,32 54,32 110,32 180,32 236,32"]; b -> a [style=dashed pos="e,54,27.5 246,27.5 180,27.5 110,27.5 64,27.5"] }"""
        for arguments, plain in (((), False), ((ON,), True)):
            there, back = picture(source, *arguments).edges
            middle = there.segments[len(there.segments) // 2][0]
            self.assertEqual(distance(middle, back.segments) > 6.5, plain)

    def test_many_loops_spread_round_their_node(self):
        names = ("one", "two", "three", "four", "five")
        colours = ("red", "green", "blue", "gray", "orange")
        source = "digraph { rankdir=LR; node [shape=box]; before -> n -> after; " + " ".join(f"n -> n [label={name} color={colour}]" for name, colour in zip(names, colours)) + " }"
        drawn = picture(source, ON)
        loops = [edge for edge in drawn.edges if edge.ends == ("n", "n")]
        self.assertEqual(findings(source, ON), [])
        self.assertEqual({max((p for p, _ in e.segments), key=lambda p: abs(p - drawn.at("n"))).imag > drawn.at("n").imag for e in loops}, {True, False})
        nearest = {min(range(5), key=lambda k: min(distance(p, loops[k].segments) for p in drawn.labels[name])) for name in names}
        self.assertEqual(len(nearest), 5)

    def test_a_cluster_widens_for_its_title(self):
        source = """digraph { node [shape=box]; subgraph cluster_a { label="a title as wide as all"; x y z }
          p -> x [headport=n]; q -> y [headport=n]; r -> z [headport=n] }"""
        old, new = picture(source), picture(source, ON)
        self.assertTrue(crosses(old.labels["a title as wide as all"], old.segments))
        self.assertFalse(crosses(new.labels["a title as wide as all"], new.segments))
        for figure in (new.labels["a title as wide as all"], *(new.nodes[name] for name in "xyz")):
            self.assertTrue(holds(new.clusters["cluster_a"], figure))

    def test_unlike_arrowheads_at_one_field_part(self):
        source = """digraph { rankdir=LR; t [shape=record height=1.2 label="<id> id|name"]
          a -> t:id [style=bold]; b -> t:id [color=red arrowhead=box] }"""
        self.assertEqual(overlapping(stock_picture(source).arrows), 1)
        self.assertEqual(overlapping(picture(source, ON).arrows), 0)
        self.assertEqual(findings(source, ON), [])


class Free(unittest.TestCase):
    def test_a_heap_comes_apart_in_the_same_arrangement(self):
        old, new = picture(KITCHEN), picture(KITCHEN, ON)
        self.assertGreater(overlapping(list(old.nodes.values())), 2)
        self.assertEqual(findings(KITCHEN, ON), [])
        self.assertLess(swapped(old, new), 0.15 * math.comb(len(old.nodes), 2))

    def test_a_node_steps_off_an_edge(self):
        source = IN_LINE % ("", "")
        self.assertTrue(blocked(picture(source, NEATO)))
        drawn = picture(source, NEATO, ON)
        self.assertEqual(blocked(drawn), [])
        self.assertTrue(is_straight(drawn.edge("a", "b")))
        self.assertAlmostEqual(drawn.at("b") - drawn.at("a"), 288, delta=0.1)

    def test_only_the_blocked_edge_bows_round_a_pinned_node(self):
        source = IN_LINE % ("!", "t -- b")
        old, new = picture(source, NEATO), picture(source, NEATO, ON)
        self.assertEqual(blocked(new), [])
        self.assertEqual([e.ends for e in new.edges if not is_straight(e)], [("a", "b")])
        self.assertLess(min(turning(new.edge("a", "b"))), 3)
        for name in old.nodes:
            self.assertAlmostEqual(new.at(name) - new.at("a"), old.at(name) - old.at("a"), delta=0.1)

    def test_a_drawing_is_scaled_whole_where_its_labels_lack_room(self):
        source = "digraph { node [shape=point]; edge [len=0.4 headlabel=head taillabel=tail]; hub -> { a b c d e } }"
        self.assertIn("gaps", cures(source, NEATO))
        self.assertEqual((bool(findings(source, NEATO)), findings(source, NEATO, ON)), (True, []))

    def test_clusters_come_apart(self):
        source = """graph { subgraph cluster_p { label=P; a c e } subgraph cluster_q { label=Q; b d f }
          edge [len=1.5]; a -- b -- c -- d -- e -- f -- a }"""
        self.assertEqual(overlapping(list(picture(source, NEATO).clusters.values())), 1)
        drawn = picture(source, NEATO, ON)
        self.assertGreater(gap(*drawn.clusters.values()), 0)
        for cluster, members in (("cluster_p", "ace"), ("cluster_q", "bdf")):
            for figure in (drawn.labels[cluster[-1].upper()], *(drawn.nodes[name] for name in members)):
                self.assertTrue(holds(drawn.clusters[cluster], figure))


class Lanes(unittest.TestCase):
    def assert_in_lanes(self, drawn):
        """All that is neither level nor upright is a part of a small arc."""
        slanted = [abs(b - a) for a, b in drawn.segments if min(abs((b - a).real), abs((b - a).imag)) > 0.2]
        self.assertTrue(slanted)
        self.assertLess(max(slanted), 4)

    def test_a_dense_graph_is_drawn_in_lanes(self):
        for direction in ("TB", "BT"):
            turned = f"-Grankdir={direction}"
            old, new = picture(INCLUDES, turned), picture(INCLUDES, ON, turned)
            self.assertNotEqual(findings(INCLUDES, turned), [])
            self.assertEqual(findings(INCLUDES, ON, turned), [])
            self.assertEqual(json.loads(placed(INCLUDES, ON, turned, "-Tjson"))["splines"], "ortho")
            self.assert_in_lanes(new)
            self.assertEqual(swapped(old, new), 0)

    def test_lanes_keep_to_the_flow_and_apart(self):
        drawn = picture(INCLUDES, ON)
        self.assertLess(max(b.imag - a.imag for a, b in drawn.segments), 0.1)
        self.assertGreater(self.closest_tracks(drawn), 7)

    def test_tracks_with_a_wide_pen_part_further(self):
        source = "digraph { splines=ortho; edge [penwidth=3]; node [shape=box width=1.5]; {a b c} -> {d e f} }"
        self.assertLess(self.closest_tracks(picture(source, "-Garrowplace_route=all")), 9)
        self.assertGreater(self.closest_tracks(picture(source, ON, "-Garrowplace_route=all")), 9)

    def closest_tracks(self, drawn):
        level = [(a.imag, *sorted((a.real, b.real))) for a, b in drawn.segments if abs((b - a).imag) < 0.01]
        tracks = {(y, left, right) for y, left, right in level if all(abs(y - drawn.at(n).imag) > 10 for n in drawn.nodes)}
        apart = [abs(a[0] - b[0]) for a, b in combinations(tracks, 2) if min(a[2], b[2]) - max(a[1], b[1]) > 2]
        return min(each for each in apart if each > 1)

    def test_no_edge_shares_a_line_at_both_ends(self):
        edges = picture(INCLUDES, ON).edges
        tips = [(e.segments[0][0], e.segments[-1][1]) for e in edges]
        shared = [[sum(abs(own[end] - other[end]) < 0.5 for other in tips) > 1 for end in (0, 1)] for own in tips]
        self.assertGreater(sum(map(any, shared)), len(edges) / 2)
        self.assertFalse(any(map(all, shared)))

    def test_a_labelled_edge_has_a_line_of_its_own(self):
        source = INCLUDES.replace('"game.h" -> { "world.h"', '"game.h" -> "world.h" [label=owns]; "game.h" -> {')
        drawn = picture(source, ON)
        self.assert_in_lanes(drawn)
        tips = {e.ends[1]: e.segments[0][0] for e in drawn.edges if e.ends[0] == "game.h"}
        self.assertEqual([name for name, tip in tips.items() if abs(tip - tips["world.h"]) < 2], ["world.h"])

    def test_a_small_graph_keeps_its_curves(self):
        self.assertNotIn("lanes", cures("digraph { ranksep=0.1; {a b c} -> {d e f} }"))

    def test_stored_lanes_stay_and_take_in_an_edit(self):
        with tempfile.TemporaryDirectory() as folder:
            stored = Path(folder) / "stored.gv"
            stored.write_text(placed(INCLUDES, ON, "-Tdot"))
            old = picture(INCLUDES, ON)
            again = picture(INCLUDES, ON, f"-Garrowplace_from={stored}")
            self.assertEqual([e.pos for e in again.edges], [e.pos for e in old.edges])
            edited = INCLUDES.replace('"vec3.h" -> "types.h"', '"vec3.h" -> "types.h"; "camera.h" -> "vector"')
            new = picture(edited, ON, f"-Garrowplace_from={stored}")
            self.assertEqual(findings(edited, ON, f"-Garrowplace_from={stored}"), [])
        self.assert_in_lanes(new)


class Limit(unittest.TestCase):
    def test_the_work_limit_is_reported(self):
        """The many invisible edges make each trial count as much work, and cost little."""
        lines = [f'a{i} -> b{k} [label="edge {i} {k}"]' for i in range(7) for k in range(7)]
        source = "digraph { splines=line; " + "\n".join(lines + ["p -> q [style=invis]"] * 1300) + " }"
        done = dot(source, "-Karrowplace", ON, "-Tarrowplace_json")
        result = json.loads(done.stdout)["readable"]
        self.assertTrue(result["cut_short"])
        self.assertIn(f"work limit; the best drawing so far has {result['defects_left']} defects", done.stderr)


if __name__ == "__main__":
    unittest.main()
