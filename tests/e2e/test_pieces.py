"""The pieces of an edge whose arrowhead has slid, as other tools and later runs read them."""

import itertools
import unittest

from harness import Case, fan, placed, stock
from picture import Picture, centre, crosses, curve, distance, losses, picture, point, segments, stock_picture

KEEP = "-Garrowplace_ends=keep"
CURVED = "t0 -> t1 -> t2 -> t3 [dir=none]"
DIRECTIONS = ("forward", "back", "both")
FILLED = ("", "arrowhead=vee arrowtail=open", 'color="red:blue"', "penwidth=3 arrowsize=2")
HOLLOW = ("arrowhead=empty arrowtail=empty", "fillcolor=transparent", 'color="#00000080"', 'color="0.5 1 1 0.5"')


def pieces(edge):
    return [curve([point(word) for word in piece.split() if word[0] not in "se"]) for piece in edge.pos.split(";")]


def length(line):
    return sum(abs(b - a) for a, b in segments(line))


def slid(edge, direction, at=0.8):
    return fan(f"{edge} dir={direction} arrowplace_at={at}", f"arrowplace_route=keep; {CURVED}", 4)


def to_hub(drawn):
    return [edge for edge in drawn.edges if edge.ends[1] == "hub"]


def plain_edges(text):
    """The ends and the length of each edge in -Tplain, in points."""
    for words in (line.split() for line in text.splitlines() if line.startswith("edge")):
        numbers = [72 * float(word) for word in words[4 : 4 + 2 * int(words[3])]]
        line = curve([complex(x, y) for x, y in zip(numbers[::2], numbers[1::2])])
        yield line[0], line[-1], length(line)


class Written(Case):
    def test_the_first_piece_is_the_whole_edge(self):
        cases = [*itertools.product(FILLED, DIRECTIONS), ("style=dashed", "forward"), ("style=dotted", "back")]
        for (edge, direction), at in zip(cases, itertools.cycle((0.5, 0.9))):
            with self.subTest(edge=edge, direction=direction, at=at):
                source = slid(edge, direction, at)
                old, new = stock_picture(source), picture(source, KEEP)
                shift = new.at("hub") - old.at("hub")
                for was, now in zip(to_hub(old), to_hub(new)):
                    tips = {word[0]: point(word[2:]) for word in was.pos.split() if word[0] in "se"}
                    route, first = pieces(was)[0], pieces(now)[0]
                    self.assertLess(abs(first[0] - shift - tips.get("s", route[0])), 0.1)
                    self.assertLess(abs(first[-1] - shift - tips.get("e", route[-1])), 0.1)
                    self.assertLess(max(distance(p + shift, segments(first)) for p in route), 0.5)

    def test_no_line_shows_in_a_hollow_arrowhead(self):
        for edge, direction in itertools.product(HOLLOW, DIRECTIONS):
            with self.subTest(edge=edge, direction=direction):
                source = slid(edge, direction)
                new = picture(source, KEEP)
                self.assertEqual(losses(stock_picture(source), new), [])
                for drawn in to_hub(new):
                    for glyph in filter(None, (drawn.head, drawn.tail)):
                        self.assertFalse(crosses([centre(glyph) + (p - centre(glyph)) / 2 for p in glyph], drawn.segments))

    def test_the_longest_piece_of_a_real_cut_is_first(self):
        for edge, direction, at in itertools.product((HOLLOW[0], "style=dashed"), DIRECTIONS, (0.2, 0.8)):
            for drawn in to_hub(picture(slid(edge, direction, at), KEEP)):
                lengths = [length(piece) for piece in pieces(drawn)]
                self.assertGreater(len(lengths), 1)
                self.assertAlmostEqual(lengths[0], max(lengths), delta=0.1)

    def test_only_the_last_piece_has_arrowheads(self):
        for edge, direction in itertools.product(("", HOLLOW[0]), DIRECTIONS):
            for drawn in to_hub(picture(slid(edge, direction), KEEP)):
                *earlier, last = ("e," in piece or "s," in piece for piece in drawn.pos.split(";"))
                self.assertEqual((set(earlier), last), ({False}, True))


class ReadBack(Case):
    def test_neato_draws_the_same_and_a_second_run_finds_the_whole_edge(self):
        for edge, direction in itertools.product((*FILLED[::2], *HOLLOW[::2], "style=dashed"), DIRECTIONS):
            with self.subTest(edge=edge, direction=direction):
                source = slid(edge, direction)
                first, stored = picture(source, KEEP), placed(source, KEEP, "-Tdot")
                again = Picture(stock(stored, "-Kneato", "-n2", "-Tjson"))
                self.assertEqual(losses(first, again), [])
                for a, b in zip(first.arrows, again.arrows):
                    self.assertLess(abs(centre(a) - first.at("hub") - centre(b) + again.at("hub")), 0.2)
                # Sent to the far end, the arrowheads need the whole edge to come back along.
                moved = picture(stored.replace("arrowplace_at=0.8", "arrowplace_at=0.3"), "-Garrowplace_base=keep")
                direct = picture(slid(edge, direction, 0.3), KEEP)
                self.assertEqual(losses(direct, moved), [])
                self.assertEqual([len(pieces(e)) for e in moved.edges], [len(pieces(e)) for e in direct.edges])

    def test_each_stored_form_is_one_curve_in_plain_output(self):
        forms = ("0,0 30,0 60,0 100,0;e,60,0 49.5,0 49.7,0 49.8,0 50,0",
                 "0,0 20,0 30,0 50,0;60,0 70,0 80,0 100,0;e,60,0 49.5,0 49.7,0 49.8,0 50,0",
                 "60,0 70,0 80,0 100,0;e,60,0 0,0 20,0 30,0 50,0",
                 "0,0 5,0 10,0 20,0;60,0 70,0 80,0 100,0;s,20,0 e,60,0 30,0 35,0 40,0 50,0")
        for pos in forms:
            with self.subTest(pos):
                source = f"""digraph {{ node [shape=point]; a [pos="-2,0"]; b [pos="102,0"];
                  a -> b [dir={"both" if "s," in pos else "forward"} pos="{pos}"] }}"""
                ((start, end, whole),) = plain_edges(placed(source, "-Garrowplace_base=nop2", "-Tplain"))
                self.assertAlmostEqual(end - start, 100, delta=0.1)
                self.assertAlmostEqual(whole, 100, delta=0.1)


if __name__ == "__main__":
    unittest.main()
