"""Edge ends spread round their node. Arrowheads do not slide here, so each marks its end."""

import cmath
import json
import random
import unittest
from itertools import combinations

from harness import Case, arrow_cost, placed, report, stock
from picture import (BEND, Picture, centre, crosses, distance, distinct, figures, gap, holds, losses, overlapping,
                     picture, point, segments, sides, stock_picture)

STILL = "-Earrowplace_maxslide=0"


def hub(count=5, edge="", node="shape=box", graph="", port=""):
    """dot sets the sources far to one side, so that their edges arrive in one narrow sector."""
    sources = " ".join(f"t{i}" for i in range(count))
    edges = "; ".join(f"t{i} -> hub{port}" for i in range(count))
    return f"""digraph {{ {graph}; arrowplace_route=keep; ranksep=0.9; node [shape=box]; hub [{node}]
      {{ rank=same; edge [style=invis]; above -> spacer -> {sources.replace(" ", " -> ")} }}
      above [style=invis]; spacer [style=invis width=2]; above -> hub [style=invis weight=100]
      edge [{edge}]; {edges} }}""".replace("{ ;", "{")


def visible(drawn):
    return [edge for edge in drawn.edges if edge.lines]


def route(edge):
    """The tips and control points of an edge in one piece, from tail to head."""
    words = edge.pos.split()
    tips = {word[0]: [point(word[2:])] for word in words if word[0] in "se"}
    return tips.get("s", []) + [point(word) for word in words if word[0] not in "se"] + tips.get("e", [])


def off_line(points):
    return max(distance(p, [[points[0], points[-1]]]) for p in points)


def outline(text, name):
    """The segments of the outermost figure that the node is drawn with."""
    drawn = next(each for each in json.loads(text)["objects"] if each["name"] == name)
    shapes = []
    for op in drawn["_draw_"]:
        if op["op"] in "eE":
            x, y, a, b = op["rect"]
            turns = [cmath.rect(1, k * cmath.pi / 48) for k in range(96)]
            shapes.append([complex(x + a * z.real, y + b * z.imag) for z in turns])
        else:
            shapes += figures([op])
    return sides(max(shapes, key=lambda shape: max(abs(p - centre(shape)) for p in shape)))


class Spreading(Case):
    def assertParted(self, source):
        old, new = stock_picture(source), picture(source, STILL)
        self.assertGreater(overlapping(old.arrows), 0)
        self.assertEqual(overlapping(new.arrows), 0)
        self.assertEqual(losses(old, new, bend=BEND), [])
        return new

    def test_every_glyph_parts_and_still_touches_its_box(self):
        for glyph in ("normal", "empty", "vee", "diamond", "odiamond", "crow", "dot", "box", "normalnormal"):
            with self.subTest(glyph):
                new = self.assertParted(hub(3, f"arrowhead={glyph}", "shape=box height=0.8"))
                for edge in visible(new):
                    self.assertLess(distance(route(edge)[-1], sides(new.nodes["hub"])), 1.2)

    def test_tails_part_too(self):
        self.assertParted(hub(4, "dir=back").replace("t0 -> hub; t1 -> hub; t2 -> hub; t3 -> hub", "hub -> {t0 t1 t2 t3}"))

    def test_an_end_with_no_arrowhead_makes_way(self):
        source = hub(3).replace("t2 -> hub", "t2 -> hub [dir=none]")
        for drawn, hit in ((stock_picture(source), True), (picture(source, STILL), False)):
            self.assertEqual(crosses(drawn.edge("t1", "hub").head, drawn.edge("t2", "hub").segments), hit)

    def test_a_diamond_steps_from_under_a_passing_edge(self):
        source = """digraph { arrowplace_base=nop2; arrowplace_ends=spread; splines=line; node [shape=point]
          hub [pos="0,0" shape=circle label=""]; a [pos="0,200"]; a -> hub [arrowhead=diamond]
          p [pos="-60,60"]; q [pos="60,-5"]; p -> q [dir=none] }"""
        for drawn, hit in ((stock_picture(source, "-Knop2"), True), (picture(source), False)):
            self.assertEqual(crosses(drawn.edge("a", "hub").head, drawn.edge("p", "q").segments), hit)

    def test_ends_at_a_cluster_stay_on_it(self):
        new = self.assertParted(hub(5, "lhead=cluster_h", graph="compound=true; subgraph cluster_h { hub }"))
        for edge in visible(new):
            self.assertLess(distance(route(edge)[-1], sides(new.clusters["cluster_h"])), 1.2)

    def test_orthogonal_edges_stay_orthogonal(self):
        source = """digraph { arrowplace_base=nop2; arrowplace_ends=spread; splines=ortho; node [shape=box]
          hub [pos="0,0" width=1.5]; a [pos="-100,100"]; b [pos="100,100"]
          a -> hub [pos="e,-2,18 -73,100 -73,100 -2,100 -2,100 -2,100 -2,28 -2,28"]
          b -> hub [pos="e,2,18 73,100 73,100 2,100 2,100 2,100 2,28 2,28"] }"""
        new = picture(source, STILL)
        self.assertGreater(gap(*new.arrows), 1)
        for edge in new.edges:
            for a, b in segments(route(edge)):
                self.assertLess(min(abs((b - a).real), abs((b - a).imag)), 0.02)

    def test_a_colliding_end_label_turns_with_its_end(self):
        source = hub(3, "labeldistance=1.2").replace("t2 -> hub", "t2 -> hub [headlabel=near]")
        old, new = stock_picture(source), picture(source, STILL, "-Garrowplace_labels=off")
        tips = [route(drawn.edge("t2", "hub"))[-1] - drawn.at("hub") for drawn in (old, new)]
        arms = [centre(drawn.labels["near"]) - route(drawn.edge("t2", "hub"))[-1] for drawn in (old, new)]
        self.assertGreater(abs(tips[0] - tips[1]), 2)
        self.assertAlmostEqual(abs(arms[0]), abs(arms[1]), delta=1)

    def test_a_bend_keeps_out_of_other_nodes(self):
        source = """digraph { arrowplace_base=nop2; arrowplace_ends=spread; splines=line; node [shape=box]
          hub [pos="0,0" height=1]; a [pos="600,19"]; b [pos="600,-19"]; {a b} -> hub; %s }"""
        free = picture(source % "", STILL)
        walled = picture(source % 'wall [pos="100,23"]', STILL)
        wall = [p - walled.at("hub") for p in walled.nodes["wall"]]
        for drawn, hit in ((free, True), (walled, False)):
            self.assertEqual(crosses([p + drawn.at("hub") for p in wall], drawn.edge("a", "hub").segments), hit)
        self.assertEqual(overlapping(walled.arrows), 0)


class RandomHubs(Case):
    SHAPES = ["box", "ellipse", "circle", "diamond", "record", "Mrecord", "box style=rounded", "star", "cylinder",
              "hexagon", "doublecircle", "triangle", "house", "parallelogram"]

    def test_order_attachment_and_style_hold(self):
        moved = before = after = 0
        for seed in range(70):
            rng = random.Random(seed)
            shape, splines = self.SHAPES[seed % len(self.SHAPES)], rng.choice(["true", "line", "polyline", "ortho"])
            source = hub(rng.randint(3, 9), f"arrowhead={rng.choice(['normal', 'diamond', 'empty'])}",
                         f"shape={shape} width={rng.uniform(0.6, 1.6):.2f} height={rng.uniform(0.5, 1):.2f}",
                         f"splines={splines}; rankdir={rng.choice(['TB', 'BT', 'LR'])}")
            if rng.random() < 0.4 and splines != "ortho":
                source = source.replace("t0 -> hub", f"t0 -> hub:{rng.choice('nsew')}")
            with self.subTest(seed=seed):
                moved += self.check(source, splines)
                result = report(source, STILL)
                before, after = before + arrow_cost(result["before"]), after + arrow_cost(result["after"])
        self.assertGreater(moved, 100)
        self.assertLess(after, before / 3)

    def check(self, source, splines):
        text = placed(source, "-Tjson", STILL)
        old, new = stock_picture(source), Picture(text)
        self.assertEqual(losses(old, new, bend=BEND), [])
        pairs = [([p - old.at("hub") for p in route(a)], [p - new.at("hub") for p in route(b)])
                 for a, b in zip(visible(old), visible(new))]
        moved = [(was, now) for was, now in pairs if abs(was[-1] - now[-1]) > 0.2]
        self.assertTrue("hub:" not in source or abs(pairs[0][0][-1] - pairs[0][1][-1]) < 0.1)
        for was, now in moved:
            self.assertLess(distance(now[-1] + new.at("hub"), outline(text, "hub")), 1)
            if splines == "line" and off_line(was) < 0.5:
                self.assertLess(off_line(now), 0.5)
            elif splines == "ortho":
                self.assertTrue(all(min(abs((b - a).real), abs((b - a).imag)) < 0.1 for a, b in segments(now)))
            elif splines == "polyline":
                self.assertTrue(all(off_line(now[i : i + 4]) < 0.7 for i in range(0, len(now) - 4, 3)))
            elif splines == "true":
                self.assertLess(abs(cmath.phase((now[-1] - now[-2]) / (now[-2] - now[-3]))), 0.3)
        # Tips that lie close may trade places, to undo a twist in their bundle.
        for (a, c), (b, d) in combinations([(was[-1], now[-1]) for was, now in pairs], 2):
            turn = cmath.phase(b / a)
            if abs(a - b) > 7 and abs(turn) < 1:
                self.assertGreaterEqual(turn * cmath.phase(d / c), 0)
        return len(moved)


class Merging(Case):
    def test_ends_that_fit_do_not_join(self):
        self.assertEqual(report(hub(5), STILL)["ends"]["merged"], 0)

    def test_ends_that_cannot_fit_join_in_a_trunk(self):
        source = hub(24, "arrowhead=empty")
        seen, ends = distinct(picture(source).arrows), report(source)["ends"]
        self.assertEqual(overlapping(seen), 0)
        self.assertGreater(ends["merged"], 24 - len(seen))
        self.assertGreaterEqual(ends["moved"], ends["merged"])
        self.assertEqual(arrow_cost(report(source)["after"]), 0)

    def test_a_wide_fan_joins_though_its_outer_edges_arrive_level(self):
        for count in (200, 500, 1200):
            with self.subTest(count=count):
                result = report("digraph { " + " ".join(f"n{i} -> hub" for i in range(count)) + " }")
                self.assertGreater(arrow_cost(result["before"]), count)
                self.assertEqual(arrow_cost(result["after"]), 0)

    def test_unlike_or_labelled_ends_never_join(self):
        coloured = hub(24)
        for i in range(24):
            coloured = coloured.replace(f" t{i} -> hub", f' t{i} -> hub [color="#0000{i:02}"]')
        for source in (coloured, hub(24, "headlabel=n")):
            self.assertEqual(report(source, STILL)["ends"]["merged"], 0)

    def test_arrowheads_merged_by_a_port_become_one(self):
        record = 'shape=record label="<a> a|<b> b"'
        for source in (hub(4, port=":n"), hub(4, node=record, port=":b:n")):
            old, new = stock_picture(source), picture(source)
            self.assertEqual(len(distinct(new.arrows)), 1)
            was, now = (route(drawn.edge("t0", "hub"))[-1] - drawn.at("hub") for drawn in (old, new))
            self.assertLess(abs(was - now), 1.2)

    def test_samehead_is_left_alone(self):
        self.assertEqual(placed(hub(4, "samehead=one"), "-Tsvg"), stock(hub(4, "samehead=one"), "-Tsvg"))

    def test_ends_at_a_cell_stay_on_that_cell(self):
        source = """digraph { arrowplace_base=nop2; arrowplace_ends=spread; splines=line; node [shape=point]
          hub [pos="0,0" shape=record width=2 label="<a> a|<b> b|<c> c"]
          p [pos="20,200"]; q [pos="30,200"]; r [pos="40,200"]
          p -> hub:b [pos="e,18,18.5 20,198 20,150 18,70 18,28.5"]
          q -> hub:b [pos="e,20,18.5 30,198 27,150 22,70 20.6,28.5"]
          r -> hub:b [pos="e,22,18.5 40,198 35,150 27,70 23,28.5"] }"""
        new = picture(source, STILL)
        self.assertEqual(overlapping(new.arrows), 0)
        for edge in new.edges:
            self.assertLess(abs((route(edge)[-1] - new.at("hub")).real), 24)

    def test_two_edges_on_one_line_are_seen_as_two(self):
        for source in ("digraph { a:s -> b; b -> a:s [color=red] }", "graph { arrowplace_base=nop2; arrowplace_ends=spread; splines=true;"
                       'a [pos="0,0"]; b [pos="150,0"]; edge [pos="27,0 60,0 90,0 123,0"]; a -- b; a -- b }'):
            first, second = (edge.lines[0] for edge in picture(source, STILL).edges)
            self.assertGreater(distance(first[len(first) // 2], segments(second)), 4)

    def test_like_opposite_edges_on_one_line_stay_one_edge_with_two_heads(self):
        for source in ("digraph { a:s -> b; b -> a:s }", "digraph { ranksep=1.2; a:s -> b:n; b:n -> a:s; b:w -> c:e; c:e -> b:w }"):
            self.assertEqual(placed(source, "-Tsvg"), stock(source, "-Tsvg"))
            result = report(source)
            self.assertEqual((arrow_cost(result["after"]), result["unclear_routes"]["after"]), (0, 0))


class Switches(Case):
    def test_what_turns_it_off(self):
        source = hub(4, "arrowhead=diamond")
        self.assertNotEqual(placed(source, "-Tdot"), stock(source, "-Tdot"))
        for flag in ("-Garrowplace_ends=keep", "-Garrowplace_arrows=off", "-Earrowplace_slide=false"):
            self.assertEqual(placed(source, "-Tsvg", flag), stock(source, "-Tsvg"))

    def test_arrowheads_that_are_wanted_mid_edge_need_no_room_at_the_node(self):
        result = report(hub(24, "arrowplace_at=0.5"))
        self.assertEqual((result["ends"]["moved"], result["arrows"]["moved"]), (0, 24))

    def test_a_base_that_keeps_routes_keeps_ends_unless_asked(self):
        laid_out = stock(hub(4, "arrowhead=diamond"), "-Tdot")
        self.assertGreater(report(laid_out)["ends"]["moved"], 0)
        for base in ("keep", "nop", "nop2"):
            flag = f"-Garrowplace_base={base}"
            self.assertEqual(report(laid_out, flag)["ends"]["moved"], 0)
            self.assertGreater(report(laid_out, flag, "-Garrowplace_ends=spread")["ends"]["moved"], 0)

    def test_a_second_run_changes_no_end(self):
        for source in (hub(5), hub(24), hub(24, "headlabel=n arrowhead=diamond"), hub(12, graph="splines=line")):
            output = placed(source, "-Tdot")
            for flags in ([], ["-Garrowplace_base=nop2", "-Garrowplace_ends=spread"]):
                self.assertEqual(report(output, *flags)["ends"]["moved"], 0)
            self.assertEqual(losses(picture(source), picture(output)), [])

    def test_the_frame_holds_the_bends(self):
        new = picture(hub(12))
        self.assertTrue(all(holds(new.frame, line, 4) for edge in new.edges for line in edge.lines))


class Surroundings(Case):
    def star(self, seed, cover=""):
        """Straight edges into a hub from one side, past boxes that lie anywhere."""
        rng = random.Random(seed)
        places = [cmath.rect(rng.uniform(60, 260), rng.uniform(0, 1)) for _ in range(12)]
        tails = "".join(f't{i} [pos="{p.real:.0f},{p.imag:.0f}"]; t{i} -> hub; ' for i, p in enumerate(places))
        return f"""digraph {{ arrowplace_base=nop2; arrowplace_ends=spread; splines=line
          node [shape=box width=0.3 height=0.3 label=""]; hub [pos="0,0" width=0.7 height=0.7]; {tails} {cover} }}"""

    def test_no_edge_comes_to_cut_a_node_that_it_only_grazed(self):
        def cuts(drawn):
            return {(edge.ends, name) for edge in drawn.edges for name, node in drawn.nodes.items()
                    if name not in edge.ends and crosses(node, edge.segments, 1.5)}

        for seed in range(40):
            self.assertLessEqual(cuts(picture(self.star(seed), STILL)), cuts(stock_picture(self.star(seed), "-Knop2")), seed)

    def test_no_bend_makes_a_fixed_label_mislead(self):
        """The label lies between its own edge and the place to which the lowest end would swing."""
        for height in range(-60, -30, 2):
            source = f"""digraph {{ arrowplace_base=nop2; arrowplace_ends=spread; arrowplace_leaders=none; splines=line
              node [shape=point]; hub [shape=box pos="0,0" height=1.4]; p [pos="150,{height}"]; q [pos="40,{height}"]
              {"".join(f't{i} [pos="300,{8 * i}"]; t{i} -> hub; ' for i in range(5))}
              p -> q [dir=none headlabel=x labelangle=80 labeldistance=1.8] }}"""
            misread = report(source)["misread"]
            self.assertLessEqual(misread["after"], misread["before"], height)

    def test_ends_under_another_node_stay(self):
        self.assertGreater(report(self.star(1))["ends"]["moved"], 0)
        self.assertEqual(report(self.star(1, 'lid [pos="5,5" width=1.2 height=1.2]'))["ends"]["moved"], 0)


if __name__ == "__main__":
    unittest.main()
