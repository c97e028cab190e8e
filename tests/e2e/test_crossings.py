"""arrowplace_crossings: hops and gaps, and dots where edges join."""

import json
import unittest

from harness import BUILD, COMMAND, Case, placed, report, run
from picture import distance, picture

HOP, GAP = "-Garrowplace_crossings=hop", "-Garrowplace_crossings=gap"


def grid(*uprights, level="", upright="", graph=""):
    """A level line from 0,100 to 300,100 of the drawing, and upright lines across it."""
    lines = "".join(f't{x} [pos="{x},200"]; b{x} [pos="{x},0"]; t{x} -- b{x} [{upright}];' for x in uprights)
    return f"""graph {{ arrowplace_base=nop; notranslate=true; arrowplace_labels=off; arrowplace_arrows=off; {graph}
      node [shape=point]; l [pos="0,100"]; r [pos="300,100"]; l -- r [{level}]; {lines} }}"""


def lifted(drawn):
    """The stretches of x over which the level line is above its level."""
    level, stretches = drawn.at("l").imag, []
    for line in drawn.edge("l", "r").lines:
        for a, b in zip(line, line[1:]):
            if abs(a.imag - level) < 0.1 <= b.imag - level:
                stretches.append([a.real - drawn.at("l").real])
            elif abs(b.imag - level) < 0.1 <= a.imag - level:
                stretches[-1].append(b.real - drawn.at("l").real)
    return [tuple(round(x) for x in stretch) for stretch in stretches]


def dots(source, *flags):
    edges = json.loads(placed(source, "-Tjson", *flags))["edges"]
    return {tuple(round(x) for x in op["rect"][:2]) for edge in edges for op in edge["_draw_"] if op["op"] == "E"}


class Hops(Case):
    def test_the_level_line_hops_whichever_comes_first(self):
        for source in (grid(100, 200), grid(100, 200).replace("l -- r [];", "").replace("}", "l -- r }")):
            drawn = picture(source, HOP)
            self.assertEqual(lifted(drawn), [(96, 104), (196, 204)])
            self.assertEqual(drawn.edge("t100", "b100").lines, picture(source).edge("t100", "b100").lines)

    def test_a_gap_breaks_the_level_line(self):
        drawn = picture(grid(100, 200), GAP)
        origin = drawn.at("l").real
        self.assertEqual([round(line[-1].real - origin) for line in drawn.edge("l", "r").lines[:-1]], [97, 197])
        self.assertEqual([round(line[0].real - origin) for line in drawn.edge("l", "r").lines[1:]], [103, 203])

    def test_near_hops_merge(self):
        self.assertEqual(lifted(picture(grid(100, 107, 114, 200), HOP)), [(96, 118), (196, 204)])

    def test_none_falls_on_an_arrowhead_or_a_label(self):
        self.assertEqual(lifted(picture(grid(100, 291, level="dir=forward"), HOP)), [(96, 104)])
        labelled = grid(100, 200).replace("}", 'x [shape=plain label=text pos="200,108"] }')
        self.assertEqual(lifted(picture(labelled, HOP, "-Garrowplace_route=keep")), [(96, 104)])

    def test_none_falls_on_a_bend(self):
        route = 'pos="0,100 0,100 201,100 201,100 201,100 201,150 201,150"'
        source = grid(100, 200, level=route).replace("base=nop", "base=nop2").replace('"300,100"', '"201,150"')
        line = picture(source, HOP).edge("l", "r").lines[0]
        left, level = line[0].real, line[0].imag
        self.assertEqual({round((p.real - left) / 20) for p in line if p.imag > level + 0.1 and p.real - left < 200.9}, {5})

    def test_lines_that_are_not_drawn_are_not_hopped(self):
        self.assertEqual(lifted(picture(grid(100, upright="style=invis"), HOP)), [])
        layered = grid(100, level="layer=a", upright="layer=b", graph='layers="a:b"')
        self.assertEqual(placed(layered, "-Tsvg", HOP), placed(layered, "-Tsvg"))

    def test_each_colour_of_an_edge_hops(self):
        for style, strokes in (('color="red:blue"', 2), ('color="red;0.333:blue"', 1), ("style=dashed", 1)):
            with self.subTest(style):
                lines = picture(grid(100, level=style), HOP).edge("l", "r").lines
                self.assertEqual(sum(max(p.imag for p in line) - min(p.imag for p in line) > 3 for line in lines), strokes)

    def test_curves_keep_their_course_between_hops(self):
        source = "digraph { ranksep=1.5; {a b c} -> {x y z} }"
        plain, hopped = picture(source), picture(source, HOP)
        strays = [max(distance(p, was.segments) for p in now.lines[0]) for was, now in zip(plain.edges, hopped.edges)]
        self.assertTrue(3 < max(strays) < 5, strays)
        self.assertEqual([edge.head for edge in hopped.edges], [edge.head for edge in plain.edges])

    def test_every_format_that_draws_shows_them(self):
        for form in ("svg", "png:cairo", "png:gd", "ps", "fig", "pic", "tk", "xdot", "pov"):
            with self.subTest(form):
                for flags in ([], ["-Grotate=90", "-Gdpi=50"]):
                    outputs = {placed(grid(100), f"-T{form}", style, *flags).replace("=hop", "").replace("=gap", "").replace("=plain", "")
                               for style in (HOP, GAP, "-Garrowplace_crossings=plain")}
                    self.assertEqual(len(outputs), 3)

    def test_routes_that_programs_read_stay_plain(self):
        source = grid(100, 200)
        self.assertEqual(placed(source, "-Tplain", HOP), placed(source, "-Tplain"))
        self.assertEqual([edge.pos for edge in picture(source, GAP).edges], [edge.pos for edge in picture(source).edges])
        self.assertEqual(report(source, HOP)["after"], report(source)["after"])

    def test_a_stored_layout_gathers_none(self):
        folder = self.folder()
        (folder / "k.gv").write_text("digraph { ranksep=1.5; arrowplace_crossings=hop; {a b c} -> {x y z} }")
        builds = [run([COMMAND, "-Tsvg", f"--layouts={folder / 'kept'}", folder / "k.gv"]).stdout for _ in range(3)]
        self.assertEqual(len(set(builds)), 1)
        self.assertGreater(builds[0].count(","), placed("digraph { ranksep=1.5; {a b c} -> {x y z} }", "-Tsvg").count(","))
        self.assertEqual(run([COMMAND, "--check=all", folder / "k.gv"]).returncode, 0)

    def test_the_next_graph_in_the_context_has_none(self):
        source = "digraph { ranksep=1.5; arrowplace_crossings=hop; arrowplace_trace=true; {a b c} -> {x y z} }"
        after, alone = (run([BUILD / "tests/e2e/relayout", *engines], source).stdout.split("<?xml")[-1] for engines in (("arrowplace", "dot"), ("dot",)))
        self.assertEqual(after.replace("page0,1_", ""), alone)

    def test_a_bad_value_is_named(self):
        self.assertWarns("digraph g { arrowplace_crossings=jump; a -> b }", ["-Tsvg"], "arrowplace_crossings", '"jump"', 'graph "g"', "hop")

    def test_past_the_limit_they_are_skipped_with_a_warning(self):
        ends = "".join(f'l{i} [pos="0,{i}0"]; r{i} [pos="4600,{i}0"]; t{i} [pos="{i}0,0"]; b{i} [pos="{i}0,4600"]; l{i} -- r{i}; t{i} -- b{i};' for i in range(1, 456))
        source = f"graph {{ arrowplace_base=nop; node [shape=point]; {ends} }}"
        self.assertEqual(self.assertWarns(source, ["-Tsvg", HOP], "arrowplace_crossings", "200000"), placed(source, "-Tsvg"))


class Joins(Case):
    BUS = "digraph { splines=ortho; ranksep=1; node [shape=box]; edge [samehead=in]; {a b c} -> z }"

    def test_a_bus_has_a_dot_where_its_edges_meet_and_no_hop(self):
        drawn = picture(self.BUS)
        (x, y), = dots(self.BUS, HOP)
        self.assertLess(max(distance(complex(x, y), edge.segments) for edge in drawn.edges), 1)
        self.assertEqual([edge.lines[0] for edge in picture(self.BUS, HOP).edges], [edge.lines[0] for edge in drawn.edges])
        self.assertEqual(dots(self.BUS), set())

    def test_corners_and_round_forks_have_none(self):
        self.assertEqual(dots(self.BUS.replace("samehead=in", ""), HOP), set())
        self.assertEqual(dots("digraph { concentrate=true; a -> b -> c -> z; a -> z; y -> x -> w -> z; y -> z }", HOP), set())


if __name__ == "__main__":
    unittest.main()
