"""On graphs that need no tidying, the command does what the installed Graphviz's dot does."""

import re
import unittest

from harness import COMMAND, DOT, STAND_INS, Case, run

FILES = {"one.gv": "digraph one { a -> b }\n",
         "two.gv": "digraph first { c -> d }\ndigraph second { e -> f }\n",
         "pages.gv": 'digraph pages { page="1.5,1.5"; a -> b -> c }\n',
         "layers.gv": 'digraph layers { layers="x:y"; a [layer=x]; b [layer=y] }\n',
         "placed.gv": 'digraph placed { a [pos="0,100"]; b [pos="0,0"]; a -> b [pos="e,0,0 0,100 0,70 0,40 0,10"] }\n',
         "bad.gv": "digraph bad {\n a -> }\n",
         "prolog.ps": "% a library\n"}
FORMATS = ["canon", "cmapx", "dot", "eps", "fig", "json", "pdf", "pic", "plain", "plain-ext", "png", "ps", "ps2", "svg", "xdot"]
POSTSCRIPT = ("eps", "ps", "ps2")
VERSION = tuple(map(int, re.search(r"version (\d+)\.(\d+)", run([DOT, "-V"]).stderr).groups()))
# Before 2.46, dot ends a PostScript document after each graph, and crashes on the next if that closed a file.
ENDS_EACH_GRAPH = VERSION < (2, 46)


class Agreement(Case):
    def outcome(self, *command):
        """The exit status, the standard output and the files written."""
        folder = self.folder()
        for name, text in FILES.items():
            (folder / name).write_text(text)
        done = run(command, FILES["one.gv"], cwd=folder)
        written = {path.name: path.read_text(errors="surrogateescape") for path in folder.iterdir() if path.name not in FILES}
        # A PDF file holds the time, perhaps compressed.
        return done.returncode, {name: text.count("%PDF") or text for name, text in {"": done.stdout, **written}.items()}

    def assertAgrees(self, line):
        with self.subTest(line=line):
            self.assertEqual(self.outcome(COMMAND, *line.split()), self.outcome(DOT, *line.split()))

    def test_flags(self):
        for line in ("", "-Gbgcolor=red -Nshape=box -Ecolor=blue", "-Acolor=red", "-Gcenter", "-G", "-y -Tplain", "-y", "-q", "-q2 bad.gv",
                     "-x -Kneato", "-s -Kneato placed.gv", "-s0 -s-1", "-K circo", "-K", "-K -Tsvg", "-T", "-T svg", "-Tsvg:svg:core",
                     "-l prolog.ps -Tps", "-l", "-o", "one.gv -o", "-o out one.gv", "-oout", "-O", "-O -o out one.gv",
                     "-Tsvg -o a -Tplain -o b", "-Tsvg -Tcmapx -O one.gv two.gv", "-Tsvg -Tplain", "-Lg", "-Lnx", "-V", "-v", "-n0", "-",
                     "--filepath=.", "--nonsense", "one.gv gone.gv bad.gv two.gv", "gone.gv gone.gv", "."):
            self.assertAgrees(line)

    def test_given_positions(self):
        for line in (f"{flag} {file}" for flag in ("-n", "-n1", "-n2", "-n3", "-n2 -s36") for file in ("placed.gv", "one.gv")):
            with self.subTest(line=line):
                wanted = self.outcome(DOT, "-Kneato", "-Tplain", *line.split())
                for program in (COMMAND, STAND_INS / "neato"):
                    self.assertEqual(self.outcome(program, "-Tplain", *line.split()), wanted)

    def test_several_graphs(self):
        for name in FORMATS:
            for output in ("", "-o out", "-O") if name not in POSTSCRIPT or not ENDS_EACH_GRAPH else ():
                self.assertAgrees(f"-T{name} {output} two.gv one.gv")

    def test_pages_and_layers(self):
        for name in ("ps", "ps2", "pdf", "svg", "png"):
            for file in ("pages.gv", "layers.gv"):
                self.assertAgrees(f"-T{name} -o out {file}")

    def test_several_graphs_make_one_postscript_document(self):
        pages = lambda text: re.findall(r"%%Page: .*?%%EndPage", text, re.S)
        wanted = pages(self.outcome(DOT, "-Tps", "two.gv", "one.gv")[1][""])
        for flags, name in (([], ""), (["-o", "out"], "out"), (["-O"], "two.gv.ps")):
            status, outputs = self.outcome(COMMAND, "-Tps", *flags, "two.gv", "one.gv")
            self.assertEqual((status, len(wanted), pages(outputs[name])), (0, 3, wanted))
            self.assertEqual((outputs[name].count("%%EOF"), outputs[name][-6:]), (1, "%%EOF\n"))


if __name__ == "__main__":
    unittest.main()
