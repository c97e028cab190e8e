"""The scene that the plugin reads, held against what Graphviz draws, on seeded random graphs."""

import cmath
import random
import re
import unittest
from itertools import product

from harness import BUILD, Case, json_values, run, stock
from picture import at_tip, distance, figures, point, rectangle, segments, sides

POLYGONS = """box ellipse circle point diamond triangle hexagon star house cylinder doublecircle
  tripleoctagon Msquare record Mrecord note tab folder box3d component cds rarrow larrow rpromoter lpromoter""".split()
SYMBOLS = "promoter terminator utr signature assembly".split()
BARE = "plaintext none plain".split()
TEXTS = (r'"ab"', r'"a longer line\lb\l"', r'"right\r"', r'"one\ntwo\lthree\r"', '""')
TABLE = "<<table><tr><td>a</td><td>cell</td></tr></table>>"
LAYERS = ("one", "two", "three")
LAYER_LISTS = ("", "", "", "one", "two", "3", "all", "one:two", "two:all", "one,three", "three:1", "unknown")
# The line in -Tjson is traced coarsely, and Graphviz's rounded corners skip a little of their arcs.
SLACK = 1.2


def random_graph(seed, layered=False, graph=""):
    pick = random.Random(seed).choice

    def some(**choices):
        choices["layer"] = [f'"{name}"' for name in LAYER_LISTS] if layered else [None]
        return " ".join(f"{name}={value}" for name, values in choices.items() if (value := pick(values)))

    lines = []
    for i in range(7):
        shape = pick(POLYGONS + SYMBOLS + 4 * BARE)
        labels = ('"{a|wide field\\l}|b\\r"',) if "record" in shape else (*TEXTS, TABLE)
        fixed = [None, None, "true", "shape"]
        if shape == "plain":  # else it could have no size, and Graphviz divides by that
            labels, fixed = [label for label in labels if label != '""'], [None]
        styles = [None] * 5 + ["filled", "rounded", "invis", "invisible"]
        lines.append(f"""n{i} [id=n{i} shape={shape} {some(
            label=labels, labelloc=[None, "t", "b"], width=[None, 0.3, 2], height=[None, 0.3, 1.2], style=styles,
            fixedsize=fixed, nojustify=[None, None, "true"], fontsize=[None, 9, 20],
            xlabel=[None, None, "outer"])}]""")
    for i in range(8):
        tail = pick(range(6))
        lines.append(f"""n{tail} -> n{pick(range(tail + 1, 7))} [id=e{i} {some(
            style=[None, None, "dashed", "rounded", "invis", "invisible"], dir=[None, "both", "none"],
            arrowhead=[None, "vee", "odiamond", "dot"], xlabel=[None, None, "beside"], radius=[None, 3, 5])}]""")
    lines.append(f"subgraph cluster_0 {{ id=c0; {some(style=[None, None, 'invis'], label=['title', None])}; n0; n1 }}".replace("; ;", ";"))
    return f"""digraph {{ {graph} {f'layers="{":".join(LAYERS)}"' * layered}\n""" + "\n".join(lines) + "}\n"


def scenes(source):
    done = run([BUILD / "tests" / "e2e" / "print_scene"], source)
    assert done.returncode == 0, done.stderr
    return json_values(done.stdout)


def drawings(source, *arguments):
    """For each graph, its nodes, edges and clusters by id."""
    for graph in json_values(stock(source, "-Tjson", *arguments)):
        yield {each["id"]: each for each in graph["objects"] + graph.get("edges", [])}


def points(path):
    return [complex(*p) for p in path]


def obstacles(scene, name, kind):
    return [points(path) for owner, each, path in scene["obstacles"] if (owner, each) == (name, kind)]


def lines_of(operations):
    for op in operations:
        if op["op"] in "eE":
            x, y, a, b = op["rect"]
            yield [complex(x + a * p.real, y + b * p.imag) for p in (cmath.rect(1, k * cmath.pi / 32) for k in range(65))]
        else:
            yield from (line + line[:1] * (op["op"] in "pP") for line in figures([op]))


def letters(operations, text=lambda _: True):
    """The corners of each line of text."""
    for op in operations:
        if op["op"] == "F":
            size = op["size"]
        elif op["op"] == "T" and text(op["text"]):
            low = complex(op["pt"][0] - op["width"] * {"l": 0, "c": 0.5, "r": 1}[op["align"]], op["pt"][1])
            yield from rectangle(low, low + complex(op["width"], 0.6 * size))


def outside(p, convex):
    inside = all(((p - a) / (b - a)).imag >= 0 for a, b in sides(convex) if a != b)
    return 0 if inside and len(convex) > 2 else distance(p, sides(convex))


def extent(figure):
    xs, ys = [p.real for p in figure], [p.imag for p in figure]
    return min(xs), min(ys), max(xs), max(ys)


def is_drawn(drawn):
    ops = (op for key, value in drawn.items() if key.endswith("draw_") for op in value)
    return any(op["op"] in "eEpPbBLT" for op in ops)


def has_ink(operations):
    """Whether a figure is stroked or filled in a colour that is not wholly transparent."""
    clear = {}
    for op in operations:
        if op["op"] in "cC":
            clear[op["op"]] = len(op.get("color", "")) == 9 and op["color"].endswith("00")
        elif op["op"] in "pPbB" and not (clear["c"] and (op["op"].islower() or clear["C"])):
            return True
    return False


class Scene(Case):
    def assertCovers(self, shapes, ink, spare, slack=SLACK):
        """The shapes hold all the ink, and reach no more than `spare` further on any side."""
        self.assertEqual(bool(shapes), bool(ink))
        if ink:
            self.assertLess(max(min(outside(p, shape) for shape in shapes) for p in ink), slack)
            for a, b in zip(extent(sum(shapes, [])), extent(ink)):
                self.assertLess(abs(a - b), spare)

    def check_node(self, scene, name, drawn):
        outline = list(lines_of(drawn.get("_draw_", [])))
        if "record" in drawn["shape"]:  # in one that is too small, the dividers stick out
            outline = outline[:1]
        label = drawn.get("_ldraw_", [])
        inner = list(letters(label, lambda text: text != "outer"))
        table = [p for line in lines_of(label) for p in line]
        # Letters are boxed from below their baseline, and a rounded tip falls short of its corner.
        spare = 13 if drawn.get("style") == "rounded" else 5
        self.assertCovers(obstacles(scene, name, "node"), sum(outline, []) + inner + table, spare, 1.6)
        if inner:
            self.assertCovers([points(scene[name]["text"])], table or inner, 5)
        if outline and drawn["shape"] in POLYGONS:
            pieces = [piece for line in outline for piece in segments(line)]
            border = points(scene[name]["border"])
            for a, b in sides(border):
                self.assertLess(max(distance(a, pieces), distance((a + b) / 2, pieces)), SLACK)

    def check_edge(self, scene, name, drawn):
        glyphs = [sum(lines_of(drawn.get(key, [])), []) for key in ("_hdraw_", "_tdraw_")]
        arrows = obstacles(scene, name, "arrow")
        # Newer versions set a glyph back from its tip, and leave the pen's mitre to reach it.
        tips = dict(re.findall(r"\b([es]),([^ ]+)", drawn.get("pos", "")))
        ink = [p for end, glyph in zip("es", glyphs) if glyph for p in glyph + at_tip(glyph, point(tips[end]))]
        self.assertCovers(arrows, ink, SLACK)
        lines, pieces = list(lines_of(drawn.get("_draw_", []))), obstacles(scene, name, "edge")
        self.assertEqual(bool(pieces), bool(lines))
        for p in sum(lines, []):
            self.assertLess(distance(p, pieces), SLACK)
        ink = [piece for line in lines for piece in segments(line)]
        for p in (piece[0] for piece in pieces):
            self.assertTrue(distance(p, ink) < SLACK or min(outside(p, arrow) for arrow in arrows) < 3)

    def check_graphs(self, sources):
        for source, scene, drawing in zip(sources, scenes("".join(sources)), drawings("".join(sources)), strict=True):
            for name, drawn in drawing.items():
                with self.subTest(next(line for line in source.replace("\n  ", " ").splitlines() if f"id={name}" in line)):
                    if name[0] == "c":
                        self.assertEqual(name in scene and bool(scene[name]["visible"]), any(lines_of(drawn.get("_draw_", []))))
                    else:
                        (self.check_node if name[0] == "n" else self.check_edge)(scene, name, drawn)
                    text = letters(drawn.get("_ldraw_", []), lambda text: text in ("outer", "beside", "title"))
                    self.assertCovers(obstacles(scene, name, "label"), list(text), 5)

    def test_shapes_text_and_styles(self):
        self.check_graphs([random_graph(seed, graph="rankdir=LR" * (seed % 2)) for seed in range(40)])

    def test_every_engine(self):
        engines = ("neato", "sfdp", "circo", "twopi", "osage")
        self.check_graphs([random_graph(seed, graph=f"layout={engines[seed % 5]} overlap=scale") for seed in range(400, 415)])

    def test_fills_of_nodes_with_no_outline(self):
        self.check_graphs([
            f'graph {{ a [id=n0 shape={shape} style={style} fillcolor="red:blue" peripheries=0 width=2 height=2] }}\n'
            for shape in ("box", "ellipse", "triangle") for style in ("filled", "radial", "striped", "wedged")])

    def test_a_cluster_is_visible_if_it_has_ink(self):
        colours = ("", "red", "transparent")
        choices = product(("solid", "filled", "radial", "rounded"), (0, 1), *[colours] * 4)
        looks = [f'style={a} peripheries={b} color="{c}" pencolor="{d}" fillcolor="{e}" bgcolor="{f}"' for a, b, c, d, e, f in choices]
        source = "".join(f"graph {{ subgraph cluster_0 {{ graph [id=c0 {look}] a [id=n0] }} }}\n" for look in looks)
        for look, scene, drawing in zip(looks, scenes(source), drawings(source), strict=True):
            self.assertEqual(bool(scene["c0"]["visible"]), has_ink(drawing["c0"].get("_draw_", [])), look)

    def test_nodes_that_patchwork_stretches(self):
        self.check_graphs(["graph { layout=patchwork; node [shape=box label=x] a [id=n0 area=2]; b [id=n1]; c [id=n2 area=0.3] }"])

    def test_orthogonal_routes_and_their_corners(self):
        self.check_graphs([random_graph(seed, graph="splines=ortho nodesep=1 ranksep=1") for seed in range(100, 110)])

    def test_a_selected_layer_hides_the_rest(self):
        self.check_graphs([random_graph(seed, True, f"layerselect={LAYERS[seed % 3]}") for seed in range(200, 215)])

    def test_each_thing_is_on_the_layers_that_draw_it(self):
        source = "".join(random_graph(seed, True) for seed in range(300, 330))
        read, everything = scenes(source), list(drawings(source, "-Glayerselect="))
        for bit, layer in enumerate(LAYERS):
            for scene, whole, drawing in zip(read, everything, drawings(source, f"-Glayerselect={layer}"), strict=True):
                for name in (name for name in drawing if is_drawn(whole[name])):
                    self.assertEqual(bool(scene[name]["layers"] >> bit & 1), is_drawn(drawing[name]), drawing[name])


if __name__ == "__main__":
    unittest.main()
