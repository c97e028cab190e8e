"""Values as people type them, and messages for those that are wrong."""

import json
import re
import unittest

from harness import COMMAND, ROOT, Case, dot, fan, placed, run, stock

BAD = [
    ("G", "arrowplace_base", "nato", "installed layout engine"),
    ("G", "arrowplace_base", "arrowplace", "its own base"),
    ("G", "arrowplace_arrows", "quick", "exact, fast, off"),
    ("G", "arrowplace_weights", "1,3", "too few"),
    ("G", "arrowplace_weights", "1,5,3,2", "decimals with a point"),
    ("G", "arrowplace_weights", "1,-3,2", "each weight"),
    ("G", "arrowplace_margin", "1,5", "comma"),
    ("G", "arrowplace_margin", "-1", "between 0 and 1000"),
    ("G", "arrowplace_margin", "2pt", "not a number"),
    ("G", "arrowplace_effort", "nan", "not a number"),
    ("G", "arrowplace_effort", "1e9", "between"),
    ("G", "arrowplace_labels", "most", "count, area, off"),
    ("G", "arrowplace_ends", "fan", "auto, spread, keep"),
    ("G", "arrowplace_route", "ortho", "auto, keep, all"),
    ("E", "arrowplace_route", "new", "auto, keep, all"),
    ("G", "arrowplace_padding", "wide", "not a number"),
    ("G", "arrowplace_relax", "2", "between 0 and 1"),
    ("G", "arrowplace_aspect", "0", "between"),
    ("G", "arrowplace_leaders", "above", "left, right, top, bottom"),
    ("E", "arrowplace_slide", "maybe", "auto, true, false"),
    ("E", "arrowplace_maxslide", "far", "not a number"),
    ("E", "arrowplace_at", "50%", "not a number"),
    ("N", "arrowplace_side", "e,up", "one of n, ne"),
]
SOURCE = fan(graph="t0 [xlabel=note]")


class Values(Case):
    def test_a_bad_value_is_named_and_the_default_used(self):
        default = placed(SOURCE, "-Tsvg")
        for kind, name, value, cause in BAD:
            with self.subTest(name=name, value=value):
                owner = {"G": 'graph "fan"', "N": 'node "t0"', "E": 'edge "t0" -> "hub"'}[kind]
                flags = [f"-{kind}{name}={value}", "-Tsvg"]
                self.assertEqual(self.assertWarns(SOURCE, flags, owner, f'{name}="{value}"', cause), default)

    def test_case_spaces_and_synonyms(self):
        groups = [
            ("-Garrowplace_arrows", "off", " OFF ", "No", "false", "0"),
            ("-Garrowplace_base", "circo", " Circo\t"),
            ("-Garrowplace_margin", "4", " 4.0 ", "+4", "0.4E1"),
            ("-Garrowplace_weights", "0,1,0", " 0, 1 ,0 ", "0 1 0", "0;1;0"),
            ("-Garrowplace_relax", "0.8", " .8", "8e-1"),
            ("-Garrowplace_ends", "keep", " Keep ", "off", "no"),
            ("-Earrowplace_slide", "false", "NO", " 0"),
            ("-Narrowplace_side", "s,se", "S, SE", "south southeast"),
        ]
        for name, *values in groups:
            flags = ["-Tsvg"] + ["-Garrowplace_ends=keep"] * ("weights" in name)  # else nothing is left to weigh
            drawings = {placed(SOURCE, *flags, f"{name}={value}") for value in values}
            self.assertEqual(len(drawings), 1, name)
            self.assertNotIn(placed(SOURCE, *flags), drawings, name)

    def test_an_unknown_name_gets_a_suggestion(self):
        for flag, advice in (("-Garrowplace_margn=3", "did you mean the graph attribute arrowplace_margin?"),
                             ("-EArrowplace_At=1", "did you mean the edge attribute arrowplace_at?"),
                             ("-Garrowplace_side=e", "set it with node [arrowplace_side=...]")):
            self.assertWarns(SOURCE, [flag], advice)

    def test_the_manual_lists_every_attribute(self):
        names = set(re.findall(r'\{"(arrowplace_\w+)", AG', (ROOT / "plugin/options/settings.c").read_text()))
        self.assertEqual(len(names), 22)
        for page in ("docs/attributes.md", "man/arrowplace.7"):
            self.assertEqual(names - set(re.findall(r"arrowplace_\w+", (ROOT / page).read_text())), set())

    def test_a_locale_with_decimal_commas(self):
        folder = self.folder()
        made = run(["localedef", "-i", "de_DE", "-f", "UTF-8", folder / "de_DE.UTF-8"])
        self.assertEqual(made.returncode, 0, made.stderr)
        german = {"LOCPATH": str(folder), "LC_ALL": "de_DE.UTF-8"}
        self.assertEqual(run(["locale", "decimal_point"], env=german).stdout, ",\n")
        source = fan("arrowplace_at=0.75", "arrowplace_margin=2.5; arrowplace_relax=0.5; arrowplace_leaders=top; t0 [xlabel=x]")
        for form in ("-Tsvg", "-Tarrowplace_json", "-Tdot"):
            self.assertEqual(dot(source, "-Karrowplace", form, env=german).stdout, placed(source, form))
            self.assertEqual(run([COMMAND, form], source, env=german).stdout, placed(source, form))


class Encodings(Case):
    def test_byte_order_mark_and_line_ends(self):
        for source in ("\ufeff// A comment\n" + SOURCE, SOURCE.replace("\n", "\r\n")):
            self.assertEqual(placed(source, "-Tsvg"), placed(SOURCE, "-Tsvg"))
        marked = "\ufeff" + SOURCE  # some versions of Graphviz reject this
        self.assertEqual(run([COMMAND, "-Tsvg"], marked).stdout, placed(SOURCE, "-Tsvg"))

    def test_an_earlier_layout_saved_on_windows(self):
        path = self.folder() / "old.gv"
        output = placed(fan(count=6), "-Tdot")
        drawings = set()
        for text in (output, "\ufeff" + output.replace("\\\n", "").replace("\n", "\r\n")):
            path.write_bytes(text.encode())
            drawings.add(placed(fan(), "-Tsvg", f"-Garrowplace_from={path}"))
        self.assertEqual(len(drawings), 1)

    def test_latin_1(self):
        source = 'digraph "café" { charset=latin1; "thé" -> b }'.encode("latin-1")
        self.assertEqual(placed(source, "-Tsvg"), stock(source, "-Tsvg"))
        for text in (source, source.replace(b"charset=latin1;", b"")):
            self.assertEqual(json.loads(placed(text, "-Tarrowplace_json"))["graph"], "café")

    def test_odd_names_stay_text(self):
        name = 'a "b" </script> \x01\x1b[31m\n東京 😀 %s'
        source = fan().replace("fan", '"' + name.replace('"', '\\"') + '"')
        self.assertEqual(json.loads(placed(source, "-Tarrowplace_json"))["graph"], name)
        self.assertNotIn("<", placed(source, "-Tarrowplace_json"))
        self.assertWarns(source, ["-Garrowplace_margin=%n\x07"], "\\x01\\x1b[31m\\x0a東京 😀 %s", '"%n\\x07"')


if __name__ == "__main__":
    unittest.main()
