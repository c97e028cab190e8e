"""A label moves only for a defect, and into none. Each rule has a drawing that fails without it."""

import json
import random
import unittest
from itertools import combinations

from harness import COMMAND, Case, dot, label_hits, placed, report, run, stock
from picture import Picture, box_gap, centre, crosses, figures, holds, picture, rectangle, segments, sides, stock_picture

WORDS = "yes no retry done timeout open close error ok pending accepted verification".split()


def ordinary(seed):
    """A small tree, flowchart, state machine or clustered graph. Each edge's label is its own."""
    chance = random.Random(seed)
    kind, count = ("tree", "flowchart", "states", "clusters")[seed % 4], chance.randint(4, 9)
    pairs = [(chance.randrange(max(0, i - 3), i), i) for i in range(1, count)]
    if kind != "tree":
        pairs += [(chance.randrange(count), chance.randrange(count)) for _ in range(count // 2 + 1)]
    pairs = [(a, b) for a, b in dict.fromkeys(pairs) if a != b or kind == "states"]
    lines = [f"rankdir={chance.choice(['TB', 'TB', 'LR'])}", "node [shape=box]"]
    if kind == "clusters":
        lines += [f"subgraph cluster_{i} {{ label=Part{i}; n{i}; n{i + 1} }}" for i in range(1, count - 1, 3)]
    lines += [f'n{a} -> n{b} [label="{chance.choice(WORDS)}{i}"]' for i, (a, b) in enumerate(pairs)]
    texts = {line.split('"')[1]: (f"n{a}", f"n{b}") for line, (a, b) in zip(lines[-len(pairs):], pairs)}
    return "digraph { %s }" % "; ".join(lines), texts


def grown(box, by):
    return rectangle(box[0] - complex(by, by), box[2] + complex(by, by))


def with_descenders(box):
    return rectangle(box[0] - 2.8j, box[2] + 0.7j)


def stacked(a, b, gap):
    across = min(a[2].real, b[2].real) - max(a[0].real, b[0].real)
    down = min(a[2].imag, b[2].imag) - max(a[0].imag, b[0].imag)
    return min(across, down) > -gap and (down > 7 or across > 0.35 * min((a[2] - a[0]).real, (b[2] - b[0]).real))


def defects(drawn, text, ends, slack):
    """What is wrong with a label. A positive slack takes the doubtful cases in, and a negative leaves them out."""
    label, own = with_descenders(drawn.labels[text]), drawn.edge(*ends)
    others = [piece for edge in drawn.edges if edge is not own for piece in edge.segments]
    found = {("near", name) for name, node in drawn.nodes.items() if box_gap(label, sides(node)) < (1 if name in ends else 5) + slack}
    found |= {("stacked", name) for name, other in drawn.labels.items()
              if name != text and name not in drawn.nodes and stacked(label, with_descenders(other), 5 + slack)}
    found |= {("border", name) for name, cluster in drawn.clusters.items() if crosses(grown(label, slack - 1), sides(cluster))}
    if crosses(grown(label, slack - 2.5), own.segments) or any(crosses(grown(label, slack - 0.5), sides(a)) for a in drawn.arrows):
        found.add("struck")
    near = box_gap(label, own.segments)
    if near > 24 - slack or (slack > 0 and box_gap(label, others) < near + 1 + slack) or crosses(grown(label, -1), others):
        found.add("unclear")
    return found


def leaders(text):
    return list(figures(op for op in json.loads(text).get("_draw_", []) if op["op"] == "L"))


def lines(*ends):
    """Straight edges between points, each given as "x,y x,y" and perhaps attributes."""
    found = [f'p{i} [pos="{a}"]; q{i} [pos="{b}"]; p{i} -- q{i} [{" ".join(more)}]'
             for i, (a, b, *more) in enumerate(end.split(" ", 2) for end in ends)]
    return "; ".join(found)


def fixed(body):
    return f"graph {{ arrowplace_base=nop2; splines=line; node [shape=point]; {body} }}"


class OrdinaryGraphs(Case):
    def test_no_label_is_harmed(self):
        moved = 0
        for seed in range(60):
            source, texts = ordinary(seed)
            flags = ("-Garrowplace_arrows=off", "-Garrowplace_route=keep")
            old, new = stock_picture(source), picture(source, *flags)
            shift = new.at("n0") - old.at("n0")
            steps = {text: centre(new.labels[text]) - centre(old.labels[text]) - shift for text in texts}
            had = {text: defects(old, text, ends, 1) for text, ends in texts.items()}
            for text in (text for text in texts if abs(steps[text]) > 0.5):
                moved += 1
                with self.subTest(seed=seed, text=text):
                    was = [p + shift for p in old.labels[text]]
                    wanted = any(had[other] and other != text and box_gap(grown(was, 4), sides(new.labels[other])) < 6 for other in texts)
                    self.assertTrue(had[text] or wanted, "it had no defect")
                    self.assertLessEqual(defects(new, text, texts[text], -0.5) - {"unclear"}, had[text])
            for a, b in combinations(texts, 2):
                level = abs(centre(old.labels[a]).imag - centre(old.labels[b]).imag) < 0.1
                if level and texts[a][0] == texts[b][0] and not had[a] and not had[b]:
                    self.assertAlmostEqual(steps[a].imag, steps[b].imag, delta=0.1, msg=(seed, a, b))
        self.assertGreater(moved, 10)


class Rules(Case):
    def assertUntouched(self, source):
        self.assertEqual(placed(source, "-Tsvg"), stock(source, "-Tsvg"))

    def test_a_graze_is_no_defect(self):
        self.assertUntouched("digraph { q -> left [label=T]; q -> right [label=F]; left -> q [label=again] }")
        template = fixed(lines('0,0 0,200 label=grazed lp="%f,100" pos="0,0 0,60 0,140 0,200"'))
        box = stock_picture(template % 0, "-Knop2").labels["grazed"]
        source = template % ((box[1] - box[0]).real / 2 - 1.5)
        old = stock_picture(source, "-Knop2")
        self.assertTrue(crosses(old.labels["grazed"], old.segments, 1))
        self.assertEqual(placed(source, "-Tsvg"), stock(source, "-Tsvg", "-Knop2"))
        self.assertEqual(run([COMMAND, "--check=all"], source).returncode, 0)

    def test_a_wide_pen_may_cover_the_blanks_that_indent_its_label(self):
        source = 'digraph { ranksep=1.5; a -> b [penwidth=12 label="%s"] }'
        self.assertUntouched(source % "  wide")
        self.assertEqual(report(source % "wide")["labels"]["moved"], 1)

    def test_a_defect_elsewhere_moves_nothing_here(self):
        source = fixed(lines("0,0 200,0 label=struck", "95,-60 95,60", "400,0 420,100 label=fine"))
        old, new = stock_picture(source, "-Knop2"), picture(source)
        self.assertEqual(report(source)["labels"]["moved"], 1)
        self.assertAlmostEqual(centre(new.labels["fine"]) - new.at("p0"), centre(old.labels["fine"]) - old.at("p0"), delta=0.05)

    def test_a_struck_label_goes_the_least_way_along_its_baseline(self):
        for x, side in ((12, 1), (-12, -1)):
            source = fixed(lines(f'0,0 0,200 label=struck lp="{x},150" pos="0,0 0,60 0,140 0,200"'))
            new = picture(source)
            self.assertAlmostEqual((centre(new.labels["struck"]) - new.at("p0")).imag, 150, delta=2.5)
            self.assertGreater(side * (centre(new.labels["struck"]) - new.at("p0")).real, 0)
            self.assertAlmostEqual(box_gap(new.labels["struck"], new.segments), 2.5, delta=0.6)

    def test_labels_that_stock_stacks_are_parted(self):
        source = fixed('a [pos="0,0" xlabel=upper]; b [pos="0,-17" xlabel=lower]')
        self.assertEqual(report(source)["stacked"], {"before": 1, "after": 0})
        new = picture(source)
        self.assertFalse(stacked(with_descenders(new.labels["upper"]), with_descenders(new.labels["lower"]), 4.9))

    def test_a_mild_defect_does_not_take_a_label_to_the_other_side_of_its_edge(self):
        source = fixed(lines("0,0 300,0 label=lower", "0,17 300,17 label=upper"))
        old, new = stock_picture(source, "-Knop2"), picture(source)
        self.assertGreater(report(source)["stacked"]["before"], 0)
        for text in ("lower", "upper"):
            self.assertLessEqual(abs((new.labels[text][0] - new.at("p0")) - (old.labels[text][0] - old.at("p0"))), 8)

    def test_a_title_that_cannot_come_clear_stays(self):
        source = """digraph { node [shape=box]; u; v; w; subgraph cluster_c { label="Stock in the north depot"; a; b; c; d }
          u -> a; v -> b; w -> d; v -> c }"""
        flags = ("-Garrowplace_route=keep", "-Garrowplace_arrows=off")
        self.assertGreater(label_hits(report(source, *flags)["after"]), 0)
        self.assertEqual(placed(source, "-Tsvg", *flags), stock(source, "-Tsvg"))

    def test_the_frame_does_not_grow_for_a_readable_label(self):
        source = 'digraph { Shut -> Open [label="HANDLE_TURNED"]; Open -> Shut [label="SPRING_RETURNS"] }'
        self.assertEqual(picture(source).frame, stock_picture(source).frame)

    def test_the_frame_closes_behind_a_stranded_label(self):
        source = "digraph { splines=ortho; arrowplace_route=keep; node [shape=box]; a -> b [label=there]; a -> b [label=once]; a -> b [label=again]; b -> a [label=back] }"
        old, new = (Picture(dot(source, "-Tjson", *flags).stdout) for flags in ([], ["-Karrowplace"]))
        self.assertLess(new.frame[2].real, old.frame[2].real - 8)
        self.assertTrue(all(holds(new.frame, label, 0.5) for label in new.labels.values()))

    def test_the_title_of_the_graph_stays_while_the_frame_changes_a_little(self):
        source = fixed('label=Heading; a [pos="0,0" xlabel=outward %s]; b [pos="-600,0"]; c [pos="0,60"]; d [pos="0,-60"]')
        old, new = picture(source % ""), picture(source % "arrowplace_side=e")
        self.assertGreater(new.frame[2].real, old.frame[2].real + 30)
        self.assertAlmostEqual(new.labels["Heading"][0] - new.at("a"), old.labels["Heading"][0] - old.at("a"), delta=0.05)

    def test_a_label_is_not_moved_against_a_node(self):
        """The nearest clear position would be just under the stranger."""
        source = fixed(lines('0,0 300,0 label=struck lp="150,3" pos="0,0 99,0 200,0 300,0"') + '; s [pos="150,37" shape=box width=1.5]')
        new = picture(source)
        self.assertGreater(box_gap(with_descenders(new.labels["struck"]), sides(new.nodes["s"])), 5)
        self.assertEqual(label_hits(report(source)["after"]), 0)

    def test_a_label_is_not_moved_onto_a_border_or_over_it(self):
        edge = lines('0,0 300,0 label=struck lp="150,3" pos="0,0 99,0 200,0 300,0"')
        for top in (10, 1.5):
            new = picture(fixed(f'subgraph cluster_c {{ bb="-20,-60,320,{top}"; {edge} }}'))
            self.assertTrue(holds(new.clusters["cluster_c"], new.labels["struck"]), top)

    def test_a_label_leaves_a_border(self):
        source = fixed('subgraph cluster_c { bb="-20,-40,90,40"; a [pos="0,0" xlabel=straddling] }')
        self.assertEqual(report(source)["on_borders"], {"before": 1, "after": 0})

    def test_a_moving_label_prefers_the_side_with_no_rival(self):
        source = fixed(lines('0,0 300,0 label=struck lp="150,0.3" pos="0,0 99,0 200,0 300,0"', "0,20.5 300,20.5"))
        new = picture(source)
        self.assertLess(centre(new.labels["struck"]).imag, new.at("p0").imag)

    def test_a_moving_label_prefers_the_side_in_the_frame(self):
        source = fixed(lines('0,0 0,300 label="struck out" lp="-0.5,150" pos="0,0 0,99 0,200 0,300"', "200,0 200,300"))
        new = picture(source)
        self.assertGreater(centre(new.labels["struck out"]).real, new.at("p0").real)

    def test_a_clump_fans_out_on_leaders_that_do_not_cross(self):
        for seed in range(4):
            chance = random.Random(seed)
            points = [f'n{i} [pos="{chance.gauss(0, 14):.0f},{chance.gauss(0, 14):.0f}" xlabel="town {i}"]' for i in range(20)]
            source = fixed("node [fontsize=9]; " + "; ".join(points))
            text, result = placed(source, "-Tjson"), report(source)
            self.assertEqual((label_hits(result["after"]), result["misread"]["after"], result["stacked"]["after"]), (0, 0, 0))
            new, found = Picture(text), leaders(text)
            self.assertGreater(len(found), 10)
            self.assertFalse(any(crosses(a, segments(b)) for a, b in combinations(found, 2)))
            self.assertFalse(any(crosses(label, segments(line)) for line in found for label in new.labels.values()))
            stored = placed(source, "-Tdot").replace("arrowplace_base=nop2", "arrowplace_base=keep")
            again = report(stored)
            self.assertEqual((again["labels"]["moved"], again["leaders_added"]), (0, len(found)))

    def test_labels_with_mild_defects_take_leaders_to_free_a_crowded_map(self):
        """Without that, these six maps keep over 50 collisions."""
        left = 0
        for seed in (2, 6, 8, 10, 20, 21):
            chance = random.Random(seed)
            points = [f'n{i} [pos="{chance.gauss(0, 90):.0f},{chance.gauss(0, 60):.0f}" xlabel="town {i}"]' for i in range(70)]
            left += label_hits(report(fixed("node [fontsize=9 width=0.05]; " + "; ".join(points)))["after"])
        self.assertLess(left, 30)

    def test_equal_labels_on_one_bus_stay_one(self):
        source = """digraph { splines=ortho; rankdir=LR; node [shape=record]; edge [headlabel="1"]
          owner [label="<id> id|name"]; {a b c} -> owner:id:w }"""
        drawn = json.loads(placed(source, "-Tjson"))
        self.assertEqual(len({edge["head_lp"] for edge in drawn["edges"]}), 1)
        self.assertEqual(label_hits(report(source)["after"]), 0)


if __name__ == "__main__":
    unittest.main()
