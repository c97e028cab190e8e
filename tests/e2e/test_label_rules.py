"""The finer rules and costs of the label stage. Each test has a small drawing that its rule decides."""

import json
import unittest

from harness import Case, dot
from picture import Picture, box_gap, centre, crosses, figures, holds, segments, sides


class Drawn(Picture):
    """Nodes at given points, joined by straight edges."""

    def __init__(self, body, engine="arrowplace"):
        source = f"graph {{ arrowplace_base=nop2; splines=line; node [shape=point]; {body} }}"
        text = dot(source, f"-K{engine}", "-Tjson").stdout
        super().__init__(text)
        self.leaders = list(figures(op for op in json.loads(text).get("_draw_", []) if op["op"] == "L"))

    def offset(self, text):
        return centre(self.labels[text]) - self.at("a")

    def gap(self, text, node):
        return box_gap(self.labels[text], sides(self.nodes[node]))


def move(body, text):
    return Drawn(body).offset(text) - Drawn(body, "nop2").offset(text)


def line(start, end, names="uv"):
    return f'{names[0]} [pos="{start}"]; {names[1]} [pos="{end}"]; {names[0]} -- {names[1]}; '


def towns(*positions, named=True):
    """The node `a` with its label, among others."""
    others = (f'{name} [pos="{at}"' + f" xlabel=town{name.upper()}" * named + "]; " for name, at in zip("bcdefgh", positions))
    return 'a [pos="0,0" xlabel=text]; ' + "".join(others)


def siblings(left, right):
    return f'a [pos="0,0"]; b [pos="{left},-120"]; c [pos="{right},-120"]; a -- b [label=text]; a -- c [label=more]; '


class EdgeLabels(Case):
    def assertLevel(self, body):
        new = Drawn(body)
        self.assertAlmostEqual(new.offset("text").imag, new.offset("more").imag, delta=0.05)

    def test_a_collision_is_left_along_the_row_where_that_is_not_much_further(self):
        body = siblings(-60, 80) + line("-70,40", "-50,-120")
        self.assertLevel(body)
        self.assertGreater(abs(move(body, "text")), 1)

    def test_a_mild_defect_breaks_no_row(self):
        self.assertLevel(siblings(-120, 60) + line("80,70", "-45,-40"))

    def test_a_label_would_rather_move_sideways(self):
        """Past the box is about 28 points up or down, and across the edge about 35."""
        body = 'a [pos="0,0"]; b [pos="0,300"]; a -- b [label=text lp="16,150" pos="0,0 0,99 0,200 0,300"]; '
        step = move(body + 'c [pos="24,150" shape=box width=0.3 height=0.45 label=""]', "text")
        self.assertGreater(abs(step.real), 1)
        self.assertAlmostEqual(step.imag, 0, delta=0.05)

    def test_a_mild_defect_is_not_exchanged_for_a_graze(self):
        body = 'a [pos="0,0"]; b [pos="-10,-90"]; a -- b [label=text]; ' + line("-40,-35", "70,80")
        new = Drawn(body)
        self.assertTrue(abs(move(body, "text")) < 0.05 or box_gap(new.labels["text"], new.edge("a", "b").segments) > 0.3)

    def test_a_label_that_is_only_clipped_is_not_put_on_its_own_line(self):
        body = 'arrowplace_leaders=none; a [pos="0,40"]; b [pos="0,-40"]; a -- b [label="wide text"]; '
        body += line("-50,60", "-58,-60") + line("-46,60", "-64,-60", "pq") + line("54,60", "54,-60", "rs")
        new = Drawn(body)
        box = new.labels["wide text"]
        self.assertTrue(crosses(box, new.segments, 0.5))
        self.assertFalse(crosses([(corner + centre(box)) / 2 for corner in box], new.segments))

    def test_a_label_is_not_put_in_the_corner_of_a_crossing(self):
        """The line at 190 passes far enough from the nearest clear position to be no rival there."""
        body = 'a [pos="0,0"]; b [pos="400,0"]; a -- b [label=text lp="150,10" pos="0,0 99,0 300,0 400,0"]; '
        body += 'w [pos="130,0" shape=box width=1 label=""]; '
        nearest = Drawn(body).labels["text"]
        x = round((nearest[2] - Drawn(body).at("a")).real + 11)
        new = Drawn(body + line(f"{x},-60", f"{x},60"))
        self.assertGreater(box_gap(new.labels["text"], new.edge("u", "v").segments), 14)

    def test_a_label_goes_no_further_from_a_border_than_it_must(self):
        body = 'a [pos="0,0"]; b [pos="400,0"]; a -- b [label=text]; '
        fence = "".join(f'subgraph cluster_{x} {{ bb="{x},-50,{x + 20},50"; n{x} [pos="{x + 10},40"] }}; ' for x in range(120, 300, 40))
        self.assertAlmostEqual(move(body + fence, "text"), 0, delta=0.05)

    def test_a_label_is_not_put_nearer_to_a_node_than_to_its_short_edge(self):
        new = Drawn('node [shape=box fixedsize=true]; a [pos="0,0" width=2 height=0.5]; b [pos="-75,-30" width=1.1 height=0.5 shape=diamond]; '
                    'c [pos="-100,25" height=0.4]; a -- b [label=owns]')
        gap = box_gap(new.labels["owns"], new.segments)
        self.assertTrue(new.leaders or gap < new.gap("owns", "a") + 3, gap)

    def test_a_label_is_not_put_on_the_line_that_decorates_another(self):
        """That line runs from the x down to its edge, through the nearest clear position."""
        body = 'a [pos="0,0"]; b [pos="300,0"]; a -- b [label=text lp="150,1" pos="0,0 99,0 200,0 300,0"]; '
        body += 'u [pos="0,-40"]; v [pos="300,-40"]; arrowplace_leaders=none; '
        body += 'u -- v [label=x decorate=%s lp="150,34" pos="0,-40 99,-40 200,-40 300,-40"]'
        self.assertLess(abs(Drawn(body % "false").offset("text").real - 150), 3)
        self.assertGreater(abs(Drawn(body % "true").offset("text").real - 150), 10)

    def test_a_label_leaves_a_collision_however_far_it_must_go(self):
        body = 'arrowplace_leaders=none; a [pos="0,0"]; b [pos="0,900"]; a -- b [label=text lp="20,100" pos="0,0 0,300 0,600 0,900"]; '
        new = Drawn(body + line("12,0", "12,700") + line("-12,0", "-12,700", "pq"))
        self.assertGreater(new.offset("text").imag, 690)

    def test_a_label_with_no_room_for_its_padding_takes_what_there_is(self):
        body = 'arrowplace_padding=12; arrowplace_leaders=none; a [pos="0,0"]; b [pos="300,0"]; '
        body += 'a -- b [label=text lp="150,0" pos="0,0 99,0 200,0 300,0"]; '
        new = Drawn(body + line("-99,32", "400,32") + line("-99,-32", "400,-32", "pq"))
        self.assertGreater(box_gap(new.labels["text"], new.edge("a", "b").segments), 6)

    def test_the_label_of_a_stub_looks_all_round_it(self):
        new = Drawn('arrowplace_leaders=none; node [shape=box]; a [pos="0,0"]; b [pos="-30,40"]; c [pos="40,40"]; '
                    'a -- c; a -- b [taillabel=text]')
        self.assertGreater(min(new.gap("text", node) for node in "abc"), 0)

    def test_the_label_of_a_loop_stays_centred(self):
        body = 'a [pos="0,0" shape=box]; a -- a [label=text]; ' + line("40,-5", "15,-20")
        self.assertAlmostEqual(move(body, "text"), 0, delta=0.05)


class NodeLabels(Case):
    def test_a_label_moves_squarely_above_or_below_rather_than_askew(self):
        self.assertAlmostEqual(Drawn(towns() + line("-15,35", "-35,-10")).offset("text").real, 0, delta=0.1)

    def test_a_label_leaves_an_edge_that_it_touches(self):
        new = Drawn(towns() + line("-5,30", "10,-35"))
        self.assertGreater(box_gap(new.labels["text"], new.segments), 1.5)

    def test_a_label_that_made_way_for_nothing_goes_back(self):
        self.assertAlmostEqual(move(towns("10,0", "-5,15", "25,-15", "5,-15"), "townB"), 0, delta=0.05)

    def test_a_label_stays_in_its_cluster(self):
        new = Drawn('subgraph cluster_c { bb="-70,-40,8,40"; %s }; ' % towns() + line("25,25", "5,20") + line("35,35", "-20,0", "wx"))
        self.assertTrue(holds(new.clusters["cluster_c"], new.labels["text"]))

    def test_the_first_side_that_the_user_names_is_worth_a_larger_frame(self):
        new = Drawn('a [pos="0,0" xlabel="a long text" arrowplace_side="e,w"]; b [pos="-200,50"]; c [pos="-200,-50"]')
        self.assertGreater(new.offset("a long text").real, 0)


class Leaders(Case):
    def test_no_label_takes_a_leader_that_has_room_without(self):
        self.assertEqual(len(Drawn(towns("-5,-5", "-15,20", "-5,20", "10,-5") + line("-20,30", "20,-10")).leaders), 1)

    def test_a_leader_goes_a_little_further_to_cross_no_edge(self):
        new = Drawn(towns("8,8", "-2,-12", "8,-12", "-2,3", named=False) + line("0,-25", "5,-20") + line("-30,25", "20,-40", "wx"))
        (leader,) = new.leaders
        self.assertFalse(crosses(leader, new.segments))

    def test_a_leader_goes_a_little_further_to_stay_in_the_frame(self):
        for side in (1, -1):
            body = 'a [pos="0,0" xlabel="a long text" xlp="0,0"]; ' + line(f"{200 * side},-12", f"{200 * side},12")
            body += "".join(f'n{i} [pos="{at}"]; ' for i, at in enumerate(("7,7", "-7,7", "7,-7", "-7,-7")))
            new = Drawn(body)
            self.assertEqual(len(new.leaders), 1)
            self.assertGreater(new.offset("a long text").real * side, 30)

    def test_a_label_takes_a_leader_rather_than_float(self):
        new = Drawn(towns("15,10", "10,10", "5,0", named=False) + line("-40,-10", "25,30") + line("-10,-25", "25,30", "wx"))
        self.assertTrue(new.leaders or new.gap("text", "a") < 12)

    def test_the_leaders_of_a_fan_miss_the_other_points(self):
        new = Drawn(towns("-5,-10", "5,5", "10,0", "5,0", "-5,0", "-5,5", "10,5"))
        self.assertGreater(len(new.leaders), 3)
        for leader in new.leaders:
            others = [node for node in new.nodes.values() if abs(centre(node) - leader[0]) > 4]
            self.assertFalse(any(crosses(node, segments(leader)) for node in others))


if __name__ == "__main__":
    unittest.main()
