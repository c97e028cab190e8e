"""A diagram that is edited, and drawn each time from its last layout by arrowplace_from."""

import json
import os
import unittest
from itertools import combinations

from harness import EXAMPLES, Case, dot, fan, placed, stock
from picture import Picture, box, centre, crosses, distance, gap, holds, losses, overlapping, sides
from random_edits import Diagram

FIRST_SEED, SEED_COUNT = map(int, os.environ.get("SEEDS", "0,8").split(","))
BOXES = "node [shape=box]; "


def graph(body):
    return f"digraph {{ {body} }}"


class Drawn(Picture):
    def __init__(self, text):
        super().__init__(text)
        objects = json.loads(text, strict=False).get("objects", [])
        self.cells = {each["name"]: list(map(box, each["rects"].split())) for each in objects if each.get("rects")}

    def meets(self, edge, figure):
        """Whether the edge comes to the outline of a rectangle."""
        return min(distance(p, sides(figure)) for piece in edge.ink for p in piece) < 2.5

    def moves(self, old):
        return {name: round(abs(self.at(name) - old.at(name)), 6) for name in self.nodes if name in old.nodes}


class History(Case):
    def setUp(self):
        self.layout = self.folder() / "layout.gv"

    def draw(self, source, *flags):
        """The next version's picture. Its layout is kept for the one after."""
        earlier = [f"-Garrowplace_from={self.layout}"] if self.layout.exists() else []
        stored = self.layout.with_suffix(".new")
        text = placed(source, *earlier, *flags, "-Tdot", "-o", stored, "-Tjson")
        stored.replace(self.layout)
        return Drawn(text)

    def edited(self, before, after, *flags):
        self.layout.unlink(missing_ok=True)
        old, new = self.draw(graph(before), *flags), self.draw(graph(after), *flags)
        self.assertClean(new)
        return old, new

    def assertClean(self, drawn):
        self.assertEqual(overlapping(list(drawn.nodes.values())), 0)
        self.assertTrue(all(holds(drawn.frame, each, 1) for each in (*drawn.nodes.values(), *drawn.clusters.values())))
        for edge in drawn.edges:
            through = [name for name, node in drawn.nodes.items() if name not in edge.ends and crosses(node, edge.segments, 1.5)]
            self.assertEqual(through, [], edge.ends)

    def assertRanksKept(self, old, new, direction):
        """Nodes that shared a rank, and still do, are in the same order."""
        turn = 1j if direction in ("LR", "RL") else 1
        for a, b in combinations(old.nodes.keys() & new.nodes.keys(), 2):
            was, now = (old.at(a) - old.at(b)) * turn, (new.at(a) - new.at(b)) * turn
            if max(abs(was.imag), abs(now.imag)) < 0.5:
                self.assertEqual(was.real > 0, now.real > 0, (a, b))

    def assertOrderKept(self, old, new):
        def sign(value):
            return (value > 0.5) - (value < -0.5)

        for a, b in combinations(old.nodes.keys() & new.nodes.keys(), 2):
            was, now = old.at(a) - old.at(b), new.at(a) - new.at(b)
            self.assertEqual((sign(was.real), sign(was.imag)), (sign(now.real), sign(now.imag)), (a, b))

    def assertHolds(self, drawn, cluster, members):
        frame = drawn.clusters[cluster]
        self.assertEqual({name for name, node in drawn.nodes.items() if gap(frame, node) < 0}, set(members), cluster)
        self.assertTrue(all(holds(frame, drawn.nodes[name]) for name in members))


class Truth(History):
    def test_edges_follow_their_ports_when_rows_are_swapped(self):
        body = 'rankdir=LR; node [shape=record]; t [label="%s"]; t:u -> U; t:v -> V'
        _, new = self.edited(body % "T|<u>uu|<v>vv", body % "T|<v>vv|<u>uu")
        for head, row in (("U", 2), ("V", 1)):
            start = new.edge("t", head).lines[0][0]
            self.assertLess(abs(start.imag - centre(new.cells["t"][row]).imag), 10)

    def test_an_edge_ends_at_the_present_border_of_its_cluster(self):
        body = "compound=true; subgraph cluster_k { label=K; %s } s -> m [%s]; m -> z [minlen=2 %s]"
        plain, bordered = ("m", "", ""), ("m", "lhead=cluster_k", "ltail=cluster_k")
        for before, after in ((plain, bordered), (bordered, ("m [label=broader]", *bordered[1:])), (bordered, ("m; k -> l", *bordered[1:]))):
            _, new = self.edited(body % before, body % after)
            for edge in (new.edge("s", "m"), new.edge("m", "z")):
                self.assertTrue(new.meets(edge, new.clusters["cluster_k"]))
                self.assertFalse(crosses(new.clusters["cluster_k"], edge.ink, 2))
        _, new = self.edited(body % bordered, body % plain)
        self.assertTrue(new.meets(new.edge("s", "m"), new.nodes["m"]))

    def test_another_style_of_edge_moves_no_node(self):
        old, new = self.edited(BOXES + "a -> { b c d }", BOXES + "splines=ortho; a -> { b c d }")
        self.assertEqual(max(new.moves(old).values()), 0)
        steps = [b - a for a, b in new.segments]
        self.assertTrue(all(min(abs(step.real), abs(step.imag)) < 0.1 for step in steps))

    def test_arrowheads_follow_the_source(self):
        _, new = self.edited("a -> b; a -> c", "a -> b [dir=both]; a -> c [dir=none]")
        self.assertEqual([(bool(edge.tail), bool(edge.head)) for edge in new.edges], [(True, True), (False, False)])
        self.assertTrue(new.meets(new.edge("a", "c"), new.nodes["c"]))

    def test_of_parallel_edges_the_right_one_goes(self):
        edges = [f"a -> b [label={text}]; " for text in ("one", "two", "three")]
        old, new = self.edited("".join(edges), "".join(edges[1:]))
        self.assertEqual({edge.pos for edge in new.edges} - {edge.pos for edge in old.edges}, set())
        self.assertEqual([new.labels[text] for text in ("two", "three")], [old.labels[text] for text in ("two", "three")])

    def test_concentrated_edges_stay_whole_when_one_goes(self):
        body = BOXES + "concentrate=true; a -> m -> n -> z; b -> z [minlen=3]; c -> z [minlen=3]; x -> y; %s"
        _, new = self.edited(body % "d -> z [minlen=3]; y -> x", body.replace("b -> z [minlen=3]", "b") % "d")
        self.assertTrue(all(new.meets(edge, new.nodes[name]) for edge in new.edges for name in edge.ends))
        self.assertEqual(new.edge("x", "y").tail, [])

    def test_an_edit_that_positions_cannot_survive_gets_a_fresh_layout_and_a_reason(self):
        many = "".join(f"c -> k{i}; " for i in range(30))
        for edit, reason in (("rankdir=LR", 'rankdir has changed from "TB" to "LR"'), ("ratio=2", "ratio"), (many, "most of the nodes")):
            self.layout.unlink(missing_ok=True)
            self.draw(graph("a -> b -> c"))
            source = graph(f"a -> b -> c; {edit}")
            drawn = self.assertWarns(source, [f"-Garrowplace_from={self.layout}", "-Tsvg"], reason, "afresh")
            self.assertEqual(drawn, placed(source, "-Tsvg"))

    def test_no_cluster_appears_that_the_engine_does_not_draw(self):
        for setting in ("arrowplace_base=circo", "clusterrank=none"):
            body = f"{setting}; subgraph cluster_k {{ label=K; a; c }} a -> b -> c -> d -> a; "
            for more in ("", "subgraph cluster_l { label=L; e } d -> e"):
                _, new = self.edited(body, body + more)
                self.assertEqual((new.clusters, new.texts.keys() & {"K", "L"}), ({}, set()))

    def test_builds_with_no_edit_give_the_same_bytes(self):
        labelled = graph("label=T; subgraph cluster_k { label=K; a -> b [label=x headlabel=h] } b -> c -> a; c [xlabel=y]")
        for source in (labelled, fan("dir=both label=e"), (EXAMPLES / "timeline.gv").read_text()):
            for flags in ([], ["-y"]):
                self.layout.unlink(missing_ok=True)
                first, builds = self.draw(source, *flags), []
                for _ in range(3):
                    last = self.draw(source, *flags)
                    builds.append(self.layout.read_text())
                self.assertEqual(builds[1:], builds[:-1])
                self.assertLess(max(last.moves(first).values()), 0.02)

    def test_a_wide_drawing_does_not_drift_with_the_rounding_of_its_coordinates(self):
        source = fan("dir=both", "far [width=170]; far -> x", count=14)
        drawn = [self.draw(source) for _ in range(2)]
        self.assertEqual(*([edge.pos for edge in each.edges] for each in drawn))

    def test_a_changed_setting_is_an_edit(self):
        source = fan(count=9)
        still = self.draw(source)
        self.assertNotEqual(still.arrows, self.draw(source, "-Earrowplace_at=0.5").arrows)

    def test_a_layout_written_with_y_serves_a_build_without(self):
        source = graph("subgraph cluster_k { label=K; a -> b [label=x] } b -> c")
        self.draw(source, "-y")
        self.assertEqual(losses(Picture(placed(source, "-Tjson")), self.draw(source)), [])

    def test_a_layout_stored_with_cut_edges_and_leaders_opens_whole(self):
        """This is how version 1 of the format, as first released, has a slid arrowhead and a leader."""
        self.layout.write_text("""digraph { graph [bb="0,0,54,240", _arrowplace_leaders="S 5 -solid c 5 -black L 2 27 208 27 222",
          _background="S 5 -solid c 5 -black L 2 27 208 27 222"]; node [label="\\N", height=0.5, width=0.75];
          a [pos="27,190"]; b [pos="27,18"];
          a -> b [pos="27,90 27,72 27,54 27,36;e,27,90 27,172 27,148 27,124 27,100"]; }""")
        new = self.draw(graph("a -> b; a -> n"))
        edge = new.edge("a", "b")
        self.assertEqual((new.at("a"), new.at("b"), len(new.arrows)), (27 + 190j, 27 + 18j, 2))
        self.assertLess(max(distance(27 + y * 1j, edge.ink) for y in range(37, 172)), 4)
        self.assertNotIn("27 208", self.layout.read_text())


class Room(History):
    def test_neighbours_of_a_grown_node_shift_and_no_other_does(self):
        body = BOXES + "r -> { a b c }; b -> d -> e; "
        old, new = self.edited(body, body + 'b [label="a good deal wider"]')
        self.assertOrderKept(old, new)
        self.assertEqual({name for name, move in new.moves(old).items() if move > 0.01}, {"a", "c"})
        self.assertAlmostEqual(gap(new.nodes["a"], new.nodes["b"]), 18, delta=1)

    def test_an_edge_goes_round_a_node_that_grows_over_it(self):
        body = BOXES + "a -> b -> c; a -> c; "
        old, new = self.edited(body, body + 'b [label="a good deal wider than it was"]')
        self.assertEqual(max(new.moves(old).values()), 0)

    def test_a_cluster_grows_to_hold_its_title(self):
        body = 'subgraph cluster_k { label="%s"; a } subgraph cluster_l { label=L; b } r -> { a b }'
        old, new = self.edited(body % "K", body % "A much longer title")
        self.assertTrue(holds(new.clusters["cluster_k"], new.labels["A much longer title"]))
        self.assertGreater(gap(*new.clusters.values()), 0)
        self.assertOrderKept(old, new)

    def test_ranks_part_for_a_longer_label(self):
        _, new = self.edited("rankdir=LR; a -> b [label=x]", 'rankdir=LR; a -> b [label="a long wait for the answer"]')
        self.assertTrue(all(gap(new.labels["a long wait for the answer"], node) > 0 for node in new.nodes.values()))

    def test_a_rank_opens_in_any_direction(self):
        for direction, flow in (("TB", -1j), ("BT", 1j), ("LR", 1), ("RL", -1)):
            head = f"rankdir={direction}; {BOXES}"
            old, new = self.edited(head + "a -> b -> c", head + "a -> b -> n -> c")
            self.assertOrderKept(old, new)
            for tail, next_node in ("bn", "nc"):
                step = (new.at(next_node) - new.at(tail)) / flow
                self.assertTrue(abs(step.imag) < 0.1 and step.real > 0)
                self.assertAlmostEqual(gap(new.nodes[tail], new.nodes[next_node]), 36, delta=1.5)

    def test_only_a_large_hole_closes(self):
        chain = BOXES + "a -> b -> c -> d -> e -> f"
        old, new = self.edited(chain, chain.replace("c -> ", ""))
        self.assertEqual(max(new.moves(old).values()), 0)
        _, new = self.edited(chain, BOXES + "a -> b -> f")
        self.assertAlmostEqual(gap(new.nodes["b"], new.nodes["f"]), 36, delta=1)
        self.assertLess(abs(new.frame[2] - new.frame[0]), 200)

    def test_pinned_nodes_stay(self):
        body = BOXES + "r -> { a b c }; a [pin=true]; "
        old, new = self.edited(body, body + 'b [label="a good deal wider"]')
        self.assertEqual(new.moves(old)["a"], 0)

    def test_a_position_that_the_user_gives_wins_under_keep(self):
        body = BOXES + 'arrowplace_base=keep; a [pos="0,100"]; b [pos="%s"]; a -> b; '
        _, new = self.edited(body % "0,0", body % "90,0" + "a -> n -> b")
        self.assertEqual((new.at("a"), new.at("b")), (100j, 90))
        self.assertTrue(new.meets(new.edge("a", "b"), new.nodes["b"]))

    def test_never_moves_no_old_node(self):
        old, new = self.edited(BOXES + "a -> b -> c", BOXES + "a -> b -> n -> c", "-Garrowplace_room=never")
        self.assertEqual(max(new.moves(old).values()), 0)

    def test_a_bad_value_is_named(self):
        self.assertWarns(graph("a"), ["-Garrowplace_room=some", "-Tsvg"], 'arrowplace_room="some"', "auto, never")

    def test_a_drawing_without_ranks_makes_room_too(self):
        body = BOXES + "arrowplace_base=circo; a -> b -> c -> d -> e -> f -> a; "
        old, new = self.edited(body, body + "a [width=4 height=2]; c -> n")
        self.assertOrderKept(old, new)

    def stored_without_ranks(self, positions):
        """Stores a layout without ranks, and returns the body of its source."""
        body = BOXES + "arrowplace_base=fdp; "
        nodes = "".join(f'{name} [pos="{at}"]; ' for name, at in positions.items())
        self.layout.write_text(stock(graph(body + nodes), "-Knop2", "-Gnotranslate=true", "-Tdot"))
        return body + "; ".join(positions) + "; "

    def test_without_ranks_the_fewest_nodes_give_way_and_pins_never(self):
        row = {"a": "0,0", "b": "72,0", "c": "144,0", "d": "216,0", "e": "288,0", "far": "900,0"}
        for pin, shifts in (("", [-72, -36, 0, 0, 0, 0]), ("a [pin=true]", [0, 36, 72, 72, 72, 0])):
            new = self.draw(graph(self.stored_without_ranks(row) + "b [width=1.75]; " + pin))
            self.assertEqual([round(new.at(name).real) - int(at.split(",")[0]) for name, at in row.items()], shifts)

    def test_a_node_leaves_its_place_if_its_new_cluster_would_take_in_a_stranger(self):
        body = self.stored_without_ranks({"a": "0,0", "b": "99,0", "c": "198,0"})
        new = self.draw(graph(body + "subgraph cluster_k { a; c }"))
        self.assertHolds(new, "cluster_k", "ac")

    def test_clusters_form_and_change_their_members_without_ranks(self):
        row = BOXES + "arrowplace_base=fdp; a -> b -> c -> d -> e; subgraph cluster_k { %s } subgraph cluster_l { %s }"
        for members in (("ab", "de"), ("ae", "c"), ("abc", "")):
            _, new = self.edited(row % ("a b", ""), row % tuple(" ".join(each) for each in members))
            for cluster, names in zip(("cluster_k", "cluster_l"), members):
                if names:
                    self.assertHolds(new, cluster, names)


class Places(History):
    def test_a_leaf_goes_downstream_though_the_graph_has_cycles(self):
        body = "s -> a; a -> a [label=again]; a -> b [label=go]; b -> a [label=back]; "
        _, new = self.edited(body, body + "a -> n [label=late]")
        self.assertEqual(new.at("n").imag, new.at("b").imag)

    def test_rank_and_minlen(self):
        chain = "a -> b -> c -> d; "
        cases = (("{ rank=same; b; n } b -> n", "b"), ("a -> n [minlen=3]", "d"), ("a -> n; { rank=max; n }", "d"),
                 ("n -> d; { rank=same; n; a }", "a"), ("n -> d", "c"))
        for more, level in cases:
            _, new = self.edited(chain, chain + more)
            self.assertEqual(new.at("n").imag, new.at(level).imag, more)
            self.assertGreater(gap(new.nodes["n"], new.nodes[level]), 30 if "b -> n" in more else 17)

    def test_an_old_node_joins_a_new_rank(self):
        body = "a -> b -> c; a -> x; "
        _, new = self.edited(body, body + "{ rank=same; c; x }")
        self.assertEqual(new.at("x").imag, new.at("c").imag)

    def test_a_leaf_steps_down_for_a_new_edge(self):
        body = "a -> b -> c -> d; a -> x; "
        old, new = self.edited(body, body + "c -> x")
        self.assertEqual(new.at("x").imag, new.at("d").imag)
        self.assertEqual({name for name, move in new.moves(old).items() if move > 0}, {"x"})

    def test_a_new_node_takes_the_side_with_no_crossing(self):
        body = BOXES + "r -> { a b }; a -> { c d }; b -> { e f }; "
        _, new = self.edited(body, body + "b -> n; a -> m")
        row = "".join(sorted("cdefmn", key=lambda name: new.at(name).real))
        self.assertIn((set(row[:3]), set(row[3:])), [(set("cdm"), set("efn")), (set("efn"), set("cdm"))])

    def test_a_renamed_node_keeps_its_place(self):
        body = BOXES + "r -> { a b c }; b -> z"
        old, new = self.edited(body, body.replace("b c }; b", "c k }; k"))
        self.assertEqual((new.at("k"), max(new.moves(old).values())), (old.at("b"), 0))

    def test_a_new_cluster_leaves_its_old_members_where_they_are(self):
        body = "r -> a -> b; r -> c -> d; "
        old, new = self.edited(body, body + "subgraph cluster_k { label=K; a; b }")
        self.assertHolds(new, "cluster_k", "ab")
        self.assertOrderKept(old, new)

    def test_a_stranger_leaves_a_cluster_that_forms_around_it(self):
        _, new = self.edited("a -> b -> c", "a -> b -> c; subgraph cluster_k { a; c }")
        self.assertHolds(new, "cluster_k", "ac")
        self.assertTrue(new.at("a").imag > new.at("b").imag > new.at("c").imag)


class Histories(History):
    def assertTrueTo(self, diagram, drawn):
        self.assertEqual((drawn.nodes.keys(), [edge.ends for edge in drawn.edges], drawn.texts),
                         (diagram.nodes.keys(), sorted(tuple(edge["ends"]) for edge in diagram.edges),
                          Picture(stock(diagram.source(), "-Tjson", "-Kosage")).texts))
        for edge in diagram.edges:
            for name, port in zip(edge["ends"], edge["ports"]):
                target = drawn.cells[name][1 + diagram.nodes[name]["ports"].index(port)] if port else drawn.nodes[name]
                self.assertTrue(drawn.meets(drawn.edge(*edge["ends"]), target), (edge, name))
        clusters = [name for name in diagram.clusters if diagram.members(name)]
        for name in clusters:
            self.assertHolds(drawn, name, diagram.members(name))
            frame = drawn.clusters[name]
            title = drawn.labels[diagram.clusters[name]["title"]]
            self.assertGreater((frame[2] - frame[0]).real, (title[2] - title[0]).real)
        for a, b in combinations(clusters, 2):
            if not diagram.members(a) & diagram.members(b):
                self.assertGreater(gap(drawn.clusters[a], drawn.clusters[b]), 0, (a, b))

    def test_random_edits(self):
        for seed in range(FIRST_SEED, FIRST_SEED + SEED_COUNT):
            self.layout.unlink(missing_ok=True)
            diagram = Diagram(seed)
            drawn = self.draw(diagram.source())
            for step in range(8):
                edits = diagram.edit()
                with self.subTest(seed=seed, step=step, edits=edits):
                    old, drawn = drawn, self.draw(diagram.source())
                    self.assertTrueTo(diagram, drawn)
                    self.assertClean(drawn)
                    if not any(name.startswith(("add", "split", "recluster")) for name in edits):
                        self.assertRanksKept(old, drawn, diagram.direction)

    def test_the_example_moves_far_less_than_fresh_layouts(self):
        sources = [path.read_text() for path in sorted((EXAMPLES / "history").glob("*.gv"))]
        ours = [self.draw(source) for source in sources]
        fresh = [Drawn(dot(source, "-Tjson").stdout) for source in sources]
        for each in ours:
            self.assertClean(each)
        moved = [sum(sum(new.moves(old).values()) for old, new in zip(drawn, drawn[1:])) for drawn in (ours, fresh)]
        self.assertLess(3 * moved[0], moved[1])


if __name__ == "__main__":
    unittest.main()
