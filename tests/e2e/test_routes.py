"""False and unclear routes, and what arrowplace_route does about them."""

import cmath
import random
import unittest
from itertools import combinations

from harness import DOT, Case, dot, example, placed, report, run, stock
from picture import Picture, centre, crosses, distance, holds, picture, sides, stock_picture
from random_graphs import random_graph

KEEP, ALL = "-Garrowplace_route=keep", "-Garrowplace_route=all"
ALONE = "-Garrowplace_ends=keep", "-Garrowplace_arrows=off", "-Garrowplace_labels=off"  # no later stage

RING = "digraph { splines=curved; node [shape=box]; seed -> tree -> fruit; fruit -> seed [headlabel=sown taillabel=ripe] }"
TWO_WAY = "digraph { splines=ortho; ranksep=1; node [shape=box]; edge [dir=both arrowtail=odot]; a -> b; a -> c; d -> c; c -> a }"
RECORDS = """digraph { node [shape=record]; {rank=same; wash [label="{wash|hot}"]; dry [label="{dry|cool}"]}
  load -> wash; wash -> dry [label=wet headlabel=in] }"""
FORKS = "digraph { concentrate=true; a -> b -> c -> d -> e; {c d e} -> a }"
COMPOSITE = """digraph { compound=true; subgraph cluster_on { on [shape=point style=invis]; x -> y }
  on -> on [ltail=cluster_on lhead=cluster_on label=again]; on -> on [ltail=cluster_on lhead=cluster_on label=anew] }"""
ROWS = """digraph { rankdir=LR; splines=ortho; node [shape=record]
  left [label="<a>a|<b>b|<c>c"]; right [label="<a>a|<b>b|<c>c"]; left:a -> right:c }"""
JUNCTIONS = """digraph { splines=ortho; node [shape=box]; joint [shape=point width=0]
  mains -> joint; joint -> {lamp radio}; mains -> radio }"""
# The given positions put `rock` on the line from `ship` to `port`, and close enough to `reef` for neato to give up.
REEF = """digraph { arrowplace_base=neato; node [shape=box pin=true]; ship [pos="0,0"]; port [pos="4,0"]
  rock [pos="2,0"]; reef [pos="2,0.5"]; ship -> port }"""


def ordinary(seed, graph=""):
    """A small graph with clusters and labels, such as people write."""
    rng = random.Random(seed)
    count = rng.randint(7, 13)
    lines = [f"rankdir={rng.choice(['TB', 'TB', 'LR', 'BT', 'RL'])}; node [shape=box]; {graph}"]
    lines += [f'subgraph cluster_{k} {{ label="{"group " * rng.randint(1, 2)}{k}"; n{2 * k}; n{2 * k + 1} }}' for k in range(2)]
    pairs = rng.sample(list(combinations(range(count), 2)), count * 3 // 2)
    lines += ["n%d -> n%d" % pair[:: rng.choice([1, 1, 1, -1])] + f" [label=e{i}]" * (rng.random() < 0.2) for i, pair in enumerate(pairs)]
    return "digraph {\n" + "\n".join(lines) + "\n}\n"


def reach(figure, node):
    return min(distance(p, sides(node)) for p in figure)


def crossing_pairs(drawn, adjacent=False):
    """With `adjacent`, also edges that share a node, if they cross outside their arrowheads."""

    def side(a, b, p):
        return ((p - a) * (b - a).conjugate()).imag

    def parts(a, b, c, d):
        """A point on the line counts as on one side, since dot may cross two edges at a knot of both."""
        return (side(a, b, c) > 0) != (side(a, b, d) > 0)

    def cross(one, other):
        return any(parts(a, b, c, d) and parts(c, d, a, b) for a, b in one for c, d in other)

    if adjacent:
        return {(a.ends, b.ends) for a, b in combinations(drawn.edges, 2) if cross(a.segments, b.segments)}
    return {(a.ends, b.ends) for a, b in combinations(drawn.edges, 2) if not set(a.ends) & set(b.ends) and cross(a.ink, b.ink)}


def longest_run(edge, pieces):
    """How far the edge runs within 2 points of some segments."""
    longest = length = 0
    for a, b in edge.segments:
        steps = 1 + int(abs(b - a) / 2)
        for k in range(steps):
            length = length + abs(b - a) / steps if distance(a + (b - a) * k / steps, pieces) < 2 else 0
            longest = max(longest, length)
    return longest


def lesser_turning(edge):
    """To the left or to the right, whichever is less, in radians."""
    turns = [cmath.phase((d - c) / (b - a)) for (a, b), (c, d) in zip(edge.segments, edge.segments[1:])]
    return min(sum(t for t in turns if t > 0), -sum(t for t in turns if t < 0))


class Routes(Case):
    def drawn(self, source, *arguments):
        """The picture, which must come with no message at all."""
        done = dot(source, "-Karrowplace", "-Tjson", *arguments)
        self.assertEqual(done.stderr, "")
        return Picture(done.stdout)

    def assertTrueRoutes(self, drawn, avoiding=True):
        for edge in drawn.edges:
            self.assertTrue(edge.lines, edge.ends)
            self.assertLess(reach(edge.lines[0][:1] + edge.tail, drawn.nodes[edge.ends[0]]), 5, edge.ends)
            self.assertLess(reach(edge.head, drawn.nodes[edge.ends[1]]), 5, edge.ends)
            for name, node in drawn.nodes.items():
                self.assertFalse(avoiding and crosses(node, edge.segments, 4), (edge.ends, name))


class FalseRoutes(Routes):
    def test_a_reversed_edge_keeps_its_line_and_gets_its_ends_back(self):
        old, new = stock_picture(RING), self.drawn(RING, *ALONE)
        self.assertTrueRoutes(new, avoiding=False)
        for text, near, far in (("sown", "seed", "fruit"), ("ripe", "fruit", "seed")):
            self.assertLess(reach(new.labels[text], new.nodes[near]), reach(new.labels[text], new.nodes[far]))
        shift = old.at("seed") - new.at("seed")
        for point in new.edge("fruit", "seed").lines[0]:
            self.assertLess(distance(point + shift, old.edge("fruit", "seed").ink), 4)

    def test_orthogonal_arrowheads_are_at_their_own_ends(self):
        self.assertTrueRoutes(self.drawn(TWO_WAY, *ALONE))

    def test_a_lost_edge_is_drawn_with_its_labels_and_no_error(self):
        drawn = self.drawn(RECORDS, "-Garrowplace_arrows=off")
        self.assertTrueRoutes(drawn)
        for text in ("wet", "in"):
            self.assertLess(min(distance(p, drawn.edge("wash", "dry").ink) for p in drawn.labels[text]), 24)

    def test_keep_leaves_graphviz_its_errors_and_exit_status(self):
        theirs = run([DOT, "-Tplain"], RECORDS)
        for flag in (KEEP, "-Earrowplace_route=keep"):
            ours = run([DOT, "-Karrowplace", "-Tplain", flag], RECORDS)
            self.assertEqual((ours.returncode, sorted(ours.stderr.splitlines())), (theirs.returncode, sorted(theirs.stderr.splitlines())))

    def test_another_error_still_counts(self):
        done = run([DOT, "-Karrowplace"], RECORDS[:-1] + '; bad [label="{{"] }')
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("bad label format", done.stderr)
        self.assertNotIn("lost", done.stderr)

    def test_concentrated_edges_stay_merged_and_point_to_their_node(self):
        drawn = self.drawn(FORKS)
        back = [edge for edge in drawn.edges if edge.ends[1] == "a"]
        heads = [edge.head for edge in back if edge.head]
        self.assertEqual(len(heads), 1)
        self.assertTrue(crosses(drawn.nodes["a"], sides(heads[0]), -2))
        for edge in back:  # each leads on into another, or into the arrowhead
            others = [piece for other in back if other is not edge for piece in other.ink] + sides(heads[0])
            self.assertLess(min(distance(line[-1], others) for line in edge.lines), 1)

    def test_a_concentrated_edge_with_a_curve_back_to_its_tail_is_drawn_anew(self):
        drawn = picture(random_graph(984)[0], *ALONE)
        self.assertLess(reach(drawn.edge("n11", "n2").head, drawn.nodes["n2"]), 5)

    def test_a_false_trunk_takes_its_own_branches_along_and_no_others(self):
        source = "digraph { concentrate=true; a -> b -> c -> d; a -> {c d} [sametail=x]; p -> q -> r -> s; p -> {r s} }"
        old, new = stock_picture(source), self.drawn(source, *ALONE)
        changed = {a.ends for a, b in zip(old.edges, new.edges) if a.pos != b.pos}
        self.assertLessEqual(changed, {("a", "c"), ("a", "d")})
        for ends in changed:
            self.assertLess(reach(new.edge(*ends).lines[0][:1], new.nodes["a"]), 5)
        self.assertEqual(report(source)["false_routes"]["after"], 0)

    def test_loops_on_a_cluster_run_outside_it(self):
        for style in ("true", "ortho"):
            drawn = self.drawn(COMPOSITE, f"-Gsplines={style}")
            cluster = drawn.clusters["cluster_on"]
            loops = [edge for edge in drawn.edges if edge.ends == ("on", "on")]
            for loop in loops:
                self.assertFalse(crosses(cluster, loop.ink, 1))
                self.assertLess(max(reach(loop.head, cluster), reach(loop.lines[0][:1], cluster)), 2)
                self.assertTrue(holds(drawn.frame, loop.lines[0], 4))
            self.assertGreater(min(distance(p, loops[1].ink) for p in loops[0].lines[0]), 2)
            for text in ("again", "anew"):
                self.assertFalse(crosses(cluster, sides(drawn.labels[text])))
                self.assertTrue(holds(drawn.frame, drawn.labels[text], 4))

    def test_an_orthogonal_edge_joins_the_rows_that_it_names(self):
        drawn = self.drawn(ROWS)
        edge = drawn.edge("left", "right")
        third = (drawn.nodes["left"][2] - drawn.nodes["left"][0]).imag / 3
        self.assertTrueRoutes(drawn)
        self.assertGreater(edge.lines[0][0].imag, drawn.at("left").imag + third / 2 - 1)
        self.assertLess(centre(edge.head).imag, drawn.at("right").imag - third / 2 + 1)

    def test_graphvizs_orthogonal_router_is_not_called_where_it_may_crash(self):
        for source, flags in ((JUNCTIONS, []), (TWO_WAY, [ALL]), (TWO_WAY, ["-Garrowplace_base=circo"]), (ROWS, [])):
            self.assertEqual(report(source, *flags)["false_routes"], {"before": None, "after": 0})
            self.assertIn("splines=ortho", placed(source, *flags))

    def test_concentrated_orthogonal_edges_lose_nothing(self):
        source = """digraph { splines=ortho; concentrate=true; arrowplace_route=all; node [shape=box]
          a -> b; b -> a; a -> c [label=once]; c -> c [label=twice] }"""
        drawn = self.drawn(source)
        self.assertEqual((sum(bool(edge.lines) for edge in drawn.edges), len(drawn.arrows)), (3, 4))
        self.assertEqual(drawn.texts.keys(), {"a", "b", "c", "once", "twice"})
        self.assertAlmostEqual(*(abs(drawn.nodes[name][2] - drawn.nodes[name][0]) for name in "ac"))

    def test_a_line_through_a_node_is_false_only_if_curves_were_asked_for(self):
        for style, through in (("true", False), ("polyline", False), ("line", True)):
            drawn = picture(REEF, f"-Gsplines={style}")
            self.assertEqual(crosses(drawn.nodes["rock"], drawn.edges[0].segments), through, style)
        drawn = picture(REEF, "-Gsplines=true", KEEP)
        self.assertTrue(crosses(drawn.nodes["rock"], drawn.edges[0].segments))

    def test_random_orthogonal_graphs_are_true(self):
        for seed in range(12):
            with self.subTest(seed=seed):
                self.assertTrueRoutes(picture(ordinary(seed, "splines=ortho"), *ALONE, *[ALL] * (seed % 2)))


class UnclearRoutes(Routes):
    def test_edges_go_round_a_title_that_cannot_move(self):
        source = example("deployment.gv")
        old, new = stock_picture(source), self.drawn(source)
        self.assertTrue(crosses(old.labels["Durable storage"], old.segments))
        self.assertFalse(crosses(new.labels["Durable storage"], new.segments))

    def test_a_title_that_can_slide_clear_leaves_the_edge_alone(self):
        source = 'digraph { subgraph cluster { label=Pool; worker [width=3] } queue -> worker }'
        old, new = stock_picture(source), self.drawn(source)
        self.assertEqual(new.edges[0].pos, old.edges[0].pos)
        self.assertFalse(crosses(new.labels["Pool"], new.segments))
        fixed = self.drawn(source, "-Garrowplace_labels=off")
        self.assertEqual(fixed.labels["Pool"], old.labels["Pool"])
        self.assertFalse(crosses(fixed.labels["Pool"], fixed.segments))

    def test_an_edge_that_says_keep_stays(self):
        source = example("deployment.gv").replace("reports -> database", "reports -> database [arrowplace_route=keep]")
        old, new = stock_picture(source), self.drawn(source, *ALONE)
        self.assertEqual([a.pos == b.pos for a, b in zip(old.edges, new.edges)], [False, True])

    def test_mending_removes_most_defects_and_adds_none(self):
        totals = [0, 0]
        for seed in range(30):
            source = ordinary(seed)
            counts = report(source, *ALONE)
            unclear = counts["unclear_routes"]
            totals = [totals[0] + unclear["before"], totals[1] + unclear["after"]]
            with self.subTest(seed=seed):
                self.assertEqual(counts["false_routes"]["after"], 0)
                if counts["routes"]["mended"] == 0:
                    self.assertEqual(placed(source, "-Tsvg", *ALONE), stock(source, "-Tsvg"))
                    continue
                old, new = stock_picture(source), picture(source, *ALONE)
                self.assertLess(unclear["after"], unclear["before"] + counts["false_routes"]["before"])
                self.assertLessEqual(crossing_pairs(new), crossing_pairs(old))
                self.assertTrueRoutes(new)
                for text, label in new.labels.items():
                    self.assertLessEqual(crosses(label, new.segments, 2.5), crosses(old.labels[text], old.segments), text)
                for name, cluster in new.clusters.items():
                    for was, now in zip(old.edges, new.edges):
                        if longest_run(now, sides(cluster)) > 26:
                            self.assertGreater(longest_run(was, sides(old.clusters[name])), 12, now.ends)
        self.assertGreater(totals[0], 30)
        self.assertLess(totals[1], totals[0] / 2)

    def test_a_crossing_under_arrowheads_is_not_pulled_into_the_open(self):
        for names, label in (("orchard barn store press farm shop", "wheel the a overnight"),
                             ("shop oven pond press cellar dairy", "wheel week overnight")):
            top, left, middle, right, aside, foot = names.split()
            source = f"""digraph {{ subgraph cluster {{ label=village; {top} -> {{{left} {middle} {right}}}
              {left} -> {aside} [label="{label}"]; {{{left} {middle} {right}}} -> {foot} }} }}"""
            with self.subTest(label=label):
                self.assertLessEqual(crossing_pairs(self.drawn(source), adjacent=True),
                                     crossing_pairs(stock_picture(source), adjacent=True))

    def test_a_shallow_crossing_is_no_shared_run(self):
        def unclear(rise):
            return report(f"""digraph {{ arrowplace_base=nop2; splines=true; edge [dir=none]; node [shape=point]
              a [pos="0,0"]; b [pos="600,0"]; c [pos="20,{rise}"]; d [pos="580,{-rise}"]
              a -> b [pos="2,0 200,0 400,0 598,0"]; c -> d [pos="22,{rise} 22,{rise} 578,{-rise} 578,{-rise}"] }}""")["unclear_routes"]["before"]

        self.assertEqual((unclear(34), unclear(14)), (0, 1))  # 7 and 3 degrees

    def test_straight_lines_stay_straight(self):
        for seed in range(4):
            source = ordinary(seed, "splines=line")
            self.assertEqual(placed(source, "-Tsvg", *ALONE), stock(source, "-Tsvg"))

    def test_orthogonal_routes_are_cleared_with_no_detour(self):
        def length(edge):
            return sum(abs(b - a) for a, b in edge.segments)

        left = 0
        for seed in (4, 14, 18, 23, 51):
            source = ordinary(seed, "splines=ortho")
            left += report(source)["unclear_routes"]["after"]
            for was, now in zip(stock_picture(source).edges, picture(source, *ALONE).edges):
                self.assertLess(length(now), 1.5 * length(was) + 72, (seed, was.ends))
        self.assertLess(left, 2)

    def test_a_sound_orthogonal_drawing_stays(self):
        source = "digraph { splines=ortho; node [shape=box]; a -> b -> c; a -> d -> c }"
        self.assertEqual(placed(source), stock(source))


class Modes(Routes):
    def test_keep_changes_no_route(self):
        for source in (RING, TWO_WAY, FORKS, ROWS, example("deployment.gv")):
            self.assertEqual(placed(source, "-Tsvg", KEEP, *ALONE), stock(source, "-Tsvg"))

    def test_given_routes_stay_under_the_base_keep(self):
        laid_out = stock(RING)
        self.assertEqual(report(laid_out, "-Garrowplace_base=keep")["routes"]["mended"], 0)

    def test_all_on_one_edge_routes_only_that(self):
        source = "digraph { a -> b -> c -> d; a -> d [arrowplace_route=all]; a -> c }"
        old, new = stock_picture(source), self.drawn(source, *ALONE)
        self.assertEqual([a.ends for a, b in zip(old.edges, new.edges) if a.pos != b.pos], [("a", "d")])

    def test_all_leaves_each_label_its_room(self):
        source = """digraph { node [shape=box]; a -> b [label="first step"]; b -> c [label="second step"]
          a -> c [label="short cut"]; a -> c [label="other way"]; c -> a [label="start again"] }"""
        drawn = self.drawn(source, ALL, *ALONE)
        self.assertTrueRoutes(drawn)
        for text in ("first step", "second step", "short cut", "other way", "start again"):
            self.assertFalse(crosses(drawn.labels[text], drawn.segments, 2.5), text)
            self.assertLess(min(distance(p, drawn.segments) for p in drawn.labels[text]), 8, text)

    def test_all_bends_no_edge_to_and_fro_among_labels(self):
        source = """digraph { node [shape=box]; a -> b [label="first of all"]; b -> c [label="and after that"]; b -> d [label="or else"]
          c -> e [label="at long last"]; c -> f [label=never]; d -> f [label="in the end"]
          f -> b [label="round again" constraint=false]; e -> d [label="step aside" constraint=false] }"""
        for edge in self.drawn(source, ALL, *ALONE).edges:
            self.assertLess(lesser_turning(edge), 0.2, edge.ends)

    def test_all_keeps_an_edge_straight_beside_its_label(self):
        drawn = self.drawn("digraph { a -> b [label=beside] }", ALL, *ALONE)
        self.assertLess(max(abs((p - drawn.at("a")).real) for p in drawn.edges[0].lines[0]), 0.05)
        self.assertFalse(crosses(drawn.labels["beside"], drawn.segments, -2))

    def test_a_curve_leaves_a_cell_by_a_side_on_the_border_that_is_free(self):
        def start(more=""):
            source = f"""digraph {{ arrowplace_base=nop2; splines=true; node [shape=box label=""]; {more}
              rows [shape=record width=1 height=1.5 label="{{|<middle>|}}" pos="0,0"]; goal [pos="30,-200"]; rows:middle -> goal }}"""
            drawn = picture(source, ALL, *ALONE)
            return drawn.edges[0].lines[0][0] - drawn.at("rows")

        self.assertLess(abs(start() - 36), 1.5)
        self.assertLess(abs(start('wall [pos="64,0"]') + 36), 1.5)

    def test_a_new_route_takes_the_longer_way_round_a_node_to_spare_a_crossing(self):
        source = """digraph { arrowplace_base=nop2; splines=true; node [shape=box label=""]; a [pos="0,0"]; b [pos="300,0"]
          rock [pos="150,-4"]; post [pos="150,90"]; a -> b; rock -> post }"""
        self.assertEqual(crossing_pairs(picture(source, ALL, *ALONE)), set())

    def test_a_new_route_takes_the_longer_way_round_a_node_rather_than_run_along_a_line(self):
        drawn = picture("""digraph { arrowplace_base=nop2; splines=true; node [shape=box]; a [pos="0,-2"]; b [pos="600,-2"]
          rock [pos="300,-3" width=3]; node [shape=point]; c [pos="60,24"]; d [pos="540,24"]; a -> b; c -> d }""", ALL, *ALONE)
        self.assertLess(longest_run(drawn.edge("a", "b"), drawn.edge("c", "d").segments), 24)

    def test_a_new_route_passes_two_nodes_on_one_side_rather_than_slalom(self):
        drawn = picture("""digraph { arrowplace_base=nop2; splines=true; node [shape=box label="" width=0.4]
          a [pos="0,0"]; b [pos="400,0"]; r [pos="150,12"]; s [pos="250,-12"]; a -> b }""", ALL, *ALONE)
        self.assertLess(lesser_turning(drawn.edges[0]), 0.2)

    def test_a_new_route_passes_between_close_nodes(self):
        drawn = picture("""digraph { arrowplace_base=nop2; splines=true; node [shape=box]; a [pos="0,0"]; b [pos="300,0"]
          node [height=2]; up [pos="150,83"]; down [pos="150,-71"]; a -> b }""", ALL, *ALONE)
        self.assertLess(max(abs((p - drawn.at("a")).imag) for p in drawn.edges[0].lines[0]), 12)

    def test_parallel_edges_bow_far_enough_for_their_labels(self):
        names = ("first one", "second one", "third one", "fourth one")
        edges = "; ".join(f'a -> b [label="{name}"]' for name in names)
        drawn = picture(f'digraph {{ arrowplace_base=nop2; splines=true; a [pos="0,0"]; b [pos="0,200"]; {edges} }}', ALL, *ALONE)
        bows = sorted(max((p.real - drawn.at("a").real for p in edge.lines[0]), key=abs) for edge in drawn.edges)
        for name, room in (("second one", bows[1] - bows[0]), ("third one", bows[3] - bows[2])):
            self.assertGreater(room, (drawn.labels[name][2] - drawn.labels[name][0]).real, name)

    def test_a_run_on_our_own_output_changes_nothing(self):
        def assertSame(first, again):
            self.assertEqual([edge.ends for edge in first.edges], [edge.ends for edge in again.edges])
            for was, now in zip(first.edges, again.edges):
                points = [sum(edge.lines, []) + edge.head + edge.tail for edge in (was, now)]
                self.assertLess(max((distance(p, was.ink) for p in points[1]), default=0), 0.2, was.ends)
            for text, label in first.labels.items():  # Graphviz rounds a record's fields to whole points
                self.assertLess(abs(label[0] - again.labels[text][0]), 0.6, text)

        stored = self.folder() / "stored.gv"
        sources = [RING, TWO_WAY, RECORDS, FORKS, COMPOSITE, ROWS, JUNCTIONS, example("deployment.gv")]
        sources += [ordinary(seed, ("", "splines=ortho", "arrowplace_route=all")[seed % 3]) for seed in range(9)]
        for source in sources:
            with self.subTest(source=source):
                first = picture(source)
                stored.write_text(placed(source))
                assertSame(first, picture(stored.read_text()))
                assertSame(first, picture(source, f"-Garrowplace_from={stored}"))


if __name__ == "__main__":
    unittest.main()
