"""The default range, which keeps each arrowhead where it is read as its own node's."""

import unittest

from harness import Case, arrow_cost, fan, placed, report, stock
from picture import centre, distance, gap, overlapping, picture, sides, stock_picture

KEEP = "-Garrowplace_ends=keep"
UNLIMITED = "-Earrowplace_maxslide=unlimited"


def crossed(*places, edge="", more=""):
    """A long level edge to a point at the origin, crossed by a line at each distance from it."""
    lines = " ".join(f'p{i} [pos="{-x},-60"]; q{i} [pos="{-x},60"]; p{i} -> q{i} [dir=none];' for i, x in enumerate(places))
    return f"""digraph {{ arrowplace_base=nop2; splines=line; node [shape=point width=0.01]
      a [pos="-300,0"]; hub [pos="0,0"]; a -> hub [{edge}]; {lines} {more} }}"""


def slide(source, *arguments):
    """From the node to the tip that `pos` gives, which newer versions draw the glyph behind."""
    new = picture(source, *arguments)
    return abs(new.at("hub") - new.edge("a", "hub").glyphs[0][-1])


class Range(Case):
    def test_it_clears_an_overlap_within_54_points_or_reports_it(self):
        self.assertAlmostEqual(slide(crossed(*range(6, 47, 8))), 48.5, delta=1.5)
        fenced = crossed(*range(6, 63, 8))
        for arguments in ((), ("-Earrowplace_maxslide=auto",)):
            self.assertLess(slide(fenced, *arguments), 54)
            self.assertEqual(report(fenced, *arguments)["after"]["arrow_edge"], 1)
        self.assertGreater(slide(fenced, UNLIMITED), 62)

    def test_it_never_stops_beside_another_node(self):
        source = crossed(6, 14, more='other [shape=box width=0.1 height=0.1 label="" pos="-18,16"]')
        near, far = picture(source, UNLIMITED), picture(source)
        self.assertLess(gap(near.arrows[0], near.nodes["other"]), 12)
        self.assertGreater(min(distance(p, sides(far.nodes["other"])) for p in far.arrows[0]), 18)
        self.assertEqual(report(source)["after"]["arrow_edge"], 0)

    def test_mere_crowding_is_worth_a_short_slide_and_only_under_a_wider_margin(self):
        def alongside(length):
            return crossed(more=f'p [pos="-{length},5"]; q [pos="40,5"]; p -> q [dir=none]')

        wider = "-Garrowplace_margin=2"
        self.assertLess(slide(alongside(12)), 1.5)
        self.assertGreater(slide(alongside(12), wider), 5)
        self.assertLess(slide(alongside(40), wider), 1.5)
        self.assertGreater(slide(alongside(40), UNLIMITED), 20)

    def test_no_slide_is_so_short_that_it_looks_like_a_slip(self):
        source = crossed(more='p [pos="-1,-60"]; q [pos="-1,60"]; p -> q [dir=none]')
        old = stock_picture(source, "-Knop2")
        edge = old.edge("a", "hub")
        tip = edge.glyphs[0][-1]
        length, short_by = abs(tip - edge.lines[0][-1]), abs(old.at("hub") - tip)
        self.assertLess(slide(source, UNLIMITED) - short_by, 0.5 * length)
        self.assertAlmostEqual(slide(source) - short_by, 0.6 * length, delta=0.3)

    def test_its_tip_never_stops_on_another_edge(self):
        """Just past the line at 6 the glyph is clear of it, but its tip seems to end there."""
        bare = "-Garrowplace_margin=0"
        self.assertLess(slide(crossed(6), bare, UNLIMITED), 7.5)
        self.assertGreater(slide(crossed(6), bare), 8.2)

    def test_it_stays_in_its_own_half_of_the_edge(self):
        for length, moved in ((80, 1), (50, 0)):
            source = crossed(6, 14, 22).replace("-300,0", f"-{length},0")
            self.assertEqual(report(source)["arrows"]["moved"], moved)
            self.assertEqual(report(source, UNLIMITED)["after"]["arrow_edge"], 0)

    def test_it_does_not_trade_two_overlaps_for_one(self):
        source = crossed(3, *range(6, 71, 8))
        self.assertEqual(report(source)["arrows"]["moved"], 0)
        self.assertEqual(report(source, "-Earrowplace_maxslide=50")["after"]["arrow_edge"], 1)

    def test_it_does_not_leave_three_edges_for_an_arrowhead_that_could_slide(self):
        """The other arrowhead is fenced in. Its wing reaches over the only clear stretch."""
        fence = " ".join(f'u{x} [pos="{-x},7"]; v{x} [pos="{-x},30"]; u{x} -> v{x} [dir=none];' for x in range(14, 100, 8))
        other = f's [pos="-200,9"]; t [pos="-4,9" style=invis]; s -> t [arrowsize=2.5]; {fence}'
        source = crossed(2, 5, 8, *range(33, 70, 8), more=other)
        self.assertEqual(report(source, KEEP, "-Garrowplace_route=keep")["after"]["arrow_arrow"], 0)

    def test_it_stays_at_the_field_that_it_names(self):
        for port, moved in (("", 1), ("headport=f", 0)):
            result = report(crossed(33, edge=port, more='hub [shape=record width=0.75 label="<f> f"]'))
            self.assertEqual((result["before"]["arrow_edge"], result["arrows"]["moved"]), (1, moved))

    def test_it_would_rather_not_stand_at_a_corner(self):
        route = 'pos="e,0,0 -32,80 -32,80 -32,0 -32,0 -32,0 -10,0 -10,0"'
        source = crossed(6, 12, 18, edge=route).replace("splines=line", "splines=ortho").replace('"-300,0"', '"-32,80"')
        for arguments, clear in (((), True), ((UNLIMITED,), False)):
            new = picture(source, *arguments)
            self.assertEqual(distance(new.at("hub") - 32, sides(new.arrows[0])) > 3.5, clear)

    def test_a_second_run_goes_no_further(self):
        for source in (crossed(*range(6, 95, 8)), crossed(6, 14), fan(count=9)):
            stored = placed(source, KEEP, "-Tdot")
            self.assertEqual(report(stored, "-Garrowplace_base=keep")["arrows"]["moved"], 0)

    def test_a_stored_arrowhead_that_slid_far_stays(self):
        stored = placed(crossed(*range(6, 95, 8)), UNLIMITED, "-Tdot").replace("unlimited", "auto")
        self.assertGreater(slide(stored), 94)

    def test_a_place_mid_edge_lifts_the_limit(self):
        self.assertAlmostEqual(slide(crossed(edge="arrowplace_at=0.5")), 145, delta=2)

    def test_hollow_arrowheads_stay_unless_told(self):
        self.assertLess(slide(crossed(6, edge="arrowhead=empty")), 2)
        self.assertGreater(slide(crossed(6, edge="arrowhead=empty arrowplace_slide=true")), 6)

    def test_a_bad_value_warns_and_gives_the_default(self):
        source = crossed(*range(6, 63, 8))
        drawn = self.assertWarns(source, ("-Earrowplace_maxslide=far", "-Tsvg"), "arrowplace_maxslide", "far")
        self.assertEqual(drawn, placed(source, "-Tsvg"))


class Merged(Case):
    def test_arrowheads_at_one_port_stay_together(self):
        source = fan("headport=n", count=4)
        self.assertEqual(placed(source, KEEP, "-Tsvg"), stock(source, "-Tsvg"))
        self.assertEqual(overlapping(picture(source, KEEP, UNLIMITED).arrows), 0)

    def test_a_trunk_is_one_arrowhead_with_no_edge_under_it(self):
        trunk = " ".join(f'{name} [pos="-90,{y}"]; {name} -> hub [pos="e,0,0 -90,{y} -50,{y} -50,0 -10,0"];'
                         for name, y in (("b", 40), ("c", -40)))
        source = crossed(edge="style=invis", more=trunk)
        result = report(source)
        self.assertEqual((arrow_cost(result["before"]), result["arrows"]["moved"]), (0, 0))
        self.assertEqual(arrow_cost(report(crossed(5, edge="style=invis", more=trunk))["after"]), 1)

    def test_arrowheads_in_line_do_not_become_a_double_arrowhead(self):
        source = crossed(edge='pos="e,0,0 -300,0 -200,0 -100,0 -10,0"',
                         more='b [pos="-40,200"]; b -> hub [pos="e,0,0.5 -40,200 -30,60 -25,0.5 -10,0.5"]')
        result = report(source)
        self.assertEqual((result["before"]["arrow_arrow"], result["arrows"]["moved"]), (1, 0))
        first, second = picture(source, UNLIMITED).arrows
        self.assertGreater(abs(centre(first) - centre(second)), 5)

    def test_two_edges_that_read_as_one_with_two_heads_stay(self):
        source = "digraph { a:s -> b; b -> a:s }"
        self.assertEqual(placed(source, "-Tsvg"), stock(source, "-Tsvg"))
        self.assertEqual(arrow_cost(report(source)["before"]), 0)


class Unseen(Case):
    def test_things_that_share_no_layer_do_not_meet(self):
        for layer, hits in (("one", 1), ("two", 0), ("one:two", 1)):
            source = crossed(6, edge="layer=one").replace("dir=none", f'dir=none layer="{layer}"')
            result = report(source, "-Glayers=one:two")
            self.assertEqual((result["before"]["arrow_edge"], result["arrows"]["moved"]), (hits, hits))

    def test_an_arrowhead_with_no_line_stays_and_is_reported(self):
        result = report(crossed(6, edge="style=invisible"))
        self.assertEqual((result["after"]["arrow_edge"], result["arrows"]["moved"]), (1, 0))

    def test_text_that_overflows_a_node_is_in_the_way(self):
        source = crossed(more='t [shape=circle fixedsize=true width=0.1 label="a long caption" pos="30,4"]')
        self.assertEqual(report(source)["before"]["arrow_node"], 1)


class Rounded(Case):
    def test_arrowheads_lie_on_the_drawn_line(self):
        for edge in ("", "dir=both", "arrowhead=empty"):
            source = fan(f"radius=9 {edge}", "splines=ortho; nodesep=0.6; arrowplace_route=keep", 5).replace("circle", "box")
            old = stock_picture(source)
            for at in (0.3, 0.5, 0.6, 0.7):
                new = picture(source, KEEP, f"-Earrowplace_at={at}")
                shift = old.at("hub") - new.at("hub")
                for was, now in zip(old.edges, new.edges):
                    line = was.segments + [[glyph[-1], 2 * centre(glyph[:-1]) - glyph[-1]] for glyph in was.glyphs]
                    self.assertLess(distance(centre(now.head) + shift, line), 0.5)
                    self.assertLess(max(distance(p + shift, line) for piece in now.lines for p in piece), 1.2)

    def test_a_changed_route_has_no_spur_at_its_corners(self):
        """Each free end of a stroke is at a node or an arrowhead, or where another stroke goes on."""
        new = picture(fan("radius=20", "splines=ortho; nodesep=0.3; ranksep=0.5").replace("circle", "box"))
        for edge in new.edges:
            stops = sides(new.nodes[edge.ends[0]]) + sides(new.nodes["hub"]) + sides(edge.head)
            for line in edge.lines:
                ends = [[p, p] for other in edge.lines if other is not line for p in (other[0], other[-1])]
                self.assertLess(max(distance(p, stops + ends) for p in (line[0], line[-1])), 2.5, edge.ends)
                steps = [b - a for a, b in zip(line, line[1:]) if abs(b - a) > 0.05]
                self.assertTrue(all((b / a).real > -0.01 for a, b in zip(steps, steps[1:])), edge.ends)


if __name__ == "__main__":
    unittest.main()
