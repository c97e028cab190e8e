"""arrowplace_trace, in Chromium: alone, inline, and in the pages that Sphinx and Doxygen build."""

import json
import os
import re
import shutil
import unittest
from xml.etree import ElementTree

from browser import Browser
from harness import COMMAND, EXAMPLES, STAND_INS, Case, example, placed, run
from programs import SYSTEM_PYTHON, needs_module, needs_program

TRACE = "-Garrowplace_trace=true"
RECIPE = f"{TRACE} -Garrowplace_crossings=hop"
CHAIN = """digraph { ranksep=1; a -> b [label=uses]; b -> c; c -> d; a -> x; x [shape=plaintext]; b [width=2]; lone;
  lone -> d [style=invis] }"""
EVERYTHING = {"a", "b", "c", "d", "x", "lone", "a->b", "b->c", "c->d", "a->x"}


def traced(source, *flags):
    return placed(source, "-Tsvg", TRACE, *flags)


class Output(Case):
    def test_other_formats_do_not_change(self):
        for form in ("png", "ps", "plain", "cmapx"):
            self.assertEqual(placed(CHAIN, f"-T{form}", TRACE), placed(CHAIN, f"-T{form}"))
        self.assertNotIn("class", placed(CHAIN, "-Tsvg", "-o", os.devnull, "-Tdot", TRACE))

    def test_names_stay_text_and_there_is_no_script(self):
        source = r'digraph "</style>" { "</style><script>" -> "]]> \" class=\"x" [label="&amp;}<b>" class="a\"b" id="<i>"] }'
        svg = ElementTree.fromstring(traced(source))
        self.assertEqual({each.tag.split("}")[1] for each in svg.iter()}, {"svg", "g", "title", "style", "polygon", "ellipse", "text", "path"})
        self.assertEqual(svg.find(".//{*}style").text, ElementTree.fromstring(traced("digraph { a -> b }")).find(".//{*}style").text)

    def test_the_file_grows_by_at_most_three_fifths(self):
        for source in [CHAIN, *(example(path.name) for path in sorted(EXAMPLES.glob("*.gv")))]:
            self.assertLess(len(traced(source)), 1.6 * len(placed(source, "-Tsvg")), source)

    def test_compressed_output_is_the_same(self):
        zipped = placed(CHAIN, "-Tsvgz", TRACE).encode(errors="surrogateescape")
        self.assertEqual(run(["gzip", "-d"], zipped).stdout, traced(CHAIN))

    def test_a_bad_value_is_named(self):
        self.assertNotIn("<style", self.assertWarns("digraph g { arrowplace_trace=maybe; a }", ["-Tsvg"], "arrowplace_trace", '"maybe"', 'graph "g"'))


@needs_program("chromium")
class InChromium(Case):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def show(self, text, name="graph.svg"):
        path = self.folder() / name
        path.write_text(text)
        self.move((1270, 700))
        self.browser.open(path)

    def move(self, point):
        self.browser.call("Input.dispatchMouseEvent", type="mouseMoved", x=point[0], y=point[1])
        self.browser.settle()

    def of(self, name, term):
        """Evaluates a term on the first group with this title."""
        return self.browser.value(f"(g => {term})([...document.querySelectorAll('title')].find(t => t.textContent == {json.dumps(name)}).parentNode)")

    def inside(self, name, part="", share=0.5):
        box = self.of(name, f"(g.querySelector('{part or 'none'}') ?? g).getBoundingClientRect().toJSON()")
        return box["x"] + share * box["width"], box["y"] + box["height"] / 2

    def along(self, name, share, aside=0):
        x, y = self.of(name, f"(p => (q => [q.x, q.y])(p.getPointAtLength({share} * p.getTotalLength()).matrixTransform(p.getScreenCTM())))(g.querySelector('path'))")
        return x + aside, y

    def bright(self, scope=""):
        return set(self.browser.value(f"""[...document.querySelectorAll('{scope} .node, {scope} .edge')]
          .filter(g => getComputedStyle(g).opacity == 1 && g.children.length > 1).map(g => g.firstElementChild.textContent)"""))

    def screenshot(self):
        return self.browser.call("Page.captureScreenshot")["data"]

    def test_at_rest_the_picture_is_the_same(self):
        for source in (CHAIN, example("schema.gv"), example("services.gv")):
            self.show(placed(source, "-Tsvg", "-Gsize=9,6"))
            plain = self.screenshot()
            self.show(traced(source, "-Gsize=9,6"))
            self.assertEqual(self.screenshot(), plain)

    def test_the_blank_inside_of_a_node_lights_its_edges_and_neighbours(self):
        self.show(traced(CHAIN))
        self.assertEqual(self.bright(), EVERYTHING)
        self.move(self.inside("b", share=0.2))
        self.assertEqual(self.bright(), {"a", "b", "c", "a->b", "b->c"})
        incoming, outgoing = (self.of(name, "getComputedStyle(g.querySelector('path')).stroke") for name in ("a->b", "b->c"))
        self.assertEqual((incoming, outgoing), ("rgb(221, 85, 0)", "rgb(0, 102, 204)"))
        self.move(self.inside("x", share=0.1))
        self.assertEqual(self.bright(), {"a", "x", "a->x"})
        self.move(self.inside("lone"))
        self.assertEqual(self.bright(), {"lone"})

    def test_an_edge_is_hit_beside_its_line_and_by_its_label(self):
        self.show(traced(CHAIN))
        self.move(self.along("b->c", 0.5, aside=4))
        self.assertEqual(self.bright(), {"b", "c", "b->c"})
        self.move(self.inside("a->b", "text"))
        self.assertEqual(self.bright(), {"a", "b", "a->b"})

    def test_a_bus_lights_all_that_share_it(self):
        self.show(traced("digraph { splines=ortho; ranksep=1.2; node [shape=box]; {a b c} -> z [samehead=in]; c -> y }"))
        self.move(self.along("a->z", 0.97))
        self.assertEqual(self.bright(), {"a", "b", "c", "z", "a->z", "b->z", "c->z"})
        self.move(self.along("a->z", 0.05))
        self.assertEqual(self.bright(), {"a", "z", "a->z"})

    def test_the_keyboard_and_a_finger_trace_too(self):
        self.show(traced(CHAIN.replace("lone;", 'lone; a [URL="#a"]')))
        self.browser.press("Tab")
        self.assertEqual(self.bright(), {"a", "b", "x", "a->b", "a->x"})
        self.browser.press("Tab")
        self.assertEqual(self.bright(), {"a", "b", "c", "a->b", "b->c"})
        x, y = self.inside("d")
        self.browser.call("Emulation.setTouchEmulationEnabled", enabled=True)
        self.addCleanup(self.browser.call, "Emulation.setTouchEmulationEnabled", enabled=False)
        for kind, points in (("touchStart", [{"x": x, "y": y}]), ("touchEnd", [])):
            self.browser.call("Input.dispatchTouchEvent", type=kind, touchPoints=points)
        self.browser.settle()
        self.assertEqual(self.bright(), {"c", "d", "c->d"})

    def test_links_tooltips_and_the_users_names_still_work(self):
        folder = self.folder()
        (folder / "own.css").write_text(".graph > .mine > g ellipse { fill: red } #line path { stroke: green }")
        (folder / "g.svg").write_text(traced('digraph { stylesheet="own.css"; ranksep=1; a [class=mine tooltip=tip]; a -> b [id=line URL="#edge"] }'))
        self.browser.open(folder / "g.svg")
        self.assertEqual(self.of("a", "[getComputedStyle(g.querySelector('ellipse')).fill, g.querySelector('a').getAttribute('xlink:title')]"), ["rgb(255, 0, 0)", "tip"])
        self.assertEqual(self.of("a->b", "getComputedStyle(g.querySelector('path')).stroke"), "rgb(0, 128, 0)")
        x, y = self.along("a->b", 0.5, aside=3)
        for kind in ("mousePressed", "mouseReleased"):
            self.browser.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)
        self.browser.settle()
        self.assertEqual(self.browser.value("location.hash"), "#edge")

    def test_drawings_in_one_page_do_not_affect_each_other(self):
        drawings = traced(CHAIN), traced("digraph { p -> q; r -> q; s }"), placed("digraph { u -> v; w }", "-Tsvg")
        self.show("<!doctype html>" + "".join(f"<span id=d{i}>{svg[svg.index('<svg'):]}</span>" for i, svg in enumerate(drawings)), "page.html")
        whole = [self.bright(f"#d{i}") for i in range(3)]
        for index, (name, lit) in enumerate((("b", {"a", "b", "c", "a->b", "b->c"}), ("p", {"p", "q", "p->q"}), ("u", whole[2]))):
            self.move(self.inside(name, "text"))
            self.assertEqual([self.bright(f"#d{i}") for i in range(3)], whole[:index] + [lit] + whole[index + 1:])

    def test_the_last_of_thousands_of_nodes_is_traced(self):
        nodes = "".join(f'n{i} [pos="{i % 60 * 12},{i // 60 * 12}"];' for i in range(1500))
        self.show(traced(f"graph {{ arrowplace_base=nop; node [shape=point width=0.08]; {nodes} {''.join(f'n{i} -- n{i + 1};' for i in range(0, 1500, 2))} }}"))
        self.move(self.inside("n1499"))
        self.assertEqual(self.bright(), {"n1498", "n1499", "n1498--n1499"})
        self.move(self.along("n1496--n1497", 0.5))
        self.assertEqual(self.bright(), {"n1496", "n1497", "n1496--n1497"})

    def assertTracesEmbedded(self, page, holder, name):
        """Another file's document cannot be read from a page, so this compares pictures of it."""
        self.move((1270, 5))
        self.browser.open(page)
        frame = self.browser.value(f"(e => (e.scrollIntoView(), [e.data ?? e.src, e.getBoundingClientRect().toJSON()]))(document.querySelector('{holder}'))")
        svg = page.parent / re.search(r"(_images/)?[^/]*$", frame[0])[0]
        self.browser.settle()
        at_rest = self.screenshot()
        self.browser.open(svg)
        x, y = self.browser.value(f"(b => [b.x + b.width / 2, b.y + b.height / 2])([...document.querySelectorAll('.node text')].find(t => t.textContent == '{name}').getBoundingClientRect())")
        width = self.browser.value("document.documentElement.getBoundingClientRect().width")
        everything = self.bright()
        self.move((x, y))
        self.assertLess(self.bright(), everything)
        self.move((1270, 5))
        self.browser.open(page)
        self.browser.value(f"document.querySelector('{holder}').scrollIntoView()")
        self.assertEqual(self.screenshot(), at_rest)
        scale = min(1, frame[1]["width"] / width)
        self.move((frame[1]["x"] + scale * x, frame[1]["y"] + scale * y))
        self.assertNotEqual(self.screenshot(), at_rest)

    @needs_module("sphinx")
    def test_in_sphinx(self):
        project = shutil.copytree(EXAMPLES / "sphinx", self.folder() / "docs")
        done = run([SYSTEM_PYTHON, "-m", "sphinx", "-qW", project, project / "html"], env={"PATH": f"{COMMAND.parent}:{os.environ['PATH']}", "ARROWPLACE_OPTIONS": RECIPE})
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertTracesEmbedded(project / "html/index.html", "object", "mobile")

    @needs_program("doxygen")
    def test_in_doxygen(self):
        project = shutil.copytree(EXAMPLES / "doxygen", self.folder() / "docs")
        with open(project / "Doxyfile", "a") as settings:
            settings.write("DOT_IMAGE_FORMAT = svg\nINTERACTIVE_SVG = NO\n")
        done = run(["doxygen"], cwd=project, env={"STAND_INS": str(STAND_INS), "ARROWPLACE_OPTIONS": RECIPE})
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertTracesEmbedded(project / "html/classShape.html", ".center iframe", "Circle")


if __name__ == "__main__":
    unittest.main()
