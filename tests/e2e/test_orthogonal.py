"""Orthogonal routes through the real dot: they are true, and they look designed."""

import json
import os
import random
import re
import unittest
from itertools import combinations
from xml.etree import ElementTree

from harness import STAND_INS, Case, example, placed, report, run
from picture import Picture, centre, crosses, distance, figures, gap, holds, point, rectangle, segments, sides
from programs import lift_memory_cap, needs_program

FIRST, COUNT = map(int, os.environ.get("SEEDS", "0,32").split(","))
OURS = ("-Gsplines=ortho", "-Garrowplace_route=all")
STEPS = {"n": 1j, "s": -1j, "e": 1, "w": -1}


def corners(pos):
    """A route from tip to tip, with only the points at which it turns."""
    words = pos.split()
    tips = {word[0]: [point(word[2:])] for word in words if word[0] in "se"}
    line = tips.get("s", []) + [point(word) for word in words if word[0] not in "se"][::3] + tips.get("e", [])
    kept = line[:1]
    for here, after in zip(line[1:], line[2:]):
        if abs(((here - kept[-1]).conjugate() * (after - here)).imag) > 0.05 * abs(after - kept[-1]):
            kept.append(here)
    return kept + line[-1:]


class Drawing(Picture):
    """Edges go by their `id`, and cells by their colours."""

    def __init__(self, source, *arguments):
        text = placed(source, "-Tjson", *OURS, "-Garrowplace_arrows=off", *arguments)
        super().__init__(text)
        graph = json.loads(text)
        self.routes = {edge.get("id"): corners(edge["pos"]) for edge in graph["edges"]}
        self.cells = {}
        for each in graph["objects"]:
            for op in each.get("_ldraw_", []):
                if op["op"] == "C":
                    colour = op["color"]
                elif op["op"] == "P":
                    points = next(figures([op]))
                    xs, ys = sorted(p.real for p in points), sorted(p.imag for p in points)
                    self.cells[each["name"], colour] = rectangle(complex(xs[0], ys[0]), complex(xs[-1], ys[-1]))

    def route(self, tail, head):
        return corners(self.edge(tail, head).pos)


class RandomGraph:
    """Boxes and tables in nested clusters. An end is (node, row, compass point, cluster), or less."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.rows = {f"n{i}": rng.choice([0, 0, 2, 4]) for i in range(rng.randint(4, 12))}
        self.cluster = {name: rng.choice([None, None, "cluster_a", "cluster_b", "cluster_inner"]) for name in self.rows}
        self.edges = [self.any_edge(rng) for _ in range(rng.randint(4, 16))]

        def members(cluster):
            return "; ".join(self.node(name) for name in self.rows if self.cluster[name] == cluster)

        self.source = f"""digraph {{ rankdir={["TB", "LR", "BT", "RL"][seed % 4]}; compound=true; nodesep=0.45; ranksep=0.7
          subgraph cluster_a {{ label=A; subgraph cluster_inner {{ label=I; {members("cluster_inner")} }} {members("cluster_a")} }}
          subgraph cluster_b {{ label=B; {members("cluster_b")} }}
          {members(None)}
          {"; ".join(self.statement(number) for number in range(len(self.edges)))} }}"""

    def node(self, name):
        cells = "".join(f'<tr><td port="r{i}" bgcolor="#ffff0{i}">row {i}</td></tr>' for i in range(self.rows[name]))
        return f'{name} [shape=plain label=<<table border="0" cellspacing="0" cellpadding="5">{cells}</table>>]' if cells else f"{name} [shape=box]"

    def clusters_round(self, name):
        return {self.cluster[name], "cluster_a" if self.cluster[name] == "cluster_inner" else None} - {None}

    def any_edge(self, rng):
        names = rng.choices(list(self.rows), k=2)
        ends = []
        for name, other in (names, names[::-1]):
            apart = sorted(self.clusters_round(name) - self.clusters_round(other))
            if apart and rng.random() < 0.15:
                ends.append((name, None, None, rng.choice(apart)))
            elif self.rows[name] and rng.random() < 0.8:
                ends.append((name, rng.randrange(self.rows[name]), rng.choice([None, None, "e", "w"]), None))
            else:
                ends.append((name, None, rng.choice([None] * 8 + list(STEPS)), None))
        return ends

    def statement(self, number):
        words, attributes = [], f"id={number}"
        for (name, row, compass, cluster), key in zip(self.edges[number], ("ltail", "lhead")):
            words.append(name + (f":r{row}" if row is not None else "") + (f":{compass}" if compass else ""))
            attributes += f" {key}={cluster}" if cluster else ""
        return f"{words[0]} -> {words[1]} [{attributes}]"


class Truth(Case):
    def check_end(self, drawing, end, tip, inward):
        name, row, compass, cluster = end
        target = drawing.clusters[cluster] if cluster else drawing.nodes[name] if row is None else drawing.cells[name, f"#ffff0{row}"]
        self.assertLess(distance(tip, sides(target)), 1.1, end)
        self.assertTrue(holds(target, [tip + 3 * inward], 0.6), end)
        if compass:
            self.assertLess(abs(inward + STEPS[compass]), 0.01, end)
            self.assertLess(abs(((tip - centre(target)) / inward).imag), 4.1, end)

    def check(self, graph):
        drawing = Drawing(graph.source)
        for number, ends in enumerate(graph.edges):
            line = drawing.routes[str(number)]
            for a, b in segments(line):
                self.assertLess(min(abs((b - a).real), abs((b - a).imag)), 0.11, (ends, line))
            for end, (tip, before) in zip(ends, (line[:2], line[:-3:-1])):
                self.check_end(drawing, end, tip, (tip - before) / abs(tip - before))
            for name, node in drawing.nodes.items():
                self.assertFalse(crosses(node, segments(line), 1.1), (ends, name))
            for title in drawing.labels.keys() & set("ABI"):
                self.assertFalse(crosses(drawing.labels[title], segments(line)), (ends, title))

    def test_random_graphs_with_tables_ports_and_clusters(self):
        for seed in range(FIRST, FIRST + COUNT):
            graph = RandomGraph(seed)
            with self.subTest(seed=seed, source=graph.source):
                self.check(graph)

    def test_an_unclipped_end_runs_to_the_centre(self):
        drawing = Drawing("digraph { a -> b [tailclip=false]; a -> c }")
        self.assertLess(abs(drawing.route("a", "b")[0] - drawing.at("a")), 0.1)

    def test_ends_touch_round_shapes(self):
        drawing = Drawing("digraph { node [shape=circle width=0.7]; {a b c d e} -> f }")
        for name in "abcde":
            self.assertAlmostEqual(abs(drawing.route(name, "f")[-1] - drawing.at("f")), 25.2, delta=1.1)

    def test_concentrated_edges_keep_both_arrowheads(self):
        drawing = Picture(placed("digraph { concentrate=true; a -> b; a -> b; b -> a; a -> c }", "-Tjson", *OURS))
        drawn = [edge for edge in drawing.edges if edge.lines]
        self.assertEqual((len(drawn), len(drawing.arrows)), (2, 3))

    def test_the_same_bytes_every_run(self):
        self.assertEqual(len({placed(example("schema.gv"), "-Tdot") for _ in range(3)}), 1)


class Looks(Case):
    def test_nodes_in_line_are_joined_straight_through_their_centres(self):
        for rankdir in ("TB", "LR", "BT", "RL"):
            drawing = Drawing("digraph { node [shape=box]; a -> wider -> c }", f"-Grankdir={rankdir}")
            for ends in (("a", "wider"), ("wider", "c")):
                first, last = drawing.route(*ends)
                self.assertLess(distance(first, [[drawing.at(name) for name in ends]]), 0.1)
                self.assertLess(distance(last, [[drawing.at(name) for name in ends]]), 0.1)

    def test_parallel_edges_are_evenly_spaced(self):
        drawing = Drawing("digraph { node [shape=box width=2]; a -> b [id=1]; a -> b [id=2]; a -> b [id=3] }")
        offsets = sorted((line[0] - drawing.at("a")).real for line in drawing.routes.values())
        self.assertEqual([round(x) for x in offsets], [-36, 0, 36])

    def test_a_fan_is_symmetric(self):
        drawing = Drawing("digraph { node [shape=box]; a -> {b c d e f} }")
        for left, right in ("bf", "ce"):
            for p, q in zip(drawing.route("a", left), drawing.route("a", right), strict=True):
                self.assertLess(abs((p - drawing.at("a")) + (q - drawing.at("a")).conjugate()), 0.6)

    def test_an_organisation_chart_has_one_bus_under_each_parent(self):
        # With an even number of children, the trunk points at the gap between two of them.
        even = [f"digraph {{ rankdir={way}; node [shape=box]; edge [sametail=all arrowhead=none]; boss -> {{{children}}} }}"
                for way in ("TB", "LR") for children in ("a b", "a b c d", "a b c d e f")]
        for source in (example("organisation.gv"), *even):
            drawing = Drawing(source)
            for parent in {edge.ends[0] for edge in drawing.edges}:
                with self.subTest(source=source, parent=parent):
                    lines = [corners(edge.pos) for edge in drawing.edges if edge.ends[0] == parent]
                    self.assertEqual(len({line[0] for line in lines}), 1)
                    self.assertEqual(len({line[1] for line in lines if len(line) > 2}), 1)
                    self.assertLessEqual({len(line) for line in lines}, {2, 4})

    def test_a_hub_with_no_room_for_its_arrowheads_gets_buses(self):
        drawing = Drawing("digraph { node [shape=box]; {" + " ".join(f"n{i}" for i in range(40)) + "} -> hub }")
        tips = {corners(edge.pos)[-1] for edge in drawing.edges}
        self.assertLessEqual(len(tips), 4)

    def test_an_edge_leaves_a_last_row_by_a_side_that_tells_it_from_the_others(self):
        drawing = Drawing('digraph { node [shape=record]; rows [label="{first|<last>last}"]; rows:last -> below }')
        start, bend = drawing.route("rows", "below")[:2]
        self.assertEqual(start.imag, bend.imag)

    def test_a_fan_leaves_by_the_sides_and_arrives_along_the_flow(self):
        drawing = Drawing("digraph { node [shape=box]; nodesep=1; a -> {b c}; {b c} -> d }")
        for head in "bc":
            self.assertEqual([abs((b - a).real) < 0.1 for a, b in segments(drawing.route("a", head))], [False, True])

    def test_nodes_that_face_each_other_are_joined_straight_though_off_centre(self):
        drawing = Drawing("digraph { node [shape=box width=1]; {a b} -> c }")
        self.assertEqual([len(drawing.route(tail, "c")) for tail in "ab"], [2, 2])

    def test_of_two_ways_round_a_node_a_route_takes_that_within_the_frame(self):
        for side in (-1, 1):
            drawing = Drawing(f"""digraph {{ arrowplace_base=nop2; node [shape=box]
              a [pos="0,0"]; b [pos="90,0"]; c [pos="180,0"]; far [pos="90,{90 * side}"]; a -> c }}""")
            self.assertGreater(side * (drawing.route("a", "c")[1] - drawing.at("a")).imag, 18)

    def test_ends_leave_a_crowded_side_for_another(self):
        drawing = Drawing("digraph { 4 -> 5; 0 -> 2; 2 -> 5; 3 -> 4; 0 -> 1; 1 -> {2 3}; 5 -> 6; 2 -> 6; 0 -> 5; 1 -> 6; 0 -> 3 -> 5 }")
        tips = [corners(edge.pos)[end] for edge in drawing.edges for end in (0, -1)]
        self.assertGreater(min(abs(p - q) for p, q in combinations(tips, 2)), 9)

    def test_two_edges_do_not_squeeze_through_one_slit(self):
        source = """digraph { arrowplace_base=nop2; node [shape=box]; a [pos="0,100"]; b [pos="70,100"]; c [pos="0,-100"]; d [pos="70,-100"]
          node [width=4]; left [pos="-113,0"]; right [pos="183,0"]; a -> c; b -> d }"""
        self.assertEqual(report(source, *OURS)["unclear_routes"]["after"], 0)

    def test_a_title_is_crossed_rather_than_gone_round_by_a_detour(self):
        drawing = Drawing('digraph { subgraph cluster { label="a title that is very much wider than the node below it"; b } a:s -> b }')
        self.assertEqual(len(drawing.route("a", "b")), 2)

    def test_an_edge_bends_where_a_straight_one_would_be_all_arrowheads(self):
        drawing = Drawing("digraph { nodesep=0.15; node [shape=box]; {rank=same; a -> b [dir=both]} }")
        self.assertGreater(min(abs(b - a) for a, b in segments(drawing.route("a", "b"))), 12)

    def test_tight_graphs_have_no_shared_run_and_room_for_their_arrowheads(self):
        backward = 0
        for seed in range(8):
            pairs = random.Random(seed).sample(list(combinations(range(14), 2)), 40)
            source = "digraph { ranksep=0.35; node [shape=box]; " + "; ".join("n%d -> n%d" % pair for pair in pairs) + "}"
            self.assertEqual(report(source, *OURS)["unclear_routes"]["after"], 0, seed)
            for line in (corners(edge.pos) for edge in Drawing(source).edges):
                self.assertGreater(abs(line[-1] - line[-2]), 11.9, seed)
                backward += (line[1] - line[0]).imag > 1 or (line[-1] - line[-2]).imag > 1
        self.assertLess(backward, 3)

    def test_labels_of_parallel_edges_get_room_beside_their_own(self):
        names = ["open the valve", "close the valve", "drain the tank"]
        source = "digraph { node [shape=box]; " + "".join(f'a -> b [id="{name}" label="{name}"]; ' for name in names) + "}"
        drawing = Drawing(source, "-Garrowplace_labels=off")
        for name in names:
            away = {key: min(gap(drawing.labels[name], piece) for piece in segments(line)) for key, line in drawing.routes.items()}
            self.assertEqual(min(away, key=away.get), name)
            self.assertTrue(0 < away[name] < 9, away)
        for first, second in combinations(names, 2):
            self.assertGreater(gap(drawing.labels[first], drawing.labels[second]), 0)


class PlantUML(Case):
    SOURCE = """@startuml
skinparam linetype ortho
Keeper "1" --> "0..*" Apiary : runs
Apiary "1" *-- "1..*" Hive : holds
Hive --> Queen : houses
Keeper --> Queen : breeds
Inspection --> Hive : of
Inspection --> Keeper : by
@enduml
"""

    @needs_program("plantuml")
    def test_linetype_ortho_through_the_stand_ins(self):
        self.check("")

    @needs_program("plantuml")
    def test_linetype_ortho_with_all_routes_ours(self):
        self.check("-Garrowplace_route=all")

    def check(self, options):
        env = {"GRAPHVIZ_DOT": str(STAND_INS / "dot"), "ARROWPLACE_OPTIONS": options}
        done = run(["plantuml", "-tsvg", "-pipe"], self.SOURCE, env=env, preexec_fn=lift_memory_cap)
        self.assertEqual(done.returncode, 0, done.stderr)
        classes, links, texts = {}, {}, {}
        for part in ElementTree.fromstring(done.stdout).iter():
            tag, name = part.tag.split("}")[1], part.get("id", "")
            if tag == "rect" and name:
                low = complex(float(part.get("x")), float(part.get("y")))
                classes[name] = rectangle(low, low + complex(float(part.get("width")), float(part.get("height"))))
            elif tag == "path" and name:
                links[tuple(re.findall(r"[A-Z]\w+", name))] = [point(text) for text in re.findall(r"[-\d.]+,[-\d.]+", part.get("d"))]
            elif tag == "text":
                low = complex(float(part.get("x")), float(part.get("y")) - 9)
                texts[part.text] = rectangle(low, low + complex(float(part.get("textLength")), 9))
        wanted = re.findall(r"(?m)^(\w+) .* (\w+) : (\w+)$", self.SOURCE)
        self.assertEqual(links.keys(), {(tail, head) for tail, head, _ in wanted})
        pieces = {link: [piece for piece in segments(line) if piece[0] != piece[1]] for link, line in links.items()}
        for tail, head, text in wanted:
            line, own = links[tail, head], pieces[tail, head]
            self.assertTrue(all(min(abs((b - a).real), abs((b - a).imag)) < 0.11 for a, b in own), line)
            self.assertLess(max(distance(line[0], sides(classes[tail])), distance(line[-1], sides(classes[head]))), 15)
            self.assertFalse(any(crosses(box, own, 1) for box in classes.values()), text)
            away = {link: min(gap(texts[text], piece) for piece in each) for link, each in pieces.items()}
            self.assertEqual(min(away, key=away.get), (tail, head), text)
            self.assertTrue(-2.5 < away[tail, head] < 24, (text, away))


if __name__ == "__main__":
    unittest.main()
