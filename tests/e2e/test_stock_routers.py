"""Where Graphviz's routers fail or mislead, and where they are not called."""

import unittest

from harness import COMMAND, DOT, Case, dot, placed, report, run, stock
from picture import centre, crosses, distance, holds, picture, stock_picture
from test_orthogonal import corners

ALL = "-Garrowplace_route=all"
ROWS = '''stock [shape=plain label=<<table><tr><td port="top">top</td></tr><tr><td>middle</td></tr>
  <tr><td port="low">low</td></tr></table>>]'''


def engine_calls(source, *arguments):
    """What neato's code for edges says that it draws."""
    lines = dot(source, "-Karrowplace", "-v", *arguments).stderr.splitlines()
    return {line.removeprefix("Creating edges using ") for line in lines if line.startswith("Creating edges")}


def pinned_row(count, more=""):
    """The edge from the first node to the last must go round all the others."""
    nodes = "; ".join(f'n{i} [pos="{i},0!"]' for i in range(count))
    return f"""digraph {{ arrowplace_base=neato; splines=true; node [shape=box width=0.5 height=0.3 fixedsize=true]
      {nodes}; n0 -> n1; n0 -> n{count - 1}; {more} }}"""


class Ports(Case):
    def test_cells_override_sametail(self):
        for style in ("ortho", "true"):
            drawn = picture(f"digraph {{ splines={style}; rankdir=LR; edge [sametail=all]; {ROWS}; stock:top -> a; stock:low -> b }}")
            for head, row in (("a", "top"), ("b", "low")):
                start = drawn.edge("stock", head).lines[0][0]
                self.assertEqual(min(("top", "middle", "low"), key=lambda text: abs((centre(drawn.labels[text]) - start).imag)), row)

    def test_ends_of_a_group_meet_only_at_the_same_port(self):
        source = "digraph { node [shape=box]; edge [samehead=all]; a -> hub:w; b -> hub; c -> hub; d -> hub:e }"
        for flags in ([], [ALL], ["-Gsplines=ortho"]):
            drawn = picture(source, *flags)
            tips = {tail: corners(drawn.edge(tail, "hub").pos)[-1] - drawn.at("hub") for tail in "abcd"}
            self.assertLess(max(abs(tips["a"] + 27), abs(tips["d"] - 27), abs(tips["b"] - tips["c"])), 1.5, flags)

    def test_a_name_that_is_no_port_leaves_graphviz_its_routes(self):
        for edges in ("a:_ -> b:_", "a:c -> b", "a -> b; a:e -> b:w [style=invis]"):
            source = f"digraph {{ splines=ortho; node [shape=box]; {edges}; b -> c }}"
            self.assertEqual(placed(source, "-Tsvg"), stock(source, "-Tsvg"), edges)

    def test_an_unknown_port_is_reported_once(self):
        source = f"digraph {{ {ROWS}; stock:nowhere -> a }}"
        self.assertEqual(dot(source, "-Karrowplace").stderr, dot(source).stderr)

    def test_a_pointer_runs_straight_from_the_middle_of_its_cell(self):
        drawn = picture("""digraph { splines=ortho; rankdir=LR; node [shape=record label="{<data>7|<next>next}"]
          edge [tailclip=false]; a:next:c -> b:data; b:next:c -> c:data }""")
        for edge in drawn.edges:
            start, stop = corners(edge.pos)
            self.assertLess(abs((start - stop).imag), 0.1)
            self.assertTrue(holds(drawn.nodes[edge.ends[0]], [start], -10))

    def test_an_end_away_from_its_compass_point_is_false(self):
        def false_routes(pos):
            return report(f"""digraph {{ arrowplace_base=nop2; splines=ortho; edge [dir=none]
              a [shape=diamond width=2 pos="0,100"]; b [shape=box width=2 pos="-72,0"]; a:w -> b:n [pos="{pos}"] }}""")["false_routes"]["after"]

        self.assertEqual(false_routes("-72,100 -72,70 -72,40 -72,18"), 0)
        self.assertEqual(false_routes("-50,100 -50,70 -50,40 -50,18"), 2)


class Clusters(Case):
    def test_a_cluster_that_cannot_be_obeyed_gets_graphvizs_warning(self):
        for edge in ("a:s -> b [lhead=cluster_y]", "a:s -> b [ltail=cluster_x]", "c:s -> b [lhead=cluster_x]"):
            source = f"digraph {{ splines=ortho; compound=true; subgraph cluster_x {{ b; c }} {edge} }}"
            theirs = dot(source, "-Gsplines=line").stderr
            self.assertIn("cluster", theirs)
            self.assertEqual(dot(source, "-Karrowplace").stderr, theirs)

    def test_an_edge_between_clusters_that_is_all_arrowhead_is_listed(self):
        source = """digraph { compound=true; node [shape=box]; subgraph cluster_x { label=x; a } subgraph cluster_y { label=y; b }
          a -> b [ltail=cluster_x lhead=cluster_y] }"""
        done = run([COMMAND, "--check=all"], source)
        self.assertIn("is all arrowhead", done.stdout + done.stderr)
        self.assertEqual(run([COMMAND, "--check"], source).returncode, 0)
        self.assertEqual(run([COMMAND, "--check=all", "-Granksep=1.2"], source).returncode, 0)

    def test_an_edge_from_the_notch_of_a_star_is_sound(self):
        source = "digraph { node [shape=star]; north -> south }"
        self.assertEqual(placed(source), stock(source))

    def test_an_empty_cluster_can_be_packed(self):
        for body in ("a -> b; c -> d", "a"):
            drawn = picture(f"digraph {{ splines=ortho; pack=true; subgraph cluster_bare {{}} {body} }}")
            self.assertEqual(sum(bool(edge.lines) for edge in drawn.edges), body.count("->"))

    def test_a_title_that_spans_its_cluster_is_crossed(self):
        drawn = picture("""digraph { splines=ortho; node [shape=box]
          subgraph cluster { label="a title that is very much wider than the nodes which it names"; b; c } a -> {b c} }""", ALL)
        for edge in drawn.edges:
            self.assertLess(sum(abs(b - a) for a, b in edge.segments), 1.2 * abs(drawn.at("a") - drawn.at(edge.ends[1])))


class Loops(Case):
    def test_a_loop_that_graphviz_shrinks_to_a_point_is_drawn(self):
        drawn = picture("digraph { splines=curved; pack=true; apart; a -> a [label=again] }")
        self.assertFalse(holds(drawn.nodes["a"], drawn.edges[0].lines[0], 5))
        self.assertLess(min(distance(p, drawn.segments) for p in drawn.labels["again"]), 24)


class Concentrate(Case):
    def test_opposite_edges_are_drawn(self):
        drawn = picture("graph { splines=ortho; concentrate=true; a; b; a -- c; b -- c; c -- b }")
        self.assertEqual(sum(bool(edge.lines) for edge in drawn.edges), 2)

    def test_a_fan_has_one_trunk(self):
        for way in ("TB", "LR"):
            for edges, end in (("{a b c d} -> hub", -1), ("hub -> {a b c d}", 0)):
                drawn = picture(f"digraph {{ splines=ortho; concentrate=true; rankdir={way}; node [shape=box]; {edges} }}")
                self.assertEqual(len({corners(edge.pos)[end] for edge in drawn.edges}), 1, (way, edges))

    def test_edges_that_look_different_stay_apart(self):
        drawn = picture("digraph { splines=ortho; concentrate=true; node [shape=box]; {a b} -> hub; c -> hub [color=red] }")
        self.assertEqual(len({corners(edge.pos)[-1] for edge in drawn.edges}), 2)

    def test_no_edge_joins_two_buses(self):
        drawn = picture("digraph { splines=ortho; concentrate=true; node [shape=box]; {a b} -> {c d} }")
        self.assertEqual([len({corners(edge.pos)[end] for edge in drawn.edges}) for end in (0, -1)], [4, 2])


class SplineRouter(Case):
    def assertGoesRound(self, drawn):
        for edge in drawn.edges:
            self.assertTrue(edge.lines)
            self.assertFalse([name for name, node in drawn.nodes.items() if name not in edge.ends and crosses(node, edge.segments)])

    def test_it_routes_a_small_graph(self):
        self.assertEqual(engine_calls(pinned_row(4)), {"splines"})

    def test_it_is_not_called_for_a_large_graph_or_for_nothing(self):
        for source, flags in ((pinned_row(60), []), (pinned_row(4), [ALL]), (pinned_row(4), ["-Earrowplace_route=all"])):
            self.assertEqual(engine_calls(source, *flags), {"line segments"})
            self.assertGoesRound(picture(source, *flags))
            self.assertIn("splines=true", placed(source, *flags))

    def test_all_calls_neither_router_under_any_engine(self):
        for engine in ("neato", "fdp", "sfdp", "circo", "twopi", "osage"):
            for style in ("true", "polyline", "ortho"):
                calls = engine_calls(f"digraph {{ splines={style}; a -> b -> c -> a }}", f"-Garrowplace_base={engine}", ALL)
                self.assertEqual(calls, {"line segments"}, (engine, style))

    def test_keep_needs_it(self):
        self.assertEqual(engine_calls(pinned_row(4, "n1 -> n2 [arrowplace_route=keep]"), ALL), {"splines"})

    def test_an_edge_with_a_free_way_stays_as_graphviz_draws_it(self):
        source = pinned_row(60)
        old, new = stock_picture(source, "-Kneato", "-Gsplines=line"), picture(source)
        shift = new.at("n0") - old.at("n0")
        self.assertLess(max(distance(p + shift, new.edge("n0", "n1").ink) for p in old.edge("n0", "n1").lines[0]), 3)

    def test_parallel_edges_that_must_bend_are_drawn(self):
        rings = "".join(f"p{i} -> q{i} -> p{i}; p{i} -> p{(i + 1) % 5} -> p{i}; q{i} -> q{(i + 2) % 5} -> q{i}; " for i in range(5))
        done = run([DOT, "-Karrowplace", "-Garrowplace_base=neato", "-Tsvg"], f"digraph {{ splines=true; node [shape=circle]; {rings} }}")
        self.assertEqual((done.returncode, done.stdout.count('class="edge"')), (0, 30))
        self.assertGoesRound(picture(pinned_row(4, "n3 -> n0; n0 -> n3")))

    def test_replaced_lines_count_as_mended(self):
        self.assertEqual(report(pinned_row(60))["routes"]["mended"], 1)
        self.assertEqual(report("digraph { splines=ortho; a:s -> b; a -> c; b -> c [style=invis] }")["routes"]["mended"], 2)


if __name__ == "__main__":
    unittest.main()
