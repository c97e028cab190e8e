"""Keeping a layout, inserting nodes into it, and arrowplace_from."""

import os
import unittest

from harness import Case, dot, example, json_values, placed, report, stock, usual
from picture import Picture, distance, gap, holds, losses, overlapping, picture, sides, stock_picture

OLD = """digraph tree { label=Title; a -> { b c d }; b -> { e f }; c -> g [label=why]; d -> g
  subgraph cluster_x { label=inner; e f } }"""


def adding(source, more):
    return source.rstrip()[:-1] + more + "}"


class Insertion(Case):
    def assertKept(self, old, new):
        self.assertEqual({name: new.at(name) for name in old.nodes}, {name: old.at(name) for name in old.nodes})
        self.assertEqual(overlapping(list(new.nodes.values())), 0)
        self.assertTrue(all(holds(new.frame, node, 1) for node in new.nodes.values()))
        self.assertEqual(old.texts - new.texts, {})
        for edge in new.edges:
            ink = edge.ink
            for name in edge.ends:
                self.assertLess(min(distance(p, sides(new.nodes[name])) for piece in ink for p in piece), 9)

    def extended(self, more, engine="dot", source=OLD):
        laid_out = stock(source, f"-K{engine}", "-Tdot", "-Goverlap=false")
        old, new = picture(laid_out), picture(adding(laid_out, more), "-Garrowplace_arrows=off")
        self.assertKept(old, new)
        return new

    def earlier(self, source=OLD):
        path = self.folder() / "old.gv"
        path.write_text(placed(source, "-Tdot"))
        return f"-Garrowplace_from={path}"

    def test_a_kept_layout_is_the_same_drawing(self):
        for engine in ("dot", "neato", "fdp"):
            old = Picture(usual(engine, stock, OLD, f"-K{engine}", "-Tjson"))
            new = picture(usual(engine, stock, OLD, f"-K{engine}", "-Tdot"))
            self.assertEqual((losses(old, new), new.clusters), ([], old.clusters))

    def test_old_nodes_and_routes_stay(self):
        for engine in ("dot", "neato"):
            old, new = stock_picture(OLD, f"-K{engine}", "-Goverlap=false"), self.extended("d -> n; n -> m", engine)
            self.assertEqual([new.edge(*edge.ends).pos for edge in old.edges], [edge.pos for edge in old.edges])
            longest = max(abs(old.at(a) - old.at(b)) for a, b in (edge.ends for edge in old.edges))
            self.assertLess(abs(new.at("n") - new.at("d")), 1.1 * longest)

    def test_a_child_goes_below_its_parent_in_a_ranked_drawing(self):
        new = self.extended("g -> n")
        self.assertLess(new.at("n").imag, new.at("g").imag - 36)

    def test_nodes_added_to_dots_output_join_its_ranks(self):
        new = self.extended("subgraph cluster_x { n } b -> n; subgraph cluster_y { label=Y; k } a -> k; z")
        self.assertEqual([new.at(name).imag for name in "nkz"], [new.at(name).imag for name in "eba"])

    def test_len_gives_the_distances(self):
        new = picture("""graph { arrowplace_base=keep; node [shape=point]
          a [pos="0,0"]; b [pos="432,0"]; c [pos="216,576"]; n -- { a b } [len=5]; n -- c [len=4] }""")
        self.assertAlmostEqual(new.at("n"), 216 + 288j, delta=0.5)

    def test_an_occupied_optimum_gives_a_free_place_near_it(self):
        new = picture("""graph { arrowplace_base=keep
          a [pos="0,0"]; b [pos="288,0"]; x [pos="144,0"]; n -- { a b } [len=2] }""")
        self.assertGreater(gap(new.nodes["n"], new.nodes["x"]), 0)
        self.assertLess(abs(new.at("n") - 144), 72)

    def test_a_loose_node_goes_beside_the_drawing(self):
        new = self.extended("n")
        self.assertLess(min(gap(new.nodes["n"], box) for name, box in new.nodes.items() if name != "n"), 100)

    def test_a_cluster_grows_around_its_new_member_and_no_other(self):
        new = self.extended("subgraph cluster_x { n } b -> n; b -> m; subgraph cluster_y { label=Y; k } a -> k")
        inside = {key: {name for name, box in new.nodes.items() if gap(frame, box) < 0}
                  for key, frame in new.clusters.items()}
        self.assertEqual(inside, {"cluster_x": {"e", "f", "n"}, "cluster_y": {"k"}})
        self.assertTrue(holds(new.clusters["cluster_x"], new.nodes["n"]))

    def test_the_title_stays_clear_of_a_new_node(self):
        new = self.extended("g -> n -> m")
        self.assertTrue(all(gap(new.labels["Title"], box) > 0 for box in new.nodes.values()))

    def test_new_edges_follow_splines_and_by_default_go_around_nodes(self):
        row = 'digraph { arrowplace_base=keep; a [pos="0,0"]; b [pos="100,0"]; a -> b; n -> b [len=3]; n -> a [len=1.5] }'
        for flags, through in (([], False), (["-Gsplines=line"], True)):
            new = picture(row, *flags)
            self.assertEqual(distance(new.at("a"), new.edge("n", "b").segments) < 18, through)
        self.assertNotIn("splines", placed(row, "-Tdot"))

    def test_edges_go_round_nodes_with_the_standard_streams_closed(self):
        folder = self.folder()
        (folder / "in.gv").write_text('digraph { bb="0,0,54,200"; a [pos="27,180"]; m [pos="27,100"]; b [pos="27,20"]; a -> b }')
        dot("", "-Karrowplace", "-Tjson", "-o", folder / "out", folder / "in.gv", preexec_fn=lambda: os.closerange(0, 3))
        new = Picture((folder / "out").read_text())
        self.assertGreater(distance(new.at("m"), new.edge("a", "b").segments), 27)

    def test_a_malformed_route_is_named_and_made_anew(self):
        source = 'digraph { arrowplace_base=keep; a [pos="0,90"]; b [pos="0,0"]; a -> b [pos="0,72 0,18"] }'
        new = Picture(self.assertWarns(source, ["-Tjson"], 'edge "a" -> "b"', "3n + 1 points"))
        self.assertEqual(len(new.arrows), 1)

    def test_old_routes_survive_splines_none(self):
        new = picture(adding(stock(OLD, "-Tdot"), "g -> n"), "-Gsplines=none")
        self.assertEqual((len(new.arrows), new.edge("g", "n").lines), (7, []))

    def test_keep_with_no_positions_is_a_fresh_layout(self):
        self.assertEqual(placed(OLD, "-Garrowplace_base=keep", "-Tsvg"), placed(OLD, "-Tsvg"))

    def test_a_bad_position_makes_a_node_new(self):
        source = 'graph { arrowplace_base=keep; a [pos="0,0"]; b [pos="here"]; a -- b }'
        new = Picture(self.assertWarns(source, ["-Tjson"], 'node "b"', 'pos="here"', "two numbers"))
        self.assertGreater(gap(new.nodes["a"], new.nodes["b"]), 0)

    def test_from_keeps_the_old_nodes_of_a_source_with_no_positions(self):
        old, flag = picture(example("pipeline-old.gv")), self.earlier(example("pipeline-old.gv"))
        self.assertKept(old, picture(example("pipeline.gv"), flag, "-Garrowplace_room=never"))
        self.assertEqual(report(example("pipeline.gv"), flag)["inserted"], 3)

    def test_from_an_unchanged_source_gives_the_same_drawing(self):
        old, new = picture(OLD), picture(OLD, self.earlier())
        self.assertEqual((losses(old, new), new.frame), ([], old.frame))

    def test_from_follows_removed_resized_and_relabelled_things(self):
        edited = OLD.replace("; d -> g", "").replace(" d }", " }").replace("why", "because")
        new = picture(adding(edited, 'a [label="a far wider node"]'), self.earlier())
        old = picture(edited)
        self.assertEqual(new.texts - old.texts, {"a far wider node": 1})
        self.assertAlmostEqual(new.at("a"), picture(OLD).at("a"))
        self.assertGreater(min(abs(p - new.at("a")) for p in new.edge("a", "b").lines[0]), 17)

    def test_from_serves_each_graph_of_a_file_by_name(self):
        both = OLD + "\ndigraph other { p -> q }"
        reports = json_values(placed(both.replace("p -> q", "p -> q -> r"), self.earlier(both), "-Tarrowplace_json"))
        self.assertEqual([(each["graph"], each["inserted"]) for each in reports], [("tree", 0), ("other", 1)])

    def test_a_file_that_cannot_be_used_gets_a_warning_and_a_fresh_layout(self):
        folder = self.folder()
        (folder / "text").write_text("no graph { at -> all")
        (folder / "bare").write_text(OLD)
        os.mkfifo(folder / "pipe")
        causes = {"none": "No such file", "text": "no graph", "bare": "no position", "pipe": "regular", ".": "regular"}
        for name, cause in causes.items():
            drawn = self.assertWarns(OLD, [f"-Garrowplace_from={folder / name}", "-Tsvg"], "arrowplace_from", cause)
            self.assertEqual(drawn, placed(OLD, "-Tsvg"))

    def test_no_file_is_read_on_a_server(self):
        flag = self.earlier(OLD.replace("label=Title", "rankdir=LR"))
        done = dot(OLD, "-Karrowplace", "-Tsvg", flag, env={"SERVER_NAME": "example"})
        self.assertIn("SERVER_NAME", done.stderr)
        self.assertEqual(done.stdout, placed(OLD, "-Tsvg"))


if __name__ == "__main__":
    unittest.main()
