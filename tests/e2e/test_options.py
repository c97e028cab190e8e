"""ARROWPLACE_OPTIONS."""

import json
import unittest

from harness import COMMAND, STAND_INS, Case, fan, placed, run

VARIABLE = "ARROWPLACE_OPTIONS"


def with_options(options, *arguments, program=COMMAND, source=fan(), **more):
    return run([program, *arguments], source, env={VARIABLE: options}, **more)


class Options(Case):
    def test_the_command_and_its_stand_ins_read_it(self):
        wanted = placed(fan(), "-Tsvg", "-Garrowplace_arrows=off", "-Ecolor=red")
        for program in (COMMAND, STAND_INS / "dot"):
            self.assertEqual(with_options("-Garrowplace_arrows=off -Ecolor=red", "-Tsvg", program=program).stdout, wanted)
        for blank in ("", " \t\n"):
            self.assertEqual(with_options(blank, "-Tsvg").stdout, placed(fan(), "-Tsvg"))

    def test_the_command_line_comes_later_and_wins(self):
        done = with_options("-K twopi -Ecolor=red -T svg", "-Kcirco", "-Ecolor=blue")
        self.assertEqual(done.stdout, placed(fan(), "-Tsvg", "-Garrowplace_base=circo", "-Ecolor=blue"))

    def test_it_may_ask_for_a_check(self):
        done = with_options("--check -Garrowplace_arrows=off", "-Tsvg")
        self.assertEqual((done.returncode, done.stdout[:18]), (1, "<stdin>: arrowhead"))

    def comment(self, word, **more):
        return json.loads(with_options(f"-Gcomment={word} -Tdot_json", source="graph {}", **more).stdout)["comment"]

    def test_it_is_split_as_the_shell_splits(self):
        for word in ("'a  b'", '"a  b"', r"a\ b", "a'b'\"c\"d", "'a\"b'", '"a\'b"', r'"a\"b"', r"'a\b'", r'"a\b"', r"a\b",
                     r'"a\\b"', r'"\$a"', "a\\\nb", "a \\\n", "a''", "a#b", "'é\tü'"):
            with self.subTest(word=word):
                self.assertEqual(self.comment(word), run(["sh", "-c", f"printf %s {word}"]).stdout)

    def test_nothing_is_expanded_or_run(self):
        folder = self.folder()
        for word in ("$HOME", "~", "*", "$(>made)", "`>made`", "a;>made"):
            self.assertEqual(self.comment(word, cwd=folder), word)
        self.assertEqual(list(folder.iterdir()), [])

    def test_a_bad_value_names_the_variable(self):
        for options, cause in (("-Glabel='a", "not closed"), ("-Glabel=a\\", "backslash"), ("graph.gv", "not a flag"),
                               ("''", "not a flag"), ("-o", "needs a value"), ("--check=some", "--check=all"),
                               ("-Tnonsense", "nonsense"), ("-Knonsense", "nonsense"), ("-Z", "-Z"), ("-n0", "-n")):
            with self.subTest(options=options):
                done = with_options(options, "-Tsvg")
                self.assertEqual((done.returncode, done.stdout), (1, ""))
                self.assertRegex(done.stderr, f"{VARIABLE}.*{cause}")

    def test_a_bad_attribute_names_the_variable(self):
        done = with_options("-Earrowplace_maxslide=far", "-Garrowplace_ends=odd")
        warnings = {line.count("maxslide"): VARIABLE in line for line in done.stderr.splitlines()}
        self.assertEqual((done.returncode, warnings), (0, {1: True, 0: False}))

    def test_it_is_not_blamed_for_the_command_line(self):
        done = with_options("-Ecolor=red", "-Tnonsense")
        self.assertEqual(done.returncode, 1)
        self.assertNotIn(VARIABLE, done.stderr)


if __name__ == "__main__":
    unittest.main()
