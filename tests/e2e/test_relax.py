"""arrowplace_relax and arrowplace_aspect."""

import unittest

from harness import Case, dot, example, placed, stock, usual
from picture import centre, distance, gap, holds, overlapping, picture, sides, stock_picture

RELAX = "-Garrowplace_relax=true"
BLEND = "-Garrowplace_relax=0.8"


def wheel(graph="", node="", edge="", count=24):
    """Wide nodes that neato lays over each other."""
    edges = "".join(f"n{i} -> n{(i + 1) % count}; n{i} -> n{i // 3}; " for i in range(1, count))
    return f"""digraph {{ arrowplace_base=neato; node [shape=box label="the node \\N" {node}]
      edge [{edge}]; {edges} {graph} }}"""


def size(new):
    return new.frame[2] - new.frame[0]


class ShortEdges(Case):
    def test_an_edge_that_is_shorter_than_its_arrowheads_is_lengthened(self):
        for setting, heads in (("arrowplace_base=neato; edge [len=0.6]", 1), ("ranksep=0.05", 1), ("ranksep=0.2; edge [dir=both]", 2)):
            source = f"digraph {{ {setting}; node [shape=circle]; a -> b -> c -> d }}"
            for flags, long_enough in (([], False), ([RELAX], True)):
                drawn = picture(source, *flags)
                lengths = [abs(drawn.at(a) - drawn.at(b)) - 36 for a, b in ("ab", "bc", "cd")]
                self.assertEqual([length > 10 * heads + 4 for length in lengths], [long_enough] * 3, setting)


class Relax(Case):
    """What holds for true, and in the class below for the blend too."""

    mode = RELAX

    def assertSpread(self, source, *arguments):
        new = picture(source, self.mode, *arguments)
        self.assertEqual(overlapping(list(new.nodes.values())), 0)
        self.assertTrue(all(holds(new.frame, node, 0.6) for node in new.nodes.values()))
        return new

    def test_overlaps_go_and_nothing_is_lost(self):
        source = wheel(edge="label=x headlabel=h")
        old, new = stock_picture(source, "-Kneato"), self.assertSpread(source)
        self.assertGreater(overlapping(list(old.nodes.values())), 5)
        self.assertEqual((new.texts, len(new.arrows)), (old.texts, len(old.arrows)))
        for edge in new.edges:
            self.assertLess(distance(edge.lines[0][0], sides(new.nodes[edge.ends[0]])), 2)

    def test_the_frame_grows_only_as_far_as_needed(self):
        scaled = size(stock_picture(wheel(), "-Kneato", "-Goverlap=scale"))
        ours = size(self.assertSpread(wheel()))
        self.assertLess(ours.real * ours.imag, 0.7 * scaled.real * scaled.imag)

    def test_aspect_shapes_the_cells(self):
        self.assertNotEqual(*(self.assertSpread(wheel(), f"-Garrowplace_aspect={a}").nodes for a in (1, 5)))

    def test_xlabels_get_room(self):
        new = self.assertSpread(wheel(node='xlabel="remark \\N"'))
        remarks = [box for text, box in new.labels.items() if text.startswith("remark")]
        self.assertEqual((len(remarks), overlapping(remarks + list(new.nodes.values()))), (24, 0))

    def test_pinned_nodes_stay(self):
        source = wheel('n1 [pos="1,1!"]; n9 [pos="4,2" pin=true]; notranslate=true')
        old, new = stock_picture(source, "-Kneato"), self.assertSpread(source)
        for name in ("n1", "n9"):
            self.assertAlmostEqual(new.at(name), old.at(name), delta=0.05)

    def test_a_cluster_keeps_its_members_and_takes_no_strangers(self):
        clusters = """subgraph cluster_a { label=outer; n1 n2 subgraph cluster_b { label=inner; n3 n4 } }
          subgraph cluster_c { n10 n11 n12 }"""
        members = {"a": {"n1", "n2", "n3", "n4"}, "b": {"n3", "n4"}, "c": {"n10", "n11", "n12"}}
        for base in ("fdp", "dot", "osage"):
            with self.subTest(base):
                new = self.assertSpread(wheel(clusters), f"-Garrowplace_base={base}")
                for key, names in members.items():
                    frame = new.clusters[f"cluster_{key}"]
                    self.assertEqual({n for n, box in new.nodes.items() if gap(frame, box) < 0}, names)
                    self.assertTrue(all(holds(frame, new.nodes[name]) for name in names))
                self.assertTrue(holds(new.clusters["cluster_b"], new.labels["inner"]))

    def test_ranks_and_their_order_survive(self):
        def ranks(new, turn):
            found = {}
            for name in sorted(new.nodes, key=lambda name: (new.at(name) * turn).real):
                found.setdefault(round((new.at(name) * turn).imag), []).append(name)
            return [found[level] for level in sorted(found)]

        for direction, turn in (("TB", 1), ("LR", 1j)):
            source = wheel(f"rankdir={direction}; nodesep=0.02", 'xlabel="remark"', count=12)
            new = self.assertSpread(source, "-Garrowplace_base=dot")
            self.assertEqual(ranks(new, turn), ranks(stock_picture(source), turn))

    def test_loose_parts_do_not_fly_off(self):
        source = wheel("x -> y; z; w")
        self.assertLess(abs(size(self.assertSpread(source))), 1.8 * abs(size(stock_picture(source, "-Kneato"))))

    def test_routes_keep_their_style_and_ports(self):
        for edge in self.assertSpread(wheel("splines=ortho", edge="dir=none", count=9)).edges:
            for a, b in edge.segments:
                self.assertLess(min(abs((a - b).real), abs((a - b).imag)), 0.1)
        new = self.assertSpread(wheel("splines=true", edge="tailport=e dir=none", count=9))
        for edge in new.edges:
            self.assertAlmostEqual(edge.lines[0][0], centre(new.nodes[edge.ends[0]][1:3]), delta=1.5)

    def test_degenerate_layouts(self):
        heap = 'graph { arrowplace_base=nop2; node [pos="5,5"]; a -- b; c; d; e -- a }'
        for source in ("graph {}", "graph { a }", "graph { arrowplace_base=neato; a b c }", heap):
            self.assertLess(abs(size(self.assertSpread(source))), 500)
            self.assertNotIn("nan", placed(source, self.mode, "-Tsvg"))

    def test_edges_to_clusters_get_a_warning_and_the_base_layout(self):
        source = "graph { arrowplace_base=fdp; subgraph cluster_a { a } b -- cluster_a }"
        self.assertEqual(usual("fdp", self.assertWarns, source, [self.mode, "-Tsvg"], "arrowplace_relax", "cluster"),
                         usual("fdp", stock, source, "-Kfdp", "-Tsvg"))

    def test_a_free_node_stays_among_the_pins_that_it_joins(self):
        pins = {"w": "0,0", "s": "1.8,-1.1", "e": "3.6,0", "n": "1.8,1.1"}
        parts = "".join(
            f'{pin} [pos="{at}!"]; hub -- {pin} -- {{"{pin} first long leaf" "{pin} second long leaf" "{pin} third"}}; '
            for pin, at in pins.items()
        )
        new = self.assertSpread(f"graph {{ arrowplace_base=neato; node [shape=box]; {parts} }}")
        self.assertLess(gap([new.at(pin) for pin in pins], [new.at("hub")]), 0)
        for name in new.nodes.keys() - pins.keys() - {"hub"}:
            self.assertLess(abs(new.at(name) - new.at(name[0])), 220)

    def test_a_node_that_is_caught_among_pins_gets_out(self):
        pins = "".join(f'p{x}{y} [pos="{x * 0.8},{y * 0.55}!"]; ' for x in range(8) for y in range(8))
        self.assertSpread(f"graph {{ arrowplace_base=neato; node [shape=box]; {pins} n -- {{ p33 p34 p43 p44 }} [len=0.5] }}")

    def test_edges_grow_long_enough_for_their_labels(self):
        source = """digraph { arrowplace_base=neato; node [shape=box]
          a -> b [label="the first of the long labels"]; b -> a [label="and the way back"]
          b -> c [label="a second long label"]; c -> a [label="a third one, as long"]; c -> d [label="to the last node"] }"""
        old, new = stock_picture(source, "-Kneato"), self.assertSpread(source)
        for drawing, clear in ((old, False), (new, True)):
            labels = [box for text, box in drawing.labels.items() if len(text) > 1]
            self.assertEqual(overlapping(labels + list(drawing.nodes.values())) == 0, clear)

    def test_text_that_overflows_its_node_gets_room(self):
        for direction in ("TB", "LR"):
            new = self.assertSpread(f"""digraph {{ rankdir={direction}; node [shape=box fixedsize=true width=0.5]
              r -> {{"a caption far wider than its box" "another caption as wide" "and a third one"}} -> "one more to end with" }}""")
            self.assertEqual(overlapping(list(new.labels.values())), 0)
            self.assertTrue(all(holds(new.frame, text, 0.6) for text in new.labels.values()))

    def test_edges_still_end_at_their_clusters(self):
        source = """digraph { compound=true; label=whole; node [shape=box fixedsize=true width=0.5]
          subgraph cluster_a { label=upper; labeljust=l; "a very wide caption" "another wide caption" }
          subgraph cluster_b { label=lower; c d }
          "a very wide caption" -> c [ltail=cluster_a lhead=cluster_b]; "another wide caption" -> d }"""
        new = self.assertSpread(source)
        edge = new.edge("a very wide caption", "c")
        self.assertLess(distance(edge.lines[0][0], sides(new.clusters["cluster_a"])), 2)
        self.assertLess(min(distance(p, sides(new.clusters["cluster_b"])) for p in edge.head), 2)
        self.assertTrue(holds(new.clusters["cluster_a"], new.labels["upper"]))
        self.assertTrue(holds(new.frame, new.labels["whole"]))
        self.assertEqual(overlapping([new.labels["whole"], *new.clusters.values()]), 0)

    def test_no_warning_says_that_nodes_touch_but_others_pass(self):
        for routes in ("true", "ortho"):
            source = wheel(f'splines={routes}; n1 [shape=unheard_of]; n2 [shape="{"x" * 3000}"]', count=9)
            before = dot(source, "-Kneato").stderr.splitlines()
            after = dot(source, "-Karrowplace", self.mode).stderr.splitlines()
            self.assertEqual((after, len(after)), ([line for line in before if "touch" not in line], len(before) - 1))


class OnlyOverlaps(Case):
    def test_a_drawing_with_no_overlap_is_left_as_it_is(self):
        ring = " -> ".join(f'"the node {i % 9}"' for i in range(10))
        for source in (
            f"digraph {{ arrowplace_base=circo; node [shape=box]; {ring} }}",
            f"digraph {{ nodesep=0.02; edge [label=x]; subgraph cluster {{ a [xlabel=y] b }} {{a b}} -> {ring} }}",
            "graph { arrowplace_base=osage; a b c }",
            "graph { arrowplace_base=patchwork; node [area=4]; a b c }",
            # The boxes of these circles overlap, and the circles do not.
            'graph { arrowplace_base=nop2; node [shape=circle width=1]; a [pos="0,0"]; b [pos="60,60"]; a -- b }',
        ):
            with self.subTest(source):
                self.assertEqual(placed(source, RELAX, "-Tsvg"), placed(source, "-Tsvg"))

    def test_a_warning_that_is_true_of_the_result_is_printed(self):
        source = 'graph { splines=true; node [shape=box]; a [pos="0,0"]; b [pos="56,0"]; a -- b }'
        said = dot(source, "-Karrowplace", "-Garrowplace_base=nop2", RELAX).stderr
        self.assertEqual((said, "touch" in said), (dot(source, "-Knop2").stderr, True))

    def test_one_overlap_moves_its_own_nodes_only(self):
        grid = "".join(f'n{i} [pos="{i % 4 * 130},{i // 4 * 110}"]; ' for i in range(16))
        source = f'graph {{ arrowplace_base=nop2; node [shape=box]; {grid} odd [pos="150,125"]; n0 -- n1 -- n5 -- odd; n2 -- n3 }}'
        old, new = stock_picture(source, "-Knop2"), picture(source, RELAX)
        self.assertEqual(overlapping(list(new.nodes.values())), 0)
        moves = {name: abs(new.at(name) - new.at("n0") - old.at(name) + old.at("n0")) for name in old.nodes}
        self.assertEqual({name for name, move in moves.items() if move > 0.05}, {"n5", "odd"})
        self.assertLess(max(moves.values()), 45)

    def test_an_edge_whose_end_moves_a_little_keeps_its_detour(self):
        source = """digraph { node [shape=box fixedsize=true]; u -> v -> w -> x -> y; p -> q -> r -> s -> t; p -> t
          p [label="a wide caption"]; u [label="another caption"] }"""
        old, new = stock_picture(source), picture(source, RELAX)
        self.assertEqual(overlapping(list(new.labels.values())), 0)
        self.assertGreater(abs(new.at("p") - new.at("t") - old.at("p") + old.at("t")), 2)
        self.assertEqual(*(len(each.edge("p", "t").pos.split()) for each in (old, new)))
        self.assertLess(distance(new.edge("p", "t").lines[0][0], sides(new.nodes["p"])), 1.5)

    def test_all_ranks_widen_with_one_that_needs_much_more_room(self):
        leaves = "".join(f'"the long caption {i}" -> end{i}; ' for i in range(5))
        new = picture(f"digraph {{ node [shape=box fixedsize=true]; {leaves} }}", RELAX)
        self.assertEqual(overlapping(list(new.labels.values())), 0)
        for i in range(5):
            self.assertAlmostEqual(new.at(f"the long caption {i}").real, new.at(f"end{i}").real, delta=1)

    def test_ranks_open_for_a_cluster_that_grows(self):
        source = """digraph { rankdir=LR; node [shape=box fixedsize=true]
          subgraph cluster_a { "a caption far wider than its box" } subgraph cluster_b { "another caption as wide" }
          first -> "a caption far wider than its box" -> "another caption as wide" }"""
        new = picture(source, RELAX)
        self.assertEqual(overlapping([new.nodes["first"], *new.clusters.values()]), 0)
        self.assertEqual(len({round(new.at(name).imag) for name in new.nodes}), 1)

    def test_labels_that_go_in_a_row_move_no_node(self):
        source = example("timeline.gv")
        self.assertEqual(placed(source, RELAX, "-Tsvg"), placed(source, "-Tsvg"))


class Blend(Relax):
    mode = BLEND

    def test_zero_is_off_and_any_other_number_moves_a_clean_drawing(self):
        source = "graph { arrowplace_base=circo; a -- b -- c -- d -- e -- f -- a }"
        self.assertEqual(placed(wheel(), "-Garrowplace_relax=0", "-Tsvg"), placed(wheel(), "-Tsvg"))
        self.assertNotEqual(picture(source, BLEND).nodes, picture(source).nodes)

    def test_the_papers_experiment(self):
        new = picture(example("purchases.gv"))
        self.assertEqual((len(new.nodes), len(new.edges), overlapping(list(new.nodes.values()))), (17, 43, 0))


if __name__ == "__main__":
    unittest.main()
