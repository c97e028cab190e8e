"""A diagram stays as readable as a fresh layout while it is edited, and only an edit changes it."""

import cmath
import json
import random
import re
import unittest
from itertools import combinations

from harness import placed, report
from picture import crosses, distance, gap, holds
from test_edits import BOXES, Drawn, History, graph


def crossings(drawn):
    def side(a, b, p):
        return ((b - a).conjugate() * (p - a)).imag

    def meet(one, other):
        return side(*one, other[0]) * side(*one, other[1]) < 0 and side(*other, one[0]) * side(*other, one[1]) < 0

    return sum(any(meet(s, t) for s in a.segments for t in b.segments)
               for a, b in combinations(drawn.edges, 2) if not set(a.ends) & set(b.ends))


def rank(drawn, name):
    return round(drawn.at(name).imag)


class Quality(History):
    def assertLabelsClear(self, drawn):
        """No label lies on a node, an edge or another label, and none has needed a leader."""
        labels = [figure for text, figure in drawn.labels.items() if text not in drawn.nodes]
        for label in labels:
            self.assertFalse(crosses(label, drawn.segments, 2.5))
            self.assertTrue(all(gap(label, other) > 0 for other in (*drawn.nodes.values(), *labels) if other is not label))
        self.assertNotIn("_arrowplace_leaders", self.layout.read_text())

    def assertStill(self, old, new):
        self.assertLess(max(new.moves(old).values()), 0.02)
        self.assertEqual([edge.pos for edge in new.edges], [edge.pos for edge in old.edges])


class Labels(Quality):
    def test_new_labels_get_room_and_lie_nearest_to_their_own_edges(self):
        pairs = [("in", name) for name in "pqrs"] + [(name, "out") for name in "pqrs"] + [("in", "out")]
        texts = {pair: "from {} to {}".format(*pair) for pair in pairs}
        for direction in ("TB", "LR", "BT", "RL"):
            head = f"rankdir={direction}; {BOXES}"
            _, new = self.edited(head + "".join(f"{a} -> {b}; " for a, b in pairs),
                                 head + "".join(f'{a} -> {b} [label="{text}"]; ' for (a, b), text in texts.items()))
            self.assertLabelsClear(new)
            for pair, text in texts.items():
                nearest = min(new.edges, key=lambda edge: min(distance(p, edge.segments) for p in new.labels[text]))
                self.assertEqual(nearest.ends, pair)

    def test_parallel_edges_get_lanes_as_wide_as_their_labels(self):
        for direction in ("TB", "LR"):
            body = f"rankdir={direction}; shut -> open [label=unlock]; "
            more = "".join(f'open -> shut [label="{text}"]; ' for text in ("after a while", "by hand", "in a storm"))
            self.assertLabelsClear(self.edited(body, body + more)[1])

    def test_an_old_label_far_from_the_edit_stays_with_its_route(self):
        body = BOXES + "r -> a [label=left]; r -> b [label=right]; b -> c; "
        self.draw(graph(body))  # Stored positions are rounded, so both drawings start from them.
        old, new = self.draw(graph(body)), self.draw(graph(body + "c -> n [label=late]"))
        self.assertEqual((new.labels["left"], new.edge("r", "a").pos), (old.labels["left"], old.edge("r", "a").pos))


class Routes(Quality):
    def test_a_new_edge_keeps_off_a_loop_and_its_label(self):
        body = BOXES + "a -> b -> c -> d; b -> b [label=again]; "
        _, new = self.edited(body, body + "a:se -> d:ne")
        line = new.edge("a", "d").segments
        self.assertGreater(min(distance(p, line) for p in (*new.edge("b", "b").lines[0], *new.labels["again"])), 4)

    def test_a_new_edge_keeps_off_a_tall_node_beyond_its_label(self):
        body = BOXES + "a -> b -> c; x -> y -> z; x -> q -> r; q -> z; y [width=2 height=2]; "
        self.edited(body, body + "a -> z [label=late]", "-Garrowplace_route=keep")  # Mending would hide the fault.

    def test_new_parallel_edges_run_apart(self):
        _, new = self.edited(BOXES + "a -> b", BOXES + "a -> b; a -> b; a -> b; b -> a")
        middles = sorted(edge.segments[len(edge.segments) // 2][0].real for edge in new.edges)
        self.assertGreater(min(b - a for a, b in zip(middles, middles[1:])), 8)

    def test_a_new_node_lies_on_the_side_of_its_port(self):
        _, new = self.edited(BOXES + "a -> z", BOXES + "a -> z; a:se -> m; a:sw -> n")
        self.assertEqual(sorted("mnz", key=lambda name: new.at(name).real), list("nzm"))

    def test_a_new_edge_never_turns_back_against_the_flow(self):
        body = BOXES + "a -> { b c d } -> e -> { f g } -> h; "
        for style in ("spline", "polyline"):
            _, new = self.edited(body, body + "a -> h; b -> g", f"-Gsplines={style}")
            for edge in (new.edge("a", "h"), new.edge("b", "g")):
                self.assertTrue(all(b.imag <= a.imag + 0.1 for a, b in edge.segments))


class Ranks(Quality):
    CHAIN = "a -> b -> c -> d; a -> e -> f; "

    def test_a_node_goes_between_its_neighbours_though_an_edge_returns_to_it(self):
        for edges in ("c -> n; a -> b -> n -> c -> d", "a -> b -> n -> c -> d; c -> n"):
            _, new = self.edited("a -> b -> c -> d", edges)
            self.assertEqual(sorted("abcdn", key=lambda name: -rank(new, name)), list("abncd"))
            self.assertEqual(len({round(new.at(name).real) for name in "abcdn"}), 1)

    def test_new_roots_start_at_the_top(self):
        old, new = self.edited(self.CHAIN, self.CHAIN + "x -> y; alone")
        self.assertEqual([rank(new, name) for name in ("x", "alone", "y")], [rank(new, name) for name in "aab"])
        self.assertEqual(max(new.moves(old).values()), 0)

    def test_a_legend_is_one_row_in_the_order_written(self):
        old, new = self.edited(self.CHAIN, self.CHAIN + "subgraph cluster_key { label=Key; w; x; y; z }")
        self.assertHolds(new, "cluster_key", "wxyz")
        self.assertEqual(({rank(new, name) for name in "wxyz"}, sorted("wxyz", key=lambda name: new.at(name).real)),
                         ({rank(new, "a")}, list("wxyz")))
        self.assertEqual(max(new.moves(old).values()), 0)

    def test_a_new_group_is_placed_as_a_unit_beside_what_it_joins(self):
        old, new = self.edited(self.CHAIN, self.CHAIN + "p -> { q r }; q -> { s t }; r -> t; c -> t")
        self.assertEqual([rank(new, name) for name in "pqrst"], [rank(new, name) for name in "bccdd"])
        self.assertEqual((crossings(new), max(new.moves(old).values())), (0, 0))

    def test_a_new_member_stays_in_the_ranks_of_its_cluster(self):
        body = "a -> b -> c -> d; subgraph cluster_k { d; %s } "
        _, new = self.edited(body % "", body % "n" + "a -> n")
        self.assertEqual(rank(new, "n"), rank(new, "d"))

    def test_a_cluster_has_a_rank_under_newrank(self):
        body = "newrank=true; subgraph cluster_k { rank=same; x -> y %s } r -> x"
        _, new = self.edited(body % "", body % "-> z")
        self.assertEqual(rank(new, "z"), rank(new, "x"))

    def test_empty_ranks_count_toward_minlen(self):
        body = "edge [minlen=3]; a -> b; "
        _, new = self.edited(body, body + "a -> n")
        self.assertEqual(rank(new, "n"), rank(new, "b"))

    def test_a_sink_keeps_its_rank_to_itself(self):
        body = "a -> b -> z; { rank=sink; z } "
        _, new = self.edited(body, body + "b -> n")
        self.assertTrue(rank(new, "b") > rank(new, "n") > rank(new, "z"))

    def test_an_edge_follows_the_flow_once_its_nodes_no_longer_share_a_rank(self):
        body = "r -> { a b }; a -> b; "
        _, new = self.edited(body + "{ rank=same; a; b }", body)
        self.assertGreater(rank(new, "a"), rank(new, "b"))

    def test_a_leaf_rises_when_the_reason_for_its_depth_is_gone(self):
        body = "a -> b -> c -> d -> e; a -> x; b -> x; "
        _, new = self.edited(body + "e -> x", body)
        self.assertGreaterEqual(rank(new, "x"), rank(new, "d"))


class Crossings(Quality):
    ROWS = BOXES + "r -> { a b c d e }; a -> v; b -> w; c -> x; d -> y; e -> z; "

    def test_one_node_changes_its_position_to_undo_many_crossings(self):
        old, new = self.edited(self.ROWS, self.ROWS.replace("a -> v", "e -> v"))
        self.assertEqual(crossings(new), 0)
        others = "wxyz"
        self.assertEqual(*(sorted(others, key=lambda name: each.at(name).real) for each in (old, new)))

    def test_a_branch_or_a_cluster_moves_whole_where_no_single_node_helps(self):
        rest = "r -> { a d g j }; d -> e -> f; g -> h -> i; j -> k -> l; { f i l } -> z; "
        for part, edit in (("a -> b; ", "b -> l"), ("subgraph cluster_k { a; b } r -> b; ", "a -> k; b -> k")):
            old, new = self.edited(BOXES + part + rest, BOXES + part + rest + edit)
            self.assertEqual(sorted("adgj", key=lambda name: old.at(name).real), list("adgj"))
            self.assertEqual(crossings(new), 0)

    def test_a_large_branch_does_not_move_for_two_crossings(self):
        body = BOXES + "".join("r -> " + " -> ".join(f"{name}{i}" for i in range(10)) + "; " for name in "abcd") + "{ b9 c9 d9 } -> z; "
        self.assertRanksKept(*self.edited(body, body + "a8 -> d9"), "TB")

    def test_no_node_changes_its_position_for_two_crossings_among_many(self):
        knot = "{ k0 k1 k2 k3 k4 } -> { l0 l1 l2 l3 l4 }; "
        old, new = self.edited(self.ROWS + knot, self.ROWS.replace("a -> v", "d -> v") + knot)
        self.assertRanksKept(old, new, "TB")

    def test_no_node_changes_its_position_for_a_single_crossing(self):
        old, new = self.edited(self.ROWS, self.ROWS + "a -> x")
        self.assertEqual((crossings(new), max(new.moves(old).values())), (1, 0))


class LargeEdits(Quality):
    def test_new_rows_keep_the_order_written(self):
        rows = "".join(f"{name}1 -> {name}2; " for name in "pqrs")
        for direction, along_rank in (("TB", 1), ("LR", 1j)):
            head = f"rankdir={direction}; {BOXES} a -> b; "
            for more in (f"subgraph cluster_k {{ {rows} }} b -> q1", f"{rows} b -> {{ p1 q1 r1 s1 }}"):
                _, new = self.edited(head, head + more)
                self.assertEqual(sorted("pqrs", key=lambda name: (new.at(name + "1") * along_rank).real), list("pqrs"))

    def test_a_cluster_stays_compact_when_an_edge_to_it_turns_round(self):
        body = "subgraph cluster_k { a -> b; c -> d; e -> f } subgraph cluster_l { x -> y } "
        _, new = self.edited(body + "y -> a", body + "b -> x; b -> n")
        self.assertEqual(len({rank(new, name) for name in "abcdef"}), 2)

    def test_nodes_rise_together_when_a_long_path_to_them_is_gone(self):
        body = "r -> { a b }; a -> { c d }; b -> { d e }; r -> s -> t -> u -> v; "
        _, new = self.edited(body + "v -> a; v -> b", body)
        self.assertEqual({rank(new, name) for name in "abs"}, {rank(new, "s")})

    def test_a_wide_hole_closes_and_the_order_stays(self):
        old, new = self.edited(BOXES + "r -> { a b c d e f g h }", BOXES + "r -> { a b h }")
        self.assertRanksKept(old, new, "TB")
        self.assertAlmostEqual(gap(new.nodes["b"], new.nodes["h"]), 18, delta=1)

    def test_parts_that_no_edge_joins_draw_together(self):
        _, new = self.edited(BOXES + "a; b; c; d; e; f; g", BOXES + "a; g")
        self.assertAlmostEqual(gap(new.nodes["a"], new.nodes["g"]), 18, delta=1)

    def test_one_new_leaf_never_closes_a_hole(self):
        self.draw(graph("nodesep=2; r -> { a b c }"))
        self.layout.write_text(self.layout.read_text().replace("nodesep=2", "nodesep=0.25"))
        old, new = self.draw(graph("r -> { a b c }")), self.draw(graph("r -> { a b c }; a -> n"))
        self.assertEqual(max(new.moves(old).values()), 0)

    def test_a_rewired_lattice_is_untangled_whole(self):
        def lattice(seed):
            chance = random.Random(seed)
            rows = [chance.sample([f"{row}{i}" for i in range(6)], 6) for row in "abc"]
            return "".join(f"{upper[i]} -> {lower[k]}; " for upper, lower in zip(rows, rows[1:]) for i in range(6) for k in (i, i + 1) if k < 6)

        for seed in (5, 6, 7):
            self.assertEqual(crossings(self.edited(lattice(0), lattice(seed))[1]), 0)


class Positions(Quality):
    def test_a_node_follows_two_new_edges_once_its_own_have_changed(self):
        body = BOXES + "r -> { a b c d }; z; d -> z; "
        old, new = self.edited(body, body.replace("d -> z;", "a -> z; b -> z"))
        self.assertLess(new.at("z").real, new.at("b").real + 1)
        self.assertEqual({name for name, move in new.moves(old).items() if move > 0}, {"z"})

    def test_a_node_that_leaves_a_cluster_keeps_clear_of_its_border(self):
        body = BOXES + "subgraph cluster_k { a [width=3.4]; %s; c } a -> { b c }; b [width=2.5]; c [width=2]"
        _, new = self.edited(body % "b", body % "c")
        self.assertGreater(gap(new.nodes["b"], new.clusters["cluster_k"]), 7)

    def test_a_new_rank_lies_next_to_the_last_wherever_the_origin_is(self):
        self.edited(BOXES + "a -> b -> c -> d -> e", BOXES + "a -> b")
        new = self.draw(graph(BOXES + "a -> b -> n"))
        self.assertAlmostEqual(gap(new.nodes["b"], new.nodes["n"]), 36, delta=1)

    def test_lone_nodes_and_clusters_rise_to_a_new_top_rank(self):
        _, new = self.edited("a -> b -> c", "n -> a -> b -> c; m; subgraph cluster_k { x -> y }")
        self.assertEqual({rank(new, "m"), rank(new, "x")}, {rank(new, "n")})

    def test_a_new_node_takes_a_gap_that_has_room_before_one_that_is_nearer(self):
        body = BOXES + "a; b -> z; c; "
        old, new = self.edited(body, body + "n [width=4]; n -> z")
        self.assertEqual([new.moves(old)[name] for name in "abc"], [0, 0, 0])

    def test_a_grown_node_steps_aside_before_an_old_route_bends(self):
        body = BOXES + "a -> b -> c; a -> c; x -> y -> z -> v -> u; y [width=%s]"
        old, new = self.edited(body % 1, body % 4)
        self.assertEqual(new.edge("a", "c").pos, old.edge("a", "c").pos)

    def test_a_cluster_that_shrinks_still_holds_its_own_edges(self):
        body = BOXES + 'subgraph cluster_k { a -> b -> c [weight=9]; a -> c [label="a long way round"]; a -> c [label="a longer one"]; %s }'
        _, new = self.edited(body % "x", body % "")
        self.assertTrue(all(holds(new.clusters["cluster_k"], label) for label in new.labels.values()))

    def test_a_cluster_moves_whole_with_its_member(self):
        body = BOXES + "r -> { a b c d }; subgraph cluster_k { z } "
        old, new = self.edited(body + "d -> z", body + "a -> z; a -> z; b -> z")
        self.assertGreater(new.moves(old)["z"], 72)
        self.assertAlmostEqual(*(each.clusters["cluster_k"][2] - each.clusters["cluster_k"][0] for each in (old, new)), delta=0.1)

    def test_a_long_new_edge_bows_once_and_does_not_weave(self):
        body = BOXES + "a -> b -> c -> d -> e -> f -> g; b [width=1]; c [width=3]; d [width=0.5]; e [width=0.5]; "
        _, new = self.edited(body, body + "a -> g [label=late]")
        steps = [b - a for a, b in new.edge("a", "g").segments if abs(b - a) > 0.1]
        turns = [cmath.phase(b / a) for a, b in zip(steps, steps[1:])]
        self.assertLess(min(sum(turn for turn in turns if turn > 0), -sum(turn for turn in turns if turn < 0)), 0.2)

    def test_a_new_edge_passes_where_dot_would_need_a_little_more_room(self):
        body = BOXES + "nodesep=0.5; r -> { a b }; { a b } -> z; "
        self.draw(graph(body.replace("0.5", "0.8")))
        self.layout.write_text(self.layout.read_text().replace("nodesep=0.8", "nodesep=0.5"))
        old, new = self.draw(graph(body)), self.draw(graph(body + "r -> z"))
        self.assertEqual(max(new.moves(old).values()), 0)
        self.assertLess(distance((new.at("a") + new.at("b")) / 2, new.edge("r", "z").segments), 5)


class Edits(Quality):
    BODY = "r -> a [label=x]; r -> b; a -> c; b -> c; subgraph cluster_k { label=K; a } "

    def test_writing_out_a_default_is_no_edit(self):
        defaults = """ranksep=.50; nodesep=0.25; rankdir=TB; splines=true; concentrate=no;
          node [shape=oval fontsize=14.0]; edge [dir=forward minlen=1 constraint=true arrowhead=normal arrowsize=1.0]; """
        self.assertStill(*self.edited(self.BODY, defaults + self.BODY))
        self.assertStill(*self.edited(defaults + self.BODY, self.BODY))

    def test_new_gaps_stretch_the_layout_and_keep_its_order(self):
        self.draw(graph(BOXES + "r -> { a b }; a -> z"))
        body = BOXES + "r -> { a b c }; a -> z"
        old = self.draw(graph(body))
        for ranks, nodes in ((1.5, 1), (0.3, 0.1)):
            new = self.draw(graph(f"ranksep={ranks}; nodesep={nodes}; {body}"))
            self.assertRanksKept(old, new, "TB")
            left, middle, _ = sorted("abc", key=lambda name: new.at(name).real)
            self.assertAlmostEqual(gap(new.nodes["a"], new.nodes["z"]), 72 * ranks, delta=1)
            self.assertAlmostEqual(gap(new.nodes[left], new.nodes[middle]), 72 * nodes, delta=1)

    def test_a_node_that_dot_takes_out_of_its_cluster_stays_out(self):
        body = "subgraph cluster_k { r -> { a b c } subgraph cluster_l { b -> { d e } } { rank=same; a; b } }"
        old, new = self.edited(body, body, "-q")
        self.assertStill(old, new)
        self.assertEqual(new.clusters, old.clusters)

    def test_renamed_nodes_are_known_by_their_edges_though_a_name_is_used_again(self):
        body = BOXES + "{0} -> {1}; {1} -> {{ p q r }}; {{ p q r }} -> {1}; p -> q"
        old, new = self.edited(body.format("ui", "hub"), body.format("hub", "boss"))
        self.assertEqual([new.at(name) for name in ("hub", "boss", *"pqr")], [old.at(name) for name in ("ui", "hub", *"pqr")])

    def test_renumbered_nodes_are_known_by_their_labels(self):
        def family(labels):
            return BOXES + "".join(f"base -> n{i}; n{i} [label={label}]; " for i, label in enumerate(labels))

        old, new = self.edited(family("PQR"), family("RQP"))
        self.assertEqual([new.labels[label] for label in "PQR"], [old.labels[label] for label in "PQR"])

    def test_renumbered_nodes_are_known_by_their_neighbours_where_labels_repeat(self):
        def numbered(seed, labels, pairs):
            names = random.Random(seed).sample(range(len(labels)), len(labels))
            return (BOXES + "".join(f'n{name} [label="{labels[i]}"]; ' for name, i in sorted(zip(names, range(len(labels)))))
                    + "".join(f"n{names[a]} -> n{names[b]}; " for a, b in pairs))

        chains = "rxyxyxyz", [(0, 1), (1, 2), (0, 3), (3, 4), (0, 5), (5, 6), (6, 7)]
        lattice = [""] * 9, [(i, i + 1) for i in range(9) if i % 3 < 2] + [(i, i + 3) for i in range(6)]
        for shape in (chains, lattice):
            for seed in range(1, 4):
                old, new = self.edited(numbered(0, *shape), numbered(seed, *shape))
                self.assertEqual({edge.pos for edge in new.edges}, {edge.pos for edge in old.edges})

    def test_renumbered_twins_are_known_by_their_looks(self):
        old, new = self.edited("r -> { a b }; a [label=x color=red]; b [label=x]", "r -> { c d }; c [label=x shape=oval]; d [label=x color=red]")
        self.assertEqual((new.at("d"), new.at("c")), (old.at("a"), old.at("b")))

    def test_renumbered_clusters_are_known_by_their_members(self):
        body = "subgraph cluster_%d { label=K; a; subgraph cluster_%d { label=M; b } } subgraph cluster_%d { label=L; c } r -> { a b c }"
        for numbers in ((3, 4, 5), (2, 1, 0)):
            old, new = self.edited(body % (0, 1, 2), body % numbers)
            self.assertStill(old, new)
            self.assertEqual([new.clusters[f"cluster_{i}"] for i in numbers], [old.clusters[f"cluster_{i}"] for i in range(3)])

    def test_nodes_that_swap_their_labels_stay_if_their_edges_do(self):
        body = BOXES + "a -> b -> c; a [label=%s]; c [label=%s]"
        self.assertStill(*self.edited(body % ("P", "Q"), body % ("Q", "P")))

    def test_positions_and_lengths_that_dot_ignored_are_still_ignored(self):
        body = 'edge [len=3]; a [pos="0,0"]; b [pos="9,9"]; a -> b; '
        _, new = self.edited(body, body + 'n [pos="27,18"]; b -> n')
        self.assertEqual(new.at("n") - new.at("b"), new.at("b") - new.at("a"))

    def test_a_pinned_node_follows_its_source(self):
        body = 'arrowplace_base=neato; a [pos="0,0!"]; b [pos="%s!"]; a -> b -> c'
        self.assertStill(*self.edited(body % "2,1", body % "2,1"))
        flags = [f"-Garrowplace_from={self.layout}", "-Tjson"]
        new = Drawn(self.assertWarns(graph(body % "3,0"), flags, "pinned node", "afresh"))
        self.assertAlmostEqual(new.at("b") - new.at("a"), 216, delta=0.1)

    def test_the_pages_that_dot_chose_are_kept(self):
        source = graph('ratio=auto; page="3,3"; { a b c d e f g h } -> z')
        self.draw(source)
        pages = [len(re.findall("^%%Page:", placed(source, *flags, "-Tps"), re.M))
                 for flags in ([], [f"-Garrowplace_from={self.layout}"])]
        self.assertEqual(*pages)


class Damage(Quality):
    SOURCE = graph("a -> b -> c")

    def warned(self, change, *words):
        self.layout.unlink(missing_ok=True)
        self.draw(self.SOURCE)
        self.layout.write_text(change(self.layout.read_text()))
        return self.assertWarns(self.SOURCE, [f"-Garrowplace_from={self.layout}", "-Tarrowplace_json"], "damaged", *words)

    def test_a_file_that_is_cut_short_or_holds_a_conflict_is_called_damaged(self):
        for change in (lambda text: "", lambda text: text[:100], lambda text: text.replace("\tb\t", "<<<<<<< ours\n\tb\t")):
            self.assertEqual(json.loads(self.warned(change))["inserted"], report(self.SOURCE)["inserted"])

    def test_the_rest_of_a_file_with_a_bad_position_or_route_is_used(self):
        done = self.warned(lambda text: text.replace('pos="27,18"', 'pos="27,"'), 'node "c"')
        self.assertEqual(json.loads(done)["inserted"], 1)
        self.warned(lambda text: text.replace('pos="e,', 'pos="x,'), "route")


if __name__ == "__main__":
    unittest.main()
