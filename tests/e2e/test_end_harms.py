"""Edge ends and arrowheads do no harm: on seeded ordinary graphs, and rule by rule."""

import cmath
import math
import random
import unittest
from collections import Counter
from itertools import combinations

from harness import Case, arrow_cost, placed, report, stock
from picture import centre, crosses, curve, distance, distinct, gap, overlapping, picture, point, segments, sides, stock_picture

ALONE = ("-Garrowplace_route=keep", "-Garrowplace_labels=off")  # no other stage changes anything
STILL = "-Earrowplace_maxslide=0"
KEPT = "arrowplace_base=nop2; arrowplace_ends=spread; splines=line; node [shape=point]"
WORDS = "yes no retry done fail start stop next".split()


def ordinary(seed):
    """A flowchart, a state machine, a fan into a sink, or clusters, with 8 to 16 nodes."""
    rng, kind = random.Random(seed), seed % 4
    names = [f"{rng.choice(WORDS)}_{'x' * rng.randrange(16)}{i}" for i in range(rng.randint(8, 16))]
    pairs = [(rng.choice(names[:i]), name) for i, name in enumerate(names) if i]
    if kind == 1:
        pairs += [tuple(rng.sample(names, 2)) for _ in range(len(names))]
    else:
        sources = rng.sample(names[:-1], len(names) - 1 if kind == 2 else 6)
        pairs = pairs[: 2 if kind == 2 else None] + [(name, names[-1]) for name in sources]
    labels = (f'[label="{rng.choice(WORDS)}{i}"]' * (kind < 2 and rng.random() < 0.5) for i in range(len(pairs)))
    edges = "; ".join(f"{a} -> {b} {label}" for (a, b), label in zip(sorted(set(pairs)), labels))
    cluster = f"subgraph cluster_a {{ {' '.join(names[1:4])} }}" * (kind == 3)
    shape = "ellipse" if kind == 1 else "box"
    return f"digraph {{ rankdir={rng.choice(['TB', 'TB', 'LR'])}; ranksep={rng.choice([0.3, 0.4, 0.5])}; node [shape={shape}]; {cluster} {edges} }}"


def line_of(edge, shift=0):
    """From the tail to the head's node. The first piece of an edge whose arrowhead slid is all of it."""
    words = edge.pos.split(";")[0].split()
    tip = [point(word[2:]) for word in words if word[0] == "e"]
    return [p + shift for p in curve([point(word) for word in words if word[0] not in "se"]) + tip]


def tip_of(edge, shift=0):
    return edge.glyphs[0][-1] + shift


def turning(line):
    """Degrees in all, and to the lesser side."""
    steps, last = [], line[0]
    for p in line:
        if abs(p - last) > 2:
            steps, last = steps + [p - last], p
    angles = [math.degrees(cmath.phase(b / a)) for a, b in zip(steps, steps[1:])]
    left, right = sum(a for a in angles if a > 0), -sum(a for a in angles if a < 0)
    return left + right, min(left, right)


def crossings(first, second):
    def side(a, b, p):
        return ((p - a) * (b - a).conjugate()).imag

    return [a for a, b in segments(first) for c, d in segments(second)
            if side(a, b, c) * side(a, b, d) <= 0 and side(c, d, a) * side(c, d, b) <= 0
            and abs(a - c) <= abs(b - a) + abs(d - c)]


def backflow(line, flow):
    steps = [(b - a).real * flow.real + (b - a).imag * flow.imag for a, b in segments(line)]
    return min(sum(s for s in steps if s > 0), -sum(s for s in steps if s < 0))


def harms(source):
    """What the new picture has wrong that the stock one had not, and how many edges changed."""
    old, new = stock_picture(source), picture(source, *ALONE)
    name = next(iter(old.nodes))
    shift, flow = old.at(name) - new.at(name), 1 if "rankdir=LR" in source else 1j
    was, now = [line_of(edge) for edge in old.edges], [line_of(edge, shift) for edge in new.edges]
    changed = [i for i, edge in enumerate(new.edges)
               if abs(was[i][0] - now[i][0]) + abs(was[i][-1] - tip_of(edge, shift)) > 0.3]
    found = []
    for i in changed:
        edge, tip = new.edges[i], tip_of(new.edges[i], shift)
        (total, lesser), (new_total, new_lesser) = turning(was[i]), turning(now[i])
        if new_total > total + 30 and new_lesser > lesser + 3:
            found.append(("hook", edge.ends))
        if backflow(now[i], flow) > backflow(was[i], flow) + 1.5:
            found.append(("against the flow", edge.ends))
        if 0.3 < abs(tip - now[i][-1]) < 5:
            found.append(("slip", edge.ends))
        if ";" in edge.pos and any(distance(tip, segments(line)) < 2 for k, line in enumerate(now) if k != i):
            found.append(("tip on an edge", edge.ends))
    for i, k in combinations(range(len(now)), 2):
        if {i, k} & {*changed} and abs(now[i][-1] - now[k][-1]) > 0.1 and not crossings(was[i], was[k]):
            shared = [side for node in {*old.edges[i].ends} & {*old.edges[k].ends} for side in sides(old.nodes[node])]
            if any(not shared or distance(p, shared) > 14 for p in crossings(now[i], now[k])):
                found.append(("new crossing", old.edges[i].ends, old.edges[k].ends))
    for text in old.labels.keys() - old.nodes.keys():
        box, moved = old.labels[text], [p + shift for p in new.labels[text]]
        if not crosses(box, old.segments, -0.2) and crosses(moved, [s for line in now for s in segments(line)], 0.7):
            found.append(("label struck", text))
    return found, len(changed)


class OrdinaryGraphs(Case):
    def test_no_harm_is_done_and_most_overlaps_go(self):
        changed = before = after = 0
        for seed in range(32):
            with self.subTest(seed=seed):
                found, count = harms(ordinary(seed))
                self.assertEqual(found, [])
                result = report(ordinary(seed), *ALONE)
                changed += count
                before, after = before + arrow_cost(result["before"]), after + arrow_cost(result["after"])
                if arrow_cost(result["before"]) + result["before"]["label_arrow"] == 0:
                    self.assertEqual(count, 0)
        self.assertGreater(changed, 40)
        self.assertLess(after, before / 10)

    def test_a_loop_does_not_lean_over(self):
        for others in ("", "a -> b [label=next]; b -> c [label=ack]; c -> a; d -> a; d -> c"):
            source = f"digraph {{ rankdir=LR; node [shape=circle]; b -> b [label=next]; b -> b [label=retry]; b -> b [label=ack]; {others} }}"
            old, new = stock_picture(source), picture(source, *ALONE, STILL)
            self.assertLess(overlapping(new.arrows), overlapping(old.arrows))
            for loop in (edge for edge in new.edges if edge.ends == ("b", "b")):
                line = line_of(loop, -new.at("b"))
                self.assertLess(line[0].real, 0.5)
                self.assertGreater(line[-1].real, -0.5)

    def test_short_edges_into_one_field_share_an_arrowhead(self):
        for rows in range(2, 7):
            fields = "|".join(f"<f{i}> field {i}" for i in range(rows))
            source = f"""digraph {{ rankdir=LR; node [shape=record label="{fields}"]
              a:f{rows - 1} -> c:f0; b:f0 -> c:f0 }}"""
            with self.subTest(rows=rows):
                self.assertEqual(len(distinct(stock_picture(source).arrows)), 2)
                self.assertEqual(len(distinct(picture(source).arrows)), 1)
                self.assertEqual(harms(source)[0], [])


def sink(count, edge="", graph=""):
    tails = " ".join(f"a_rather_long_name_{i:02}" for i in range(count))
    return f"digraph {{ {graph} node [shape=box]; edge [{edge}]; {{ {tails} }} -> hub }}"


def spokes(*tails, hub="", more=""):
    """Straight edges from these points to a box at the origin."""
    edges = " ".join(f't{i} [pos="{x},{y}"]; t{i} -> hub;' for i, (x, y) in enumerate(tails))
    return f'digraph {{ {KEPT}; hub [shape=box width=1.5 label="" pos="0,0" {hub}]; {edges} {more} }}'


def tips(drawn):
    return [tip_of(edge, -drawn.at("hub")) for edge in drawn.edges if edge.ends[1] == "hub"]


def trunks(source):
    """The number of edges in each."""
    found = Counter((round(tip.real, 1), round(tip.imag, 1)) for tip in tips(picture(source, *ALONE)))
    return [size for size in found.values() if size > 1]


class Rules(Case):
    def test_arrowheads_that_are_close_but_clear_stay(self):
        source = spokes((-30, 200), (30, 200))
        self.assertTrue(0 < gap(*stock_picture(source, "-Knop2").arrows) < 2.5)
        self.assertEqual(placed(source, "-Tsvg"), stock(source, "-Knop2", "-Tsvg"))
        self.assertGreater(gap(*picture(source, "-Garrowplace_margin=8").arrows), 8)

    def test_no_edge_curls_under_a_sink(self):
        self.assertEqual(harms(sink(11, "penwidth=2"))[0], [])

    def test_a_symmetric_fan_stays_symmetric(self):
        for count in range(2, 8):
            for spread in (9, 13, 20):
                source = spokes(*((spread * (2 * i + 1 - count), 200) for i in range(count)))
                found = tips(picture(source))
                self.assertGreater(report(source)["ends"]["moved"], 0)
                for left, right in zip(found, reversed(found)):
                    self.assertLess(abs(left + right.conjugate()), 0.7, (count, spread))

    def test_a_twisted_pair_opens_without_a_crossing(self):
        source = f"""digraph {{ {KEPT}; splines=true; hub [shape=box width=1.5 label="" pos="0,0"]
          a [pos="-30,150"]; a -> hub [pos="e,0.6,18 -30,148 -20,100 -3,55 -0.3,28"]
          b [pos="30,150"]; b -> hub [pos="e,-0.6,18 30,148 20,100 3,55 0.3,28"] }}"""
        new = picture(source, STILL)
        self.assertGreater(gap(*new.arrows), 1)
        self.assertEqual(crossings(*map(line_of, new.edges)), [])

    def test_an_orthogonal_end_does_not_come_to_run_along_another_edge(self):
        def left_tip(more):
            return tips(picture(f"""digraph {{ {KEPT}; splines=ortho; hub [shape=box width=1.5 label="" pos="0,0"]
              a [pos="-100,150"]; a -> hub [pos="e,-2,18 -98,150 -98,150 -2,150 -2,150 -2,150 -2,28 -2,28"]
              b [pos="100,150"]; b -> hub [pos="e,2,18 98,150 98,150 2,150 2,150 2,150 2,28 2,28"] {more} }}"""))[0].real

        beside = 'p [pos="-6.5,130"]; q [pos="-6.5,60"]; p -> q [dir=none pos="-6.5,128 -6.5,128 -6.5,62 -6.5,62"]'
        self.assertLess(left_tip(""), -4)
        self.assertGreater(left_tip(beside), -3.6)

    def test_a_sound_label_stays_and_no_bend_comes_onto_it(self):
        """The label is put where the left edge would go if it were free to."""
        def source(label):
            return f"""digraph {{ {KEPT}; splines=true; hub [shape=box width=1.5 label="" pos="0,0"]
              a [pos="-8,300"]; a -> hub [pos="e,-0.5,18 -8,298 -5,200 -2,100 -0.7,28" {label}]
              b [pos="8,300"]; b -> hub [pos="e,0.5,18 8,298 5,200 2,100 0.7,28"] }}"""

        labelled = source('label=xx lp="-9.5,48"')
        old, free, new = stock_picture(labelled, "-Knop2"), picture(source("")), picture(labelled)
        box = [p - old.at("hub") for p in old.labels["xx"]]
        self.assertTrue(crosses([p + free.at("hub") for p in box], free.segments, 0.5))
        self.assertFalse(crosses([p + new.at("hub") for p in box], new.segments, 0.5))
        self.assertLess(abs(centre(new.labels["xx"]) - new.at("hub") - centre(box)), 0.1)
        self.assertGreater(gap(*new.arrows), 1)


class Costs(Case):
    """Each of these fails if the cost that it names is set to zero."""

    def test_moving_costs_so_ends_go_no_further_than_they_must(self):
        self.assertLess(max(abs(tip.real) for tip in tips(picture(spokes((-20, 200), (20, 200))))), 6.5)

    def test_crowding_costs_so_ends_part_by_the_margin(self):
        self.assertGreater(gap(*picture(spokes((-20, 200), (20, 200))).arrows), 2.4)

    def test_an_overlap_costs_so_ends_part_before_an_arrowhead_slides(self):
        result = report(spokes((-24, 200), (24, 200)))
        self.assertGreater(arrow_cost(result["before"]), 0)
        self.assertEqual((result["arrows"]["moved"], arrow_cost(result["after"])), (0, 0))

    def test_a_pile_costs_so_ends_part_where_no_slide_would_help(self):
        result = report(spokes((-5, 200), (5, 200)))
        self.assertEqual((result["ends"]["moved"], arrow_cost(result["after"])), (2, 0))

    def test_tilting_costs_so_an_upright_edge_stays_upright(self):
        new = picture(spokes((0, 200), (30, 200)))
        self.assertGreater(gap(*new.arrows), 1)
        self.assertLess(abs(tips(new)[0].real), 0.1)

    def test_a_passing_edge_costs_so_an_end_steps_from_under_it(self):
        result = report(spokes((3, 200), more='p [pos="-60,50"]; q [pos="200,-40"]; p -> q [dir=none]', hub="shape=circle width=0.5"))
        self.assertEqual((result["before"]["arrow_edge"], result["after"]["arrow_edge"], result["ends"]["moved"]), (1, 0, 1))

    def test_an_overlap_is_left_to_the_slider_only_where_that_has_room(self):
        results = [report(sink(count)) for count in range(14, 31)]
        self.assertGreater(sum(result["arrows"]["moved"] for result in results), 0)
        self.assertLessEqual(sum(arrow_cost(result["after"]) for result in results), 4)

    def test_a_trunk_costs_so_ends_join_in_few(self):
        self.assertEqual(len(trunks(sink(25))), 2)

    def test_joining_costs_so_no_more_ends_join_than_must(self):
        self.assertLessEqual(sum(trunks(sink(25))), 12)

    def test_a_pile_joins_an_end_that_cannot_move(self):
        def includes(seed):
            """Like a graph of header files, in which a few are included by most."""
            rng, popular, edges = random.Random(seed), [0, 1], []
            for tail in range(2, 40):
                heads = sorted({rng.choice(popular) for _ in range(3)})
                edges += [f"n{tail} -> n{head}" for head in heads]
                popular += 3 * heads + [tail]
            return f'digraph {{ node [shape=box fixedsize=true width=1 height=0.25 label=""]; {"; ".join(edges)} }}'

        for seed in (21, 30, 73):
            result = report(includes(seed))
            self.assertLess(arrow_cost(result["after"]), arrow_cost(result["before"]) / 20)


if __name__ == "__main__":
    unittest.main()
