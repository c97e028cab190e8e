"""Tools that run dot and read its output back, through the stand-ins, as docs/recipes.md says."""

import os
import re
import shutil
import unittest
from collections import Counter
from xml.etree import ElementTree

from harness import COMMAND, EXAMPLES, SANITIZED, STAND_INS, Case, placed, run, stock
from picture import curve, distance, losses, picture, point, rectangle, redrawn, segments, sides
from programs import SYSTEM_PYTHON, lift_memory_cap, needs_module, needs_program

FIRST_IN_PATH = {"PATH": f"{STAND_INS}:{os.environ['PATH']}"}
CROWDED = """digraph crowded { ranksep=1.6; nodesep=0.05; node [shape=box, width=0.3, height=0.3, fixedsize=true, label=""];
  hub [shape=circle, width=0.2]; """ + "".join(f"t{i} -> hub; " for i in range(9)) + "}\n"


def drawn(svg):
    return re.findall(r' (?:d|points)="[^"]*"', svg)


class Diagram:
    """PlantUML's picture of some classes."""

    def __init__(self, path):
        self.classes, self.links, self.heads, self.texts = {}, {}, Counter(), {}
        link = None
        for part in ElementTree.parse(path).iter():
            tag, name = part.tag.split("}")[1], part.get("id", "")
            if tag == "rect" and name:
                corner = complex(float(part.get("x")), float(part.get("y")))
                self.classes[name] = rectangle(corner, corner + complex(float(part.get("width")), float(part.get("height"))))
            elif tag == "path" and name:
                link = tuple(re.findall(r"[A-Z]\w+", name))
                self.links[link] = [point(text) for text in re.findall(r"[-\d.]+,[-\d.]+", part.get("d"))]
            elif tag == "polygon" and link:
                self.heads[link] += 1
            elif tag == "text" and link:
                self.texts[link, part.text] = complex(float(part.get("x")) + float(part.get("textLength")) / 2, float(part.get("y")) - 4)

    def reach(self, link, name):
        """How near the link's line comes to one of its classes."""
        return min(distance(self.links[link][end], sides(self.classes[name])) for end in (0, -1))


class Callers(Case):
    def call(self, *command, source="", env=FIRST_IN_PATH, **options):
        done = run(command, source, env=env, **options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def assertTidied(self, svg, source):
        self.assertNotEqual(drawn(placed(source, "-Tsvg")), drawn(stock(source, "-Tsvg")))
        self.assertEqual(drawn(svg), drawn(placed(source, "-Tsvg")))

    def plantuml(self, dot, setting=""):
        folder = self.folder()
        source = (EXAMPLES / "plantuml" / "library.puml").read_text()
        (folder / "library.puml").write_text(source.replace("@startuml", f"@startuml\n{setting}"))
        self.call("plantuml", "-tsvg", folder / "library.puml", preexec_fn=lift_memory_cap, env={"GRAPHVIZ_DOT": str(dot)})
        return Diagram(folder / "library.svg")

    @needs_program("plantuml")
    def test_plantuml_gets_every_edge_arrowhead_and_label(self):
        old = self.plantuml(shutil.which("dot"))
        self.assertEqual((len(old.links), len(old.heads), len(old.texts)), (12, 12, 21))
        new = self.plantuml(STAND_INS / "dot")
        self.assertNotEqual(new.texts, old.texts)
        self.assertEqual((new.links.keys(), new.heads, new.texts.keys()), (old.links.keys(), old.heads, old.texts.keys()))
        for link in old.links:
            for name in link:
                self.assertLess(new.reach(link, name), old.reach(link, name) + 8, link)
        self.assertLabelsFollow(new)

    def assertLabelsFollow(self, diagram):
        for (link, text), position in diagram.texts.items():
            self.assertLess(distance(position, segments(curve(diagram.links[link]))), 45, (link, text))

    @needs_program("plantuml")
    def test_plantuml_gets_orthogonal_edges_that_reach_their_classes(self):
        diagram = self.plantuml(STAND_INS / "dot", "skinparam linetype ortho")
        self.assertEqual((len(diagram.links), len(diagram.heads), len(diagram.texts)), (12, 12, 21))
        for link, points in diagram.links.items():
            slopes = [min(abs((b - a).real), abs((b - a).imag)) for a, b in zip(points, points[1:])]
            self.assertLess(max(slopes), 0.1, link)
            self.assertLess(max(diagram.reach(link, name) for name in link), 22, link)  # PlantUML's longest arrowhead is 20
        self.assertLabelsFollow(diagram)

    @needs_program("dot2tex")
    def test_dot2tex_draws_each_edge_once(self):
        wanted = [(f"t{i}", "hub") for i in range(9)]
        code = self.call("dot2tex", "-f", "tikz", "--codeonly", source=CROWDED, env={**FIRST_IN_PATH, "ARROWPLACE_OPTIONS": "-Earrowplace_maxslide=0"})
        self.assertEqual(sorted(re.findall(r"\\draw \[->\] \((\w+)\).*\((\w+)\);", code)), wanted)
        self.assertEqual(code.count("\\draw"), 9)
        self.assertNotEqual(code, self.call("dot2tex", "-f", "tikz", "--codeonly", source=CROWDED, env={}))

    @needs_program("dot2tex")
    def test_dot2tex_draws_one_arrowhead_for_each_in_pgf(self):
        code = self.call("dot2tex", "-f", "pgf", "--codeonly", source=CROWDED)
        self.assertEqual(code.count("[->]") + code.count("\\filldraw"), len(picture(CROWDED).arrows))

    @needs_module("pydot")
    @unittest.skipIf(SANITIZED, "pydot clears the environment, so Graphviz's own leaks would be reported")
    def test_pydot(self):
        script = "import pydot, sys; g, = pydot.graph_from_dot_data(sys.stdin.read()); open('in.gv', 'w').write(g.to_string()); g.write_svg('out.svg')"
        folder = self.folder()
        self.call(SYSTEM_PYTHON, "-c", script, source=CROWDED, cwd=folder)
        self.assertTidied((folder / "out.svg").read_text(), (folder / "in.gv").read_text())

    @needs_module("pygraphviz")
    def test_pygraphviz(self):
        script = """import pygraphviz, sys
graph = pygraphviz.AGraph(sys.stdin.read())
graph.write("in.gv")
graph.draw("direct.svg", prog="dot")
graph.layout("dot")
graph.draw("later.gv", format="dot")"""
        folder = self.folder()
        self.call(SYSTEM_PYTHON, "-c", script, source=CROWDED, cwd=folder)
        self.assertTidied((folder / "direct.svg").read_text(), (folder / "in.gv").read_text())
        later = redrawn((folder / "later.gv").read_text())
        self.assertEqual(losses(picture((folder / "in.gv").read_text()), later), [])

    @needs_program("pyreverse")
    def test_pyreverse(self):
        folder = self.folder()
        (folder / "shapes.py").write_text("class A: pass\n" + "".join(f"class Shape{n}(A): pass\n" for n in range(12)))
        for form in ("dot", "svg"):
            self.call("pyreverse", "-o", form, "shapes.py", cwd=folder, env={**FIRST_IN_PATH, "PYLINTHOME": str(folder)})
        self.assertTidied((folder / "classes.svg").read_text(), (folder / "classes.dot").read_text())

    @needs_program("parallel")
    def test_gnu_parallel(self):
        folder = self.folder()
        names = [f"graph {n}.gv" for n in range(5)]
        for name in names:
            (folder / name).write_text(CROWDED)
        self.call("parallel", "-0", "-X", COMMAND, "-Tsvg", "-O", source="\0".join(names), cwd=folder, env={"HOME": str(folder)})
        for name in names:
            self.assertTidied((folder / f"{name}.svg").read_text(), CROWDED)


if __name__ == "__main__":
    unittest.main()
