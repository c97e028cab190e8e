"""The projects in examples/, built with the real tools."""

import os
import re
import shutil
import unittest

from harness import COMMAND, DOT, EXAMPLES, STAND_INS, Case, placed, run, stock
from picture import overlapping, picture, stock_picture
from programs import SYSTEM_PYTHON, needs_module, needs_program


def areas(image_map):
    return re.findall(r'<area [^>]*?href="[^"]*"[^>]*? coords="([^"]*)"', image_map)


class Builds(Case):
    def build(self, project, *command, **env):
        folder = self.folder() / project
        shutil.copytree(EXAMPLES / project, folder, copy_function=shutil.copyfile)
        folder.chmod(0o755)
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
        self.assertGreater(overlapping(stock_picture(source).arrows), 0)
        self.assertEqual(overlapping(picture(source).arrows), 0)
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

    def test_make_in_parallel(self):
        folder = self.build("make", "make", "-j8", f"GRAPHS={EXAMPLES}")
        for source in EXAMPLES.glob("*.gv"):
            self.assertEqual((folder / f"{source.stem}.svg").read_text(), placed(source.read_text(), "-Tsvg"))


if __name__ == "__main__":
    unittest.main()
