"""What a renderer drew, read from -Tjson. It shares no code with the plugin.

A point is a complex number, and a figure a list of points.
"""

import json
import re
from collections import Counter
from itertools import combinations

from harness import dot, placed, stock

BEND = 40  # points by which spreading its ends may take an edge from its route


def point(text):
    return complex(*map(float, text.split(",")[:2]))


def rectangle(low, high):
    return [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]


def box(text):
    left, bottom, right, top = map(float, text.split(","))
    return rectangle(complex(left, bottom), complex(right, top))


def centre(figure):
    return sum(figure) / len(figure)


def holds(frame, figure, slack=0.0):
    low, high = frame[0] - complex(slack, slack), frame[2] + complex(slack, slack)
    return all(low.real <= p.real <= high.real and low.imag <= p.imag <= high.imag for p in figure)


def segments(line):
    return [[a, b] for a, b in zip(line, line[1:])]


def sides(figure):
    return segments(figure + figure[:1])


def distance(p, pieces):
    """From a point to the nearest of some segments."""

    def to(a, b):
        share = ((p - a) / (b - a)).real if a != b else 0
        return abs(p - a - (b - a) * min(1, max(0, share)))

    return min(to(a, b) for a, b in pieces)


def gap(first, second):
    """The widest strip between two convex figures; negative if they overlap."""
    widest = float("-inf")
    for a, b in sides(first) + sides(second):
        if a != b:
            u, v = ([(p / (b - a)).imag * abs(b - a) for p in f] for f in (first, second))
            widest = max(widest, min(u) - max(v), min(v) - max(u))
    return widest


def crosses(figure, pieces, slack=0.0):
    return any(gap(figure, piece) < -slack for piece in pieces)


def box_gap(box, pieces):
    """The distance from a convex figure to the nearest of some segments."""
    if not pieces or crosses(box, pieces):
        return 0 if pieces else float("inf")
    return min(*(distance(p, pieces) for p in box), *(distance(p, sides(box)) for s in pieces for p in s))


def at_tip(glyph, tip):
    """The glyph, moved along its axis to start at the tip. Newer versions draw it behind."""
    axis = (tip - centre(glyph)) / abs(tip - centre(glyph))
    setback = min(((tip - p) / axis).real for p in glyph)
    return [p + setback * axis for p in glyph]


def distinct(arrows):
    """Arrowheads that coincide are seen as one."""
    seen = []
    for arrow in arrows:
        if not any(max(abs(p - q) for p, q in zip(arrow, other)) < 0.1 for other in seen):
            seen.append(arrow)
    return seen


def overlapping(figures, slack=0.0):
    return sum(gap(a, b) < -slack for a, b in combinations(figures, 2))


def curve(controls):
    line = controls[:1]
    for a, b, c, d in zip(*(controls[i::3] for i in range(4))):
        steps = 2 + int(2 * (abs(b - a) + abs(c - b) + abs(d - c)) ** 0.5)
        for t in (k / steps for k in range(1, steps + 1)):
            line.append((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d)
    return line


def figures(operations):
    for op in operations:
        if op["op"] in "eE":
            x, y, width, height = op["rect"]
            yield rectangle(complex(x - width, y - height), complex(x + width, y + height))
        elif op["op"] in "bBpPL":
            points = [complex(*p) for p in op["points"]]
            yield curve(points) if op["op"] in "bB" else points


def texts(drawn):
    """Each line of text with the box that its letters fill."""
    for key in ("_ldraw_", "_hldraw_", "_tldraw_"):
        for op in drawn.get(key, []):
            if op["op"] == "F":
                size = op["size"]
            elif op["op"] == "T":
                left = op["pt"][0] - op["width"] * {"l": 0, "c": 0.5, "r": 1}[op["align"]]
                low = complex(left, op["pt"][1])
                yield op["text"], rectangle(low, low + complex(op["width"], 0.7 * size))


class Edge:
    def __init__(self, drawn, names):
        self.ends = names[drawn["tail"]], names[drawn["head"]]
        self.pos = drawn.get("pos")
        self.lines = list(figures(drawn.get("_draw_", [])))
        self.head, self.tail = (sum(figures(drawn.get(k, [])), []) for k in ("_hdraw_", "_tdraw_"))
        self.segments = [s for line in self.lines for s in segments(line)]
        self.ink = self.segments + sides(self.head) + sides(self.tail)
        # Newer versions set a glyph back from its tip, and leave the pen's mitre to reach it.
        tips = {end: [point(text)] for end, text in re.findall(r"\b([es]),([^ ]+)", self.pos or "")}
        self.glyphs = [glyph + tips.get(end, []) for end, glyph in (("e", self.head), ("s", self.tail)) if glyph]


class Picture:
    def __init__(self, text):
        graph = json.loads(text, strict=False)
        objects = graph.get("objects", [])
        names = {o["_gvid"]: o["name"] for o in objects}
        self.frame = box(graph["bb"])
        self.nodes, self.clusters = {}, {}
        for index, each in enumerate(objects):
            if index >= graph["_subgraph_cnt"]:
                half = complex(float(each["width"]), float(each["height"])) * 36
                self.nodes[each["name"]] = rectangle(*(point(each["pos"]) + s * half for s in (-1, 1)))
            elif each.get("_draw_"):
                self.clusters[each["name"]] = box(each["bb"])
        edges = [Edge(each, names) for each in graph.get("edges", [])]
        self.edges = sorted(edges, key=lambda edge: edge.ends)
        lines = [line for each in [graph, *objects, *graph.get("edges", [])] for line in texts(each)]
        self.texts = Counter(text for text, _ in lines)
        self.labels = dict(lines)
        self.arrows = [arrow for edge in self.edges for arrow in (edge.head, edge.tail) if arrow]
        self.segments = [piece for edge in self.edges for piece in edge.segments]

    def at(self, name):
        return centre(self.nodes[name])

    def edge(self, tail, head):
        return next(edge for edge in self.edges if edge.ends == (tail, head))


def stock_picture(source, *arguments):
    return Picture(stock(source, "-Tjson", *arguments))


def picture(source, *arguments):
    return Picture(placed(source, "-Tjson", *arguments))


def redrawn(laid_out):
    return Picture(dot(laid_out, "-Kneato", "-n2", "-Tjson").stdout)


def losses(old, new, reach=1.0, bend=0.0):
    """What the new picture lacks or distorts. It may have shifted as a whole, and routes by `bend`."""
    if old.nodes.keys() != new.nodes.keys() or len(old.edges) != len(new.edges):
        return ["nodes or edges differ"]
    found = [f"text {text!r} is lost" for text in old.texts - new.texts]
    shift = next((new.at(name) - old.at(name) for name in old.nodes), 0)
    found += [f"{name} moved" for name in old.nodes if abs(old.at(name) + shift - new.at(name)) > reach]
    for was, now in zip(old.edges, new.edges):
        if (len(was.head), len(was.tail)) != (len(now.head), len(now.tail)):
            found.append(f"{was.ends} has other arrowheads")
            continue
        # A line is not drawn under an arrowhead, so there it may be half a glyph from any ink.
        for a, b, by in ((was, now, shift), (now, was, -shift)):
            for p in (p + by for line in a.lines for p in line[:: 1 + len(line) // 24] + line[-1:]):
                covered = any(abs(p - centre(g)) <= max(abs(q - centre(g)) for q in g) + 2 for g in b.glyphs)
                if not covered and distance(p, b.ink) > max(reach, bend):
                    found.append(f"{was.ends} differs from its route at {p:.0f}")
                    break
    return found
