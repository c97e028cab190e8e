"""The plugin obeys Graphviz's attributes where the base engine does, and only there."""

import json
import unittest

from harness import Case, fan, placed, report, stock
from picture import Picture, holds, overlapping, picture, stock_picture

TWO_PARTS = """digraph { node [shape=box xlabel="a rather long remark"]; hub [width=0.5]
  {a b c d e f g h i} -> hub; x -> y }"""
PINNED_FAN = "digraph { node [shape=circle width=0.3 label=\"\"]; hub [pos=\"0,0!\"]; %s }" % " ".join(
    f't{i} [pos="{i / 2 - 1.5},3!"]; t{i} -> hub;' for i in range(7))
INTO_CLUSTER = """digraph { compound=true; subgraph cluster_a { b [pos="0,0!"]; c [pos="2,1!"] }
  a [pos="0,4!"]; a -> b [lhead=cluster_a] }"""


class Packing(Case):
    def test_relaxing_keeps_every_edge(self):
        for packing in ("-Gpack=true", "-Gpackmode=array"):
            for share in ("true", "0.8"):
                drawn = picture(TWO_PARTS, packing, f"-Garrowplace_relax={share}")
                self.assertEqual([bool(edge.lines) for edge in drawn.edges], [True] * 10)

    def test_orthogonal_edges_stay_orthogonal(self):
        for more in ([], ["-Garrowplace_relax=0.8"]):
            drawn = picture(TWO_PARTS, "-Gpack=true", "-Gsplines=ortho", *more)
            self.assertEqual([bool(edge.lines) for edge in drawn.edges], [True] * 10)
            for a, b in drawn.segments:
                self.assertLess(min(abs((a - b).real), abs((a - b).imag)), 0.1)


class OnlyDot(Case):
    def test_other_engines_spread_ends_in_spite_of_samehead(self):
        flags = ["-Garrowplace_base=neato", "-Tjson"]
        plain, grouped = (Picture(placed(PINNED_FAN, *flags, *more)) for more in ([], ["-Esamehead=a"]))
        self.assertGreater(overlapping(stock_picture(PINNED_FAN, "-Kneato", "-Esamehead=a").arrows), 0)
        self.assertEqual(overlapping(grouped.arrows), 0)
        self.assertEqual(grouped.arrows, plain.arrows)

    def test_dot_keeps_such_ends_together(self):
        tips = {edge.pos.split()[0] for edge in picture(fan("samehead=a")).edges}
        self.assertEqual(len(tips), 1)

    def test_other_engines_draw_to_the_node_in_spite_of_lhead(self):
        for engine in ("neato", "fdp", "osage"):
            for more in ([], ["-Garrowplace_route=all"], ["-Garrowplace_relax=0.8"]):
                with self.subTest(engine=engine, more=more):
                    flags = [f"-Garrowplace_base={engine}", *more]
                    edge = picture(INTO_CLUSTER, *flags).edges[0]
                    self.assertEqual(edge.pos, picture(INTO_CLUSTER, *flags, "-Gcompound=false").edges[0].pos)

    def test_so_do_their_stored_layouts(self):
        stored = stock(INTO_CLUSTER, "-Kneato", "-Tdot")
        self.assertEqual(picture(stored).edges[0].pos, stock_picture(INTO_CLUSTER, "-Kneato").edges[0].pos)

    def test_dot_stops_at_the_cluster_also_on_a_new_route(self):
        for source in (INTO_CLUSTER, stock(INTO_CLUSTER, "-Tdot")):
            drawn = picture(source, "-Garrowplace_route=all")
            lowest = min(p.imag for p in drawn.edges[0].head)
            self.assertAlmostEqual(lowest, drawn.clusters["cluster_a"][2].imag, delta=2)


class NoEdges(Case):
    def test_none_is_added_where_the_engine_draws_none(self):
        for flags in (["-Garrowplace_base=patchwork"], ["-Gsplines=none"], ["-Gsplines=none", "-Gpack=true"]):
            for route in ("auto", "all"):
                drawn = picture(TWO_PARTS, *flags, f"-Garrowplace_route={route}")
                self.assertEqual((len(drawn.nodes), drawn.segments), (12, []))


class Pad(Case):
    def test_nothing_is_clipped(self):
        source = 'digraph { hub [shape=circle width=0.2 label=""]; {%s} -> hub }' % " ".join(f"t{i}" for i in range(12))
        self.assertGreater(report(source)["ends"]["moved"], 0)
        for pad, points in (("0", 0), ("0.02", 1.44), ("1,0", 0)):
            drawn = picture(source, f"-Gpad={pad}")
            for edge in drawn.edges:
                self.assertTrue(holds(drawn.frame, sum(edge.lines, edge.head), points + 0.01), (pad, edge.ends))


class Fills(Case):
    def covered_leaders(self, style):
        """A leader that a fill would hide is drawn again with its node."""
        source = f"""digraph {{ subgraph cluster_a {{ {style}; margin=70; arrowplace_leaders=top
          a [xlabel="first event here"]; b [xlabel="second event here"]; c [xlabel="third event here"] }} }}"""
        objects = json.loads(placed(source, "-Tjson"))["objects"]
        return sum(op["op"] == "L" for each in objects for op in each.get("_ldraw_", []))

    def test_leaders_are_drawn_over_every_kind_of_fill(self):
        for style in ("style=filled", "bgcolor=pink", 'style=radial fillcolor="white:blue"', 'style=striped fillcolor="red:blue"'):
            self.assertEqual(self.covered_leaders(style), 3, style)

    def test_but_not_where_there_is_none(self):
        for style in ("style=solid", "bgcolor=transparent", "style=filled fillcolor=none", 'style="striped,rounded"'):
            self.assertEqual(self.covered_leaders(style), 0, style)


if __name__ == "__main__":
    unittest.main()
