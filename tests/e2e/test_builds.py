"""The projects in examples/, built with the real tools."""

import os
import re
import shutil
import statistics
import unittest

from harness import COMMAND, DOT, EXAMPLES, STAND_INS, Case, fan, placed, run, stock
from picture import distinct, overlapping, picture, stock_picture
from programs import SYSTEM_PYTHON, needs_module, needs_program


def areas(image_map):
    return re.findall(r'<area [^>]*?href="[^"]*"[^>]*? coords="([^"]*)"', image_map)


def left_to_right(svg):
    """The x of each text."""
    return {text: x for x, text in sorted((float(x), text) for x, text in re.findall(r'<text [^>]*?\bx="([-\d.]+)"[^>]*>(\w+)<', svg))}


# These add no crossing to the old layout, so no node has a reason to change its order.
QUEUE_EDITS = (("{ web", "audit -> { web email }; { web"), ("audit ->", "email -> bounce; audit ->"))


class Builds(Case):
    def copy(self, project):
        folder = self.folder() / project
        shutil.copytree(EXAMPLES / project, folder, copy_function=shutil.copyfile)
        folder.chmod(0o755)
        return folder

    def build(self, project, *command, **env):
        return self.build_in(self.copy(project), *command, **env)

    def build_in(self, folder, *command, **env):
        tools = self.folder()
        (tools / "dot").write_text(f'#!/bin/sh\nPATH=${{PATH#*:}} exec {DOT} "$@"\n')
        (tools / "dot").chmod(0o755)
        (tools / "arrowplace").symlink_to(COMMAND)
        done = run(command, cwd=folder, env={"PATH": f"{tools}:{os.environ['PATH']}", "MAKEFLAGS": "", **env})
        self.assertEqual(done.returncode, 0, done.stderr)
        return folder

    def assertTidied(self, svg, source):
        drawn = lambda text: re.findall(r' (?:d|points)="[^"]*"', text)
        self.assertNotEqual(drawn(placed(source, "-Tsvg")), drawn(stock(source, "-Tsvg")))
        self.assertEqual(drawn(svg.read_text()), drawn(placed(source, "-Tsvg")))

    @needs_program("doxygen")
    def test_doxygen_draws_through_the_stand_ins_and_its_maps_line_up(self):
        html = self.build("doxygen", "doxygen", STAND_INS=str(STAND_INS)) / "html"
        source = (html / "classShape__inherit__graph.dot").read_text()
        self.assertGreater(overlapping(distinct(stock_picture(source).arrows)), 0)
        self.assertEqual(overlapping(distinct(picture(source).arrows)), 0)
        image = (html / "classShape__inherit__graph.png").read_bytes()
        self.assertEqual(image, placed(source, "-Tpng").encode(errors="surrogateescape"))
        used = areas((html / "classShape.html").read_text())
        self.assertEqual((len(used), used), (12, areas(placed(source, "-Tcmapx"))))

    @needs_module("sphinx")
    def test_sphinx(self):
        folder = self.build("sphinx", SYSTEM_PYTHON, "-m", "sphinx", "-W", ".", "html")
        self.assertTidied(*(folder / "html/_images").glob("*.svg"), (folder / "index.rst").read_text().split("::")[1])

    @needs_module("graphviz")
    def test_the_python_package(self):
        folder = self.build("python", SYSTEM_PYTHON, "draw.py")
        self.assertTidied(folder / "fan.gv.svg", (folder / "fan.gv").read_text().replace("layout=arrowplace", ""))
        ring = re.sub("layout=arrowplace|arrowplace_base=neato", "", (folder / "ring.gv").read_text())
        self.assertEqual(left_to_right((folder / "ring.gv.svg").read_text()), left_to_right(stock(ring, "-Kneato", "-Tsvg")))

    def with_and_without_stand_ins(self, script, output):
        return [(self.build("python", SYSTEM_PYTHON, script, **env) / output).read_text()
                for env in ({"PATH": f"{STAND_INS}:{os.environ['PATH']}"}, {})]

    @needs_module("graphviz")
    def test_the_python_package_keeps_its_engine_under_the_stand_ins(self):
        source = fan(count=16)
        script = "import graphviz, sys; print(graphviz.Source(sys.stdin.read(), engine='neato').pipe('svg').decode(), end='')"
        done = run([SYSTEM_PYTHON, "-c", script], source, env={"PATH": f"{STAND_INS}:{os.environ['PATH']}"})
        self.assertEqual(done.stdout, placed(source, "-Tsvg", "-Garrowplace_base=neato"))

    @needs_module("diagrams")
    def test_diagrams_keeps_its_icons_and_has_its_labels_moved(self):
        ours, theirs = self.with_and_without_stand_ins("cloud.py", "shop.svg")
        for part in ("<image", ">routes<", ">reads<", 'class="edge"'):
            self.assertEqual(ours.count(part), theirs.count(part))
        self.assertEqual((ours.count("<image"), ours.count('class="edge"')), (6, 8))
        labels = [sorted(re.findall(r'<text [^>]*>(?:routes|reads)<', svg)) for svg in (ours, theirs)]
        self.assertNotEqual(*labels)

    @needs_module("networkx")
    def test_networkx_keeps_its_nodes_and_has_its_arrowheads_moved(self):
        ours, theirs = self.with_and_without_stand_ins("network.py", "star.svg")
        self.assertEqual(left_to_right(ours), left_to_right(theirs))
        arrowheads = [re.findall(r'<polygon fill="black"[^>]*points="([^"]*)"', svg) for svg in (ours, theirs)]
        self.assertEqual(list(map(len, arrowheads)), [9, 9])
        self.assertNotEqual(*arrowheads)

    def test_make_in_parallel(self):
        folder = self.build("make", "make", "-j8", f"GRAPHS={EXAMPLES}")
        self.assertEqual(len(list(folder.glob("layouts/**/services.gv.layout"))), 1)
        for source in EXAMPLES.glob("*.gv"):
            self.assertEqual((folder / f"{source.stem}.svg").read_text(), placed(source.read_text(), "-Tsvg"))

    def assertSteady(self, path, edits, build):
        """Each edit adds a node. The first nodes keep their order, and move under half as far as in a fresh layout."""
        first = build(True)
        moves = {True: 0, False: 0}
        for added, (before, after) in enumerate(edits, 1):
            path.write_text(path.read_text().replace(before, after))
            drawings = {steady: build(steady) for steady in moves}
            kept = [name for name in drawings[True] if name in first]
            self.assertEqual((len(drawings[True]), kept), (len(first) + added, list(first)))
            for steady, new in drawings.items():
                shifts = [new[name] - first[name] for name in first]
                moves[steady] += sum(abs(shift - statistics.median(shifts)) for shift in shifts)
        self.assertLess(moves[True], moves[False] / 2)

    def test_make_keeps_a_diagram_steady_over_two_edits(self):
        folder = self.copy("make")
        source = folder / "events.gv"
        source.write_text("digraph { { web mobile search cart billing refunds email } -> queue; queue [label=\"\"] }")

        def build(steady):
            if not steady:
                return left_to_right(placed(source.read_text(), "-Tsvg"))
            return left_to_right((self.build_in(folder, "make", "-B", "-j2", "GRAPHS=.") / "events.svg").read_text())

        self.assertSteady(source, QUEUE_EDITS, build)

    @needs_module("sphinx")
    def test_sphinx_keeps_a_diagram_steady_over_two_edits(self):
        folder = self.copy("sphinx")

        def build(steady):
            if not steady:
                return left_to_right(placed((folder / "index.rst").read_text().split("::")[1], "-Tsvg"))
            shutil.rmtree(folder / "html", ignore_errors=True)
            self.build_in(folder, SYSTEM_PYTHON, "-m", "sphinx", "-W", ".", "html")
            return left_to_right(next((folder / "html/_images").glob("*.svg")).read_text())

        self.assertSteady(folder / "index.rst", QUEUE_EDITS, build)
        self.assertEqual([path.name for path in (folder / "layouts/@stdin").iterdir()], ["events.layout"])

    @needs_program("doxygen")
    def test_doxygen_keeps_a_diagram_steady_over_two_edits(self):
        """Doxygen numbers its nodes, so a new class takes the node name of an old one."""
        folder = self.copy("doxygen")
        with open(folder / "Doxyfile", "a") as settings:
            settings.write("DOT_IMAGE_FORMAT = svg\nCOLLABORATION_GRAPH = NO\nGRAPHICAL_HIERARCHY = NO\n")
        header = folder / "shapes.hpp"
        header.write_text("class Shape {};\n" + "".join(f"class {name} : public Shape {{}};\n" for name in ("Disc", "Kite", "Ring", "Star")))

        def build(steady):
            shutil.rmtree(folder / "html", ignore_errors=True)
            self.build_in(folder, "doxygen", STAND_INS=str(STAND_INS), ARROWPLACE_OPTIONS=f"--layouts='{folder}/layouts'" * steady)
            return {name: x for name, x in left_to_right((folder / "html/classShape__inherit__graph.svg").read_text()).items() if name != "Shape"}

        last = "class Star : public Shape {};"
        added = ("class Dart : public Kite {};", "class Arc : public Disc, public Star {};")
        self.assertSteady(header, [(last, f"{last} {code}") for code in added], build)


if __name__ == "__main__":
    unittest.main()
