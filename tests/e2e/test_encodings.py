"""Files as Notepad and PowerShell save them."""

import subprocess
import unittest

from harness import COMMAND, Case, fan, placed, run

SOURCE = fan(graph='label="Größe 日本\\\n 😀"')
FORMS = [(mark, encoding) for encoding in ("utf-16le", "utf-16be", "utf-32le", "utf-32be") for mark in ("\ufeff", "")]
FORMS.append(("\ufeff", "utf-8"))


def saved(text, mark="\ufeff", encoding="utf-16le"):
    return (mark + text.replace("\n", "\r\n")).encode(encoding, "surrogatepass")


class Encodings(Case):
    def draw(self, content, *flags):
        folder = self.folder()
        (folder / "in.gv").write_bytes(content)
        return run([COMMAND, *flags, "in.gv"], cwd=folder)

    def test_files_and_standard_input_draw_as_the_clean_file(self):
        wanted = (0, placed(SOURCE * 2, "-Tsvg"), "")
        for form in FORMS:
            content = saved(SOURCE * 2, *form)
            for done in (self.draw(content, "-Tsvg"), run([COMMAND, "-Tsvg"], content)):
                self.assertEqual((done.returncode, done.stdout, done.stderr), wanted, form)

    def test_each_file_of_a_call_has_its_own_encoding(self):
        folder = self.folder()
        files = {"a": saved(SOURCE), "b": SOURCE.encode(), "c": saved("digraph { a -> }\n" + SOURCE), "d": SOURCE.encode(),
                 "e": saved(SOURCE)[:-1], "f": saved(SOURCE, encoding="utf-8")}
        for name, content in files.items():
            (folder / name).write_bytes(content)
        self.assertEqual(run([COMMAND, "-Tplain", "-O", *files], cwd=folder).returncode, 1)
        self.assertEqual({path.stem: path.read_text() for path in folder.glob("*.plain")},
                         dict.fromkeys("abdf", placed(SOURCE, "-Tplain")))

    def test_joined_files(self):
        self.assertEqual(self.draw(saved(SOURCE, encoding="utf-8") * 2, "-Tplain").stdout, placed(SOURCE * 2, "-Tplain"))

    def test_the_earlier_layout(self):
        path = self.folder() / "earlier.gv"
        path.write_text(layout := placed(SOURCE, "-Tdot", "-Garrowplace_base=circo"))
        wanted = placed(SOURCE, "-Tsvg", f"-Garrowplace_from={path}")
        self.assertNotEqual(wanted, placed(SOURCE, "-Tsvg"))
        for form in [*FORMS, ("", "utf-8")]:
            path.write_bytes(saved(layout, *form))
            self.assertEqual(placed(SOURCE, "-Tsvg", f"-Garrowplace_from={path}"), wanted, form)
            self.assertEqual(self.draw(saved(SOURCE), "-Tsvg", f"-Garrowplace_from={path}").stdout, wanted, form)
        path.write_bytes(saved(layout)[:-1])
        self.assertWarns(SOURCE, [f"-Garrowplace_from={path}"], "earlier.gv", "UTF-16", "middle of a character")

    def test_line_numbers_stay_right(self):
        for form in FORMS:
            self.assertIn("in.gv: syntax error in line 4", self.draw(saved("digraph {\n\n  é\n  a -> ;\n}\n", *form)).stderr)

    def test_invalid_text_is_refused_with_its_file_line_and_cause(self):
        start = "digraph {\n a"
        for content, cause in ((saved(start)[:-1], "UTF-16: it ends in the middle of a character"),
                               (saved(start + "😀")[:-2], "UTF-16: it ends in the middle of a character"),
                               (saved(start + "\ud83d }"), "UTF-16: it has half of a surrogate pair"),
                               (saved(start + "\ude00 }"), "UTF-16: it has half of a surrogate pair"),
                               (saved(start + "\0 }"), "UTF-16: it has a zero character"),
                               (saved(start, encoding="utf-32le") + b"\0\0\x11\0", "UTF-32: it has a number that is no character")):
            for name, done in (("in.gv", self.draw(content)), ("<stdin>", run([COMMAND], content))):
                self.assertEqual((done.returncode, done.stdout, done.stderr), (1, "", f"Error: {name}: line 2 is not valid {cause}\n"))

    def test_the_mark_beats_a_stale_charset(self):
        source = 'graph { charset=latin1; "Größe" }'
        for content in (saved(source), source.encode("latin1")):
            self.assertIn(">Größe</text>", self.draw(content, "-Tsvg").stdout)

    def test_files_with_no_graph(self):
        for content in (b"", b" ", saved(""), saved("", encoding="utf-8")):
            done = self.draw(content)
            self.assertEqual((done.returncode, done.stdout, done.stderr), (0, "", ""))

    def test_a_pipe_gets_each_picture_before_it_sends_the_next_graph(self):
        with subprocess.Popen(["timeout", "300", COMMAND, "-Tplain"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as command:
            print("graph { a }", file=command.stdin, flush=True)
            self.assertEqual([command.stdout.readline()[:4] for _ in range(3)], ["grap", "node", "stop"])
            self.assertIsNone(command.poll())


if __name__ == "__main__":
    unittest.main()
