"""The plugin as a layout engine: bases, formats and files of several graphs."""

import json
import re
import unittest

from harness import Case, arrow_cost, dot, example, fan, json_values, placed, report, stock, usual
from picture import BEND, Picture, at_tip, centre, losses, overlapping, picture, redrawn, stock_picture

QUIET = """digraph quiet { label="A title"; rankdir=LR
  subgraph cluster_a { label=inner; a -> b [label=first] } b -> c [minlen=3]; c [xlabel=x shape=box height=2] }"""
SLIDING = fan(graph="arrowplace_ends=keep")


class Engine(Case):
    def test_a_quiet_graph_keeps_its_bytes(self):
        for source in (QUIET, "digraph {}", "graph { a -- b }", "digraph { a -> a }"):
            for form in ("-Tsvg", "-Tdot", "-Txdot", "-Tplain", "-Tpng", "-Tcmapx"):
                self.assertEqual(placed(source, form), stock(source, form))

    def test_each_engine_is_a_base(self):
        source = fan(count=14, graph="subgraph cluster_x { label=x; t0 t1 }")
        for engine in ("dot", "neato", "circo", "twopi", "osage", "patchwork", "sfdp", "fdp"):
            with self.subTest(engine):
                old = Picture(usual(engine, stock, source, f"-K{engine}", "-Goverlap=true", "-Tjson"))
                new = Picture(usual(engine, placed, source, f"-Garrowplace_base={engine}", "-Goverlap=true", "-Tjson"))
                self.assertEqual(losses(old, new, bend=BEND), [])

    def test_only_dot_heeds_rankdir(self):
        source = "digraph { rankdir=LR; a -> b; a [shape=record label=\"x|y\"] }"
        for engine in ("dot", "neato"):
            ours = placed(source, "-Tsvg", f"-Garrowplace_base={engine}")
            self.assertEqual(ours, stock(source, "-Tsvg", f"-K{engine}"))

    def test_the_nop_engines_are_bases(self):
        laid_out = stock(fan(), "-Tdot")
        for engine in ("nop", "nop2"):
            ours = picture(laid_out, f"-Garrowplace_base={engine}")
            self.assertEqual(losses(stock_picture(laid_out, f"-K{engine}"), ours), [])
            self.assertEqual(overlapping(ours.arrows), 0)

    def test_laid_out_input_keeps_its_layout(self):
        source = fan(count=16)
        ours = picture(stock(source, "-Kneato", "-Tdot"))
        self.assertEqual(losses(stock_picture(source, "-Kneato"), ours, bend=BEND), [])
        self.assertEqual(overlapping(ours.arrows), 0)

    def test_the_layout_attribute_selects_it(self):
        self.assertEqual(stock(fan(graph="layout=arrowplace"), "-Tsvg"), placed(fan(), "-Tsvg"))

    def test_a_layout_in_the_file_beats_the_flag_but_not_the_attribute(self):
        source = fan(graph="layout=neato")
        self.assertEqual(placed(source, "-Tsvg"), stock(source, "-Tsvg"))
        self.assertEqual(stock(source, "-Glayout=arrowplace", "-Tsvg"), placed(fan(), "-Tsvg"))

    def test_every_graph_of_a_file_is_placed(self):
        source = fan(graph="arrowplace_base=neato", count=16) + fan() + fan(graph="layout=arrowplace")
        reports = json_values(placed(source, "-Tarrowplace_json"))
        self.assertEqual([each["ends"]["moved"] > 0 for each in reports], [True] * 3)
        self.assertEqual(reports[1], report(fan()))

    def test_several_formats_in_a_run_agree_with_single_runs(self):
        folder, forms = self.folder(), ("plain", "arrowplace_json", "svg", "plain-ext", "cmapx")
        placed(fan(), *(word for form in forms for word in (f"-T{form}", f"-o{folder / form}")))
        for form in forms:
            self.assertEqual((folder / form).read_text(), placed(fan(), f"-T{form}"))

    def test_every_format_shows_the_move(self):
        for form in ("svg", "png", "ps", "fig", "xdot", "json", "dot",  "svg:cairo", "png:gd"):
            with self.subTest(form):
                unmoved = placed(fan(), f"-T{form}", "-Garrowplace_arrows=off")
                self.assertEqual(unmoved, placed(fan(), f"-T{form}", "-Garrowplace_arrows=off"))
                self.assertNotEqual(placed(fan(), f"-T{form}", "-Garrowplace_arrows=yes"), unmoved)

    def test_plain_gets_whole_routes(self):
        self.assertEqual(placed(SLIDING, "-Tplain"), stock(SLIDING, "-Tplain"))
        again = placed(placed(SLIDING, "-Tdot"), "-Tplain")
        edges = [line.split() for line in again.splitlines() if line.startswith("edge")]
        self.assertEqual([int(words[3]) % 3 for words in edges], [1] * 7)

    def test_dot_output_redraws_the_same(self):
        edges = ("", "dir=back", "dir=both", 'dir=both color="red:blue"', "label=x headlabel=y")
        for source in (fan(edge, f"arrowplace_ends={ends}") for edge in edges for ends in ("spread", "keep")):
            with self.subTest(source):
                first, again = picture(source), redrawn(placed(source, "-Tdot"))
                self.assertEqual(losses(first, again), [])
                shift = again.at("hub") - first.at("hub")
                for a, b in zip(first.arrows, again.arrows):
                    self.assertLess(abs(centre(a) + shift - centre(b)), 0.2)

    def test_its_own_output_stays_as_it_is(self):
        names = ("services.gv", "classes.gv", "states.gv", "map.gv")
        for source in (fan(), SLIDING, fan("dir=both"), *map(example, names)):
            output = placed(source, "-Tdot")
            first, again = report(source), report(output)
            self.assertEqual(again["after"], first["after"])
            self.assertEqual([again[key]["moved"] for key in ("ends", "arrows", "labels")], [0, 0, 0])
            self.assertEqual(losses(picture(source), picture(output)), [])

    def test_rounding_in_the_output_makes_no_overlap(self):
        source = fan("penwidth=0", "splines=line; arrowplace_margin=0; arrowplace_ends=keep", count=9)
        again = report(placed(source, "-Tdot"))
        self.assertEqual((again["before"], again["arrows"]["moved"]), (report(source)["after"], 0))


class Report(Case):
    def test_it_counts_what_is_drawn(self):
        ours = report(fan())
        self.assertEqual(ours["graph"], "fan")
        arrowheads = [at_tip(edge.head, edge.glyphs[0][-1]) for edge in stock_picture(fan()).edges]
        self.assertEqual(ours["before"]["arrow_arrow"], overlapping(arrowheads))
        self.assertEqual(arrow_cost(ours["after"]), 0)
        arrows = ours["arrows"]
        self.assertEqual((arrows["cost"], arrows["bound"]), (0, 0))
        self.assertEqual(arrows["cost_proven"], arrows["components"])
        self.assertEqual(ours["leaders"], {"straight": 0, "bent": 0})

    def test_it_reports_on_any_engine(self):
        theirs = json.loads(stock(fan(), "-Tarrowplace_json"))
        self.assertEqual(theirs["after"], theirs["before"])
        self.assertEqual(theirs["after"], report(fan())["before"])

    def test_verbose_sums_it_up(self):
        said = dot(SLIDING, "-Karrowplace", "-v").stderr
        self.assertRegex(said, r'arrowplace: graph "fan": moved [1-9] arrowheads')
        self.assertTrue(re.search(r"arrow_arrow [1-9]\d* -> 0", said), said)


if __name__ == "__main__":
    unittest.main()
