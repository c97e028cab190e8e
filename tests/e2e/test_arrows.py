"""The paper's model, in which arrowheads slide any distance along unchanged edges: on every kind of
edge, and under the attributes that steer it."""

import unittest

import harness
import picture as pictures
from harness import Case, arrow_cost, fan, stock
from picture import centre, crosses, gap, losses, overlapping, stock_picture


def in_the_papers_model(draw):
    return lambda source, *arguments: draw(source, "-Garrowplace_route=keep", "-Garrowplace_ends=keep",
                                           "-Earrowplace_maxslide=unlimited", *arguments)


picture, placed, report = map(in_the_papers_model, (pictures.picture, harness.placed, harness.report))


def moves(source, *arguments):
    """How far each arrowhead is from where stock Graphviz draws it."""
    old, new = stock_picture(source), picture(source, *arguments)
    shift = new.at("hub") - old.at("hub")
    return [abs(centre(a) + shift - centre(b)) for a, b in zip(old.arrows, new.arrows)]


def beside(obstacle, edge="", more=""):
    """An edge from left to right, whose arrowhead ends on a node at (180, 0)."""
    return f"""digraph {{ arrowplace_base=nop2; splines=line; node [shape=point]
      a [pos="0,0"]; hub [pos="190,0"]; x [pos="180,0" {obstacle}]; a -> hub [{edge}]; {more} }}"""


class Edges(Case):
    def assertCleared(self, source):
        old, new = stock_picture(source), picture(source)
        self.assertGreater(overlapping(old.arrows), 0)
        self.assertEqual(overlapping(new.arrows), 0)
        self.assertEqual(losses(old, new), [])
        return new

    def test_arrowheads_end_clear_of_each_other_and_of_edges(self):
        new = self.assertCleared(fan())
        for edge in new.edges:
            for other in new.edges:
                self.assertTrue(edge is other or not crosses(edge.head, other.segments))

    def test_each_style_of_route(self):
        for splines in ("true", "line", "polyline", "curved"):
            with self.subTest(splines):
                self.assertCleared(fan(graph=f"splines={splines}; t0 -> t1 -> t2 [arrowhead=none]"))

    def test_orthogonal_routes(self):
        self.assertCleared("""digraph { splines=ortho; ranksep=1; node [shape=box label=""]
          hub [width=0.2]; {a b} -> hub; c -> hub [arrowsize=1.2]; a -> hub }""")

    def test_tail_arrowheads(self):
        self.assertCleared(fan("dir=back").replace("{ t0", "hub -> { t0").replace("} -> hub", "}"))

    def test_glyphs_sizes_and_pens(self):
        for edge in ("arrowhead=vee", "arrowhead=empty", "arrowhead=open", "arrowhead=lnormal arrowsize=1.5",
                     "arrowsize=2", "penwidth=3", "style=dashed", 'color="red:blue"'):
            with self.subTest(edge):
                self.assertCleared(fan(edge, count=5))

    def test_ports_parallel_edges_and_loops(self):
        self.assertCleared(fan("headport=n"))
        self.assertCleared("digraph { ranksep=1.5; hub [shape=point]; edge [arrowsize=2 headport=n]; a -> hub; a -> hub }")
        self.assertCleared("digraph { nodesep=0.15; a [height=1]; a -> a; a -> a; a -> a }")

    def test_opposite_edges_that_were_merged_keep_both_arrowheads(self):
        source = "digraph { concentrate=true; a -> b; b -> a }"
        for drawn in (picture(stock(source, "-Tdot")), picture(source, "-Garrowplace_relax=true")):
            self.assertEqual(len(drawn.arrows), 2)

    def test_concentrate_and_compound_lose_nothing(self):
        for source in (fan(graph="concentrate=true; t0 -> m -> k -> hub; t0 -> hub; t1 -> k"),
                       fan("lhead=cluster_h", "compound=true; subgraph cluster_h { margin=1; hub }", 12)):
            self.assertEqual(losses(stock_picture(source), picture(source)), [])
            result = report(source)
            self.assertLess(arrow_cost(result["after"]), arrow_cost(result["before"]))

    def test_two_arrowheads_never_pass_each_other(self):
        for at in (0, 0.5, 1):
            for edge in (new := picture(fan(f"dir=both arrowplace_at={at}"))).edges:
                hub = new.at("hub")
                self.assertLess(abs(centre(edge.head) - hub), abs(centre(edge.tail) - hub))
                self.assertGreaterEqual(gap(edge.head, edge.tail), 0)

    def test_what_cannot_be_cut_or_means_something_stays(self):
        for edge in ("style=tapered penwidth=4", 'color="red;0.5:blue"', "arrowhead=diamond",
                     "arrowhead=crow", "arrowhead=dot", "arrowhead=tee", "arrowhead=box",
                     "samehead=one", "arrowplace_slide=no"):
            with self.subTest(edge):
                self.assertEqual(placed(fan(edge), "-Tsvg"), stock(fan(edge), "-Tsvg"))
        self.assertEqual(placed(fan(), "-Tsvg", "-Earrowplace_maxslide=0"), stock(fan(), "-Tsvg"))

    def test_an_edge_too_short_keeps_its_arrowhead(self):
        source = beside("shape=box width=0.1 height=0.1 label=\"\"").replace('"0,0"', '"177,0"')
        self.assertEqual(report(source)["arrows"]["moved"], 0)
        self.assertEqual(len(picture(source).arrows), 1)


class Obstacles(Case):
    def test_a_node_is_left_by_the_least_slide(self):
        source = beside('shape=box width=0.25 height=0.25 label="" penwidth=0', "penwidth=0")
        new = picture(source, "-Garrowplace_margin=0")
        self.assertAlmostEqual(gap(new.arrows[0], new.nodes["x"]), 0, delta=0.1)

    def test_the_real_outline_counts_and_not_its_box(self):
        source = beside('shape=diamond width=1 height=1 label=""').replace("180,0", "205,30")
        self.assertEqual(report(source)["arrows"]["moved"], 0)
        self.assertEqual(report(source.replace("diamond", "box"))["arrows"]["moved"], 1)

    def test_invisible_things_are_no_obstacles(self):
        crossing = 'p [pos="182,-40"]; q [pos="182,40"]; p -> q [dir=none style=%s]'
        for style, moved in (("solid", 1), ("invis", 0)):
            self.assertEqual(report(beside(f"style={style}"))["arrows"]["moved"], moved)
            source = beside("style=invis", more=crossing % style)
            self.assertEqual(report(source)["arrows"]["moved"], moved)

    def test_edge_and_cluster_labels_are_obstacles(self):
        for source in (beside("style=invis", 'label=WORD lp="175,0"'),
                       beside("style=invis", more='subgraph cluster_c { bb="140,-30,220,12"; '
                                                  'label=WORD; lp="175,0"; hub }')):
            new = picture(source, "-Garrowplace_labels=off")
            self.assertGreater(gap(new.arrows[0], new.labels["WORD"]), 0)


class Attributes(Case):
    def test_slide_true_moves_a_diamond(self):
        self.assertEqual(overlapping(picture(fan("arrowhead=diamond arrowplace_slide=true")).arrows), 0)

    def test_maxslide_bounds_the_move(self):
        self.assertGreater(max(moves(fan())), 15)
        self.assertTrue(1 < max(moves(fan(), "-Earrowplace_maxslide=12")) < 12.5)

    def test_at_sets_arrowheads_mid_edge(self):
        new = picture(beside("style=invis", "arrowplace_at=0.5"))
        self.assertAlmostEqual(centre(new.arrows[0]).real, (new.at("a") + new.at("hub")).real / 2, delta=3)

    def test_margin_keeps_them_apart(self):
        def nearest(margin):
            arrows = picture(fan(count=4), f"-Garrowplace_margin={margin}").arrows
            return min(gap(a, b) for a in arrows for b in arrows if a is not b)

        self.assertLess(nearest(0), 2)
        self.assertGreater(nearest(6), 5)

    def test_a_weight_of_zero_makes_an_obstacle_harmless(self):
        self.assertEqual(report(beside(""), "-Garrowplace_weights=1,0,2")["arrows"]["moved"], 0)
        self.assertEqual(report(beside(""), "-Garrowplace_weights=0,1,0")["arrows"]["moved"], 1)

    def test_off_gives_the_stock_drawing(self):
        self.assertEqual(placed(fan(), "-Tsvg", "-Garrowplace_arrows=off"), stock(fan(), "-Tsvg"))

    def test_more_effort_is_never_worse(self):
        source = fan(count=30)
        runs = [report(source, "-Garrowplace_arrows=fast")]
        runs += [report(source, f"-Garrowplace_effort={effort}") for effort in (0, 0.2, 1, 4)]
        values = [tuple(run["arrows"][key] for key in ("cost", "crowding", "slide")) for run in runs]
        self.assertEqual(values, sorted(values, reverse=True))
        self.assertLess(values[-1], values[0])

    def test_a_spent_budget_is_reported_as_unproven(self):
        result = report(fan(count=30), "-Garrowplace_effort=0")
        self.assertLess(result["arrows"]["slide_proven"], result["arrows"]["components"])
        self.assertLessEqual(result["arrows"]["bound"], result["arrows"]["cost"])
        self.assertLess(arrow_cost(result["after"]), arrow_cost(result["before"]))


if __name__ == "__main__":
    unittest.main()
