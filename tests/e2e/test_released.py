"""What was made with a release, or written against one, still works. See tests/released/."""

import json
import re
import unittest

from harness import BUILD, COMMAND, ROOT, SANITIZED, Case, placed, report, run
from picture import distance, picture, redrawn

RELEASED = ROOT / "tests" / "released"
LIBRARIES = BUILD / "lib" / ".libs"


def stored(name):
    return next(RELEASED.glob(f"stored*/{name}.stored.gv"))


def openings(name):
    """The source and flags for each way to open a stored layout."""
    yield stored(name).read_text(), []
    yield stored(name).read_text(), ["-n2"]
    yield stored(name).with_name(f"{name}.gv").read_text(), [f"-Garrowplace_from={stored(name)}"]


def keys(value, prefix=""):
    if not isinstance(value, dict):
        return {(prefix, isinstance(value, str))}
    return {key for name, inner in value.items() for key in keys(inner, f"{prefix}/{name}")}


def layout_probe(header):
    """A program that prints the size of each type, the offset of each field and the value of each enumerator."""
    terms = []
    for kind, body, name in re.findall(r"typedef (struct|enum) \{(.*?)\} (\w+);", header, re.S):
        terms.append(f"sizeof({name})")
        if kind == "enum":
            terms += re.findall(r"AP_\w+", body)
        else:
            declarators = re.sub(r"\(\*(\w+)\)\(.*?\)", r"\1", re.sub(r"\[.*?\]", "", body))
            terms += [f"offsetof({name}, {field})" for field in re.findall(r"(\w+)[,;]", declarators)]
    lines = "".join(f'printf("{term} %zu\\n", (size_t){term});\n' for term in terms)
    return f"#include <arrowplace.h>\n#include <stdio.h>\nint main(void) {{\n{lines}}}\n"


class Released(Case):
    def compile_and_run(self, source, headers):
        program = self.folder() / "program"
        flags = ["-fsanitize=address,undefined"] * SANITIZED + [f"-I{headers}", f"-L{LIBRARIES}", "-larrowplace", "-lm"]
        built = run(["cc", "-x", "c", "-", "-o", program, *flags], source)
        self.assertEqual(built.returncode, 0, built.stderr)
        done = run([program], env={"LD_LIBRARY_PATH": str(LIBRARIES)})
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def assertSameNodes(self, old, new):
        """Returns how far the whole drawing has shifted."""
        self.assertEqual(new.nodes.keys(), old.nodes.keys())
        shifts = [new.at(name) - old.at(name) for name in old.nodes]
        self.assertLess(max(abs(shift - shifts[0]) for shift in shifts), 0.1)
        return shifts[0]

    def test_cut_edges_open_whole(self):
        old = redrawn(stored("arrows").read_text())
        self.assertGreater(sum(";" in edge.pos for edge in old.edges), 3)
        for source, flags in openings("arrows"):
            with self.subTest(flags=flags):
                new = picture(source, *flags)
                self.assertSameNodes(old, new)
                for was, now in zip(old.edges, new.edges, strict=True):
                    self.assertEqual((now.ends, bool(now.head), bool(now.tail)), (was.ends, bool(was.head), bool(was.tail)))
                    # Its ends may have moved round their nodes, but ink still reaches both.
                    self.assertLess(max(distance(new.at(name), now.ink) for name in now.ends), 17, now.ends)

    def test_cut_edges_keep_their_routes_if_ends_are_kept(self):
        old = redrawn(stored("arrows").read_text())
        for source, flags in openings("arrows"):
            with self.subTest(flags=flags):
                new = picture(source, "-Garrowplace_ends=keep", *flags)
                shift = self.assertSameNodes(old, new)
                for was, now in zip(old.edges, new.edges, strict=True):
                    self.assertLess(max(distance(p + shift, now.ink) for line in was.lines for p in line), 4.5, now.ends)

    def test_leader_rows_open_whole(self):
        old = redrawn(stored("rows").read_text())
        for source, flags in openings("rows"):
            with self.subTest(flags=flags):
                new = picture(source, *flags)
                self.assertSameNodes(old, new)
                self.assertEqual(new.texts, old.texts)
                self.assertEqual(sum(report(source, *flags)["leaders"].values()), 4)
                self.assertEqual(placed(source, "-Tsvg", *flags).count("<polyline"), 4)

    def test_layouts_in_format_2_open_whole(self):
        for name in ("fan", "shop"):
            old = redrawn(stored(name).read_text())
            for source, flags in openings(name):
                with self.subTest(name=name, flags=flags):
                    new = picture(source, *flags)
                    shift = self.assertSameNodes(old, new)
                    self.assertEqual((new.texts, new.clusters.keys()), (old.texts, old.clusters.keys()))
                    for was, now in zip(old.edges, new.edges, strict=True):
                        self.assertEqual((now.ends, bool(now.head), bool(now.tail)), (was.ends, bool(was.head), bool(was.tail)))
                        self.assertLess(max(distance(p + shift, now.ink) for line in was.lines for p in line), 4.5, now.ends)

    def test_leaders_on_layers_in_format_2_open_whole(self):
        for source, flags in openings("layers"):
            with self.subTest(flags=flags):
                drawn = [placed(source, "-Tsvg", f"-Glayerselect={layer}", *flags) for layer in ("early", "late")]
                self.assertEqual([(each.count("<polyline"), each.count("<text")) for each in drawn], [(2, 2), (4, 4)])

    def test_stored_layouts_of_both_formats_take_an_edit(self):
        for name, parent in (("arrows", "hub"), ("shop", "log")):
            old = redrawn(stored(name).read_text())
            source, flags = list(openings(name))[-1]
            new = picture(source.rstrip().removesuffix("}") + f"{parent} -> added }}", *flags)
            self.assertEqual((len(new.edges), new.nodes.keys() - old.nodes.keys()), (len(old.edges) + 1, {"added"}))
            del new.nodes["added"]
            self.assertSameNodes(old, new)

    def test_the_report_keeps_its_keys(self):
        today = report((RELEASED / "stored" / "arrows.gv").read_text())
        self.assertEqual(keys(json.loads((RELEASED / "report.json").read_text())) - keys(today), set())

    def test_its_examples_pass_the_check(self):
        examples = sorted(RELEASED.glob("examples/*.gv"))
        done = run([COMMAND, "--check", *examples])
        self.assertEqual((len(examples), done.returncode, done.stdout, done.stderr), (8, 0, "", ""))

    def test_the_library_exports_the_released_symbols_and_only_what_its_headers_declare(self):
        listed = run(["nm", "-D", "--defined-only", LIBRARIES / "libarrowplace.so.0"]).stdout
        declared = re.findall(r"^AP_API .*?(\w+)\(", "".join(path.read_text() for path in ROOT.glob("lib/arrowplace*.h")), re.M)
        self.assertEqual(sorted(re.findall(r" (\S+)$", listed, re.M)), sorted(declared))
        self.assertEqual(set((RELEASED / "symbols.txt").read_text().split()) - set(declared), set())

    def test_types_keep_their_size_and_layout(self):
        probe = layout_probe((RELEASED / "arrowplace.h").read_text())
        then = self.compile_and_run(probe, RELEASED)
        self.assertIn("offsetof(ap_scene, frame)", then)
        self.assertEqual(self.compile_and_run(probe, ROOT / "lib"), then)

    def test_its_c_example_runs_on_todays_library(self):
        self.assertEqual(self.compile_and_run((RELEASED / "place.c").read_text(), RELEASED), (RELEASED / "place.txt").read_text())


if __name__ == "__main__":
    unittest.main()
