"""The arrowplace command."""

import os
import re
import unittest

from harness import COMMAND, DOT, STAND_INS, Case, example, fan, placed, run

FULL = "/dev/full"
needs_full_disk = unittest.skipUnless(os.path.exists(FULL), f"there is no {FULL}")


class Command(Case):
    def output(self, source, *arguments, program=COMMAND):
        done = run([program, *arguments], source)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def test_it_draws_as_the_plugin_does_with_none_registered(self):
        unregistered = {name: value for name, value in os.environ.items() if name != "GVBINDIR"}
        done = run(["env", "-i", *(f"{k}={v}" for k, v in unregistered.items()), COMMAND, "-Tsvg"], fan())
        self.assertEqual(done.stdout, placed(fan(), "-Tsvg"))

    def test_the_flag_and_the_layout_attribute_choose_the_base(self):
        wanted = placed(fan(count=16), "-Tsvg", "-Garrowplace_base=neato")
        for graph, flags in (("", ["-Kneato"]), ("", ["-K", "neato"]), ("layout=neato", ["-Kcirco"]),
                             ("layout=twopi; arrowplace_base=neato", []), ("layout=arrowplace", ["-Kneato"])):
            self.assertEqual(self.output(fan(count=16, graph=graph), "-Tsvg", *flags), wanted)

    def test_the_layout_attribute_passes_into_the_output(self):
        self.assertIn("layout=neato", self.output(fan(graph="layout=neato"), "-Tdot"))

    def test_each_graph_of_a_file_has_its_own_base(self):
        first, second = fan(graph="layout=circo"), fan()
        self.assertEqual(self.output(first + second, "-Tplain"), self.output(first, "-Tplain") + placed(second, "-Tplain"))

    def test_it_stands_in_for_an_engine_without_calling_itself(self):
        for engine in ("dot", "neato", "circo"):
            done = run([engine, "-Tsvg"], fan(count=16), env={"PATH": str(STAND_INS)})
            self.assertEqual(done.stdout, placed(fan(count=16), "-Tsvg", f"-Garrowplace_base={engine}"))

    def test_neato_keeps_its_own_solver(self):
        """This mode calls a function named solve, as a shared lp_solve has one too."""
        source = fan(count=16, graph="mode=KK")
        self.assertEqual(self.output(source, "-Kneato", "-Tsvg"), placed(source, "-Tsvg", "-Garrowplace_base=neato"))

    def test_the_no_layout_flag(self):
        source = example("map.gv")
        self.assertEqual(self.output(source.replace("arrowplace_base=nop2", ""), "-n2", "-Tsvg", program=STAND_INS / "neato"),
                         placed(source, "-Tsvg"))

    def test_exit_codes_are_dots(self):
        for source, *flags in (("digraph {",), (fan(), "-Tnonsense"), (fan(), "-Knonsense"), ("", "missing.gv"),
                               ("", "-V"), ("", "-?"), ("", "-Z"), ("",), (fan(graph="layout=nonsense"),),
                               (fan(), "-o", "/no/such/folder/out"), ("digraph { a [label=<<b>] > }",)):
            with self.subTest(source=source[:12], flags=flags):
                self.assertEqual(run([COMMAND, *flags], source).returncode, run([DOT, *flags], source).returncode)

    def test_many_files_go_on_past_a_bad_one(self):
        folder = self.folder()
        for name, text in (("a.gv", fan()), ("b.gv", "digraph { a -> }"), ("d.gv", fan("dir=both"))):
            (folder / name).write_text(text)
        done = run([COMMAND, "-Tdot", "-O", "a.gv", "b.gv", "c.gv", "d.gv"], cwd=folder)
        self.assertNotEqual(done.returncode, 0)
        self.assertEqual(re.findall(r"\b[a-d]\.gv", done.stderr), ["b.gv", "c.gv"])
        self.assertEqual((folder / "a.gv.dot").read_text(), placed(fan(), "-Tdot"))
        self.assertEqual((folder / "d.gv.dot").read_text(), placed(fan("dir=both"), "-Tdot"))

    def assertCannotWrite(self, done, name):
        ours = [line for line in done.stderr.splitlines() if line.startswith("arrowplace")]
        self.assertEqual((done.returncode, ours), (1, [f"arrowplace: cannot write {name}: No space left on device"]))

    @needs_full_disk
    def test_a_full_disk_is_reported_in_every_format(self):
        for form in ("svg", "svgz", "png", "pdf", "ps", "dot", "plain", "json", "arrowplace_json"):
            for source in ("digraph { a }", fan(count=60)):
                with self.subTest(format=form, size=len(source)):
                    self.assertCannotWrite(run([COMMAND, f"-T{form}", "-o", FULL], source), FULL)

    @needs_full_disk
    def test_a_full_standard_output_is_reported(self):
        for flags in ("-Tsvg", "--help", "--version", "--compare", "--check -Garrowplace_arrows=off"):
            with self.subTest(flags=flags):
                self.assertCannotWrite(run(["sh", "-c", f'"$0" {flags} >{FULL}', COMMAND], fan()), "standard output")

    @needs_full_disk
    def test_one_full_output_of_several_is_named_and_the_rest_are_written(self):
        folder = self.folder()
        for name in "abc":
            (folder / name).write_text("digraph g { a }")
        (folder / "b.svg").symlink_to(FULL)
        self.assertCannotWrite(run([COMMAND, "-Tsvg", "-Tdot", "-O", *"abc"], cwd=folder), "b.svg")
        for name, end in (("a.svg", "</svg>\n"), ("c.svg", "</svg>\n"), ("b.dot", "}\n")):
            self.assertTrue((folder / name).read_text().endswith(end), name)

    def test_help_and_version(self):
        self.assertIn("--check", self.output("", "--help"))
        self.assertEqual(self.output("", "-h"), self.output("", "--help"))
        self.assertRegex(self.output("", "--version"), r"^arrowplace \d+\.\d+\.\d+ \(Graphviz \d")


if __name__ == "__main__":
    unittest.main()
