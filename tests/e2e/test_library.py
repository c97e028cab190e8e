"""The example of the opaque drawing, built against the shared library as a user would build it."""

import unittest
from xml.etree import ElementTree

from harness import BUILD, EXAMPLES, ROOT, SANITIZED, Case, run
from picture import crosses, distance, point, segments, sides


class Example(Case):
    def test_keys_leave_their_rows_and_go_round_the_table_between(self):
        program, libraries = self.folder() / "draw", BUILD / "lib" / ".libs"
        flags = ["-fsanitize=address,undefined"] * SANITIZED + [f"-I{ROOT / 'lib'}", f"-L{libraries}", "-larrowplace"]
        built = run(["cc", "-std=c99", "-Wall", "-Wextra", "-Wconversion", "-Werror", EXAMPLES / "library/draw.c", "-o", program, *flags])
        self.assertEqual(built.returncode, 0, built.stderr)
        done = run([program], env={"LD_LIBRARY_PATH": str(libraries)})
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        svg = ElementTree.fromstring(done.stdout)
        shapes, lines = ([[point(p) for p in each.get("points").split()] for each in svg.findall(f"{{*}}{tag}")] for tag in ("polygon", "polyline"))
        (_, stock, users), (item, buyer) = shapes[:3], lines
        self.assertTrue(-24 <= item[0].imag < 0 < buyer[0].imag <= 24, (item, buyer))
        self.assertLess(max(distance(item[-1], sides(stock)), distance(buyer[-1], sides(users))), 1)
        self.assertFalse(crosses(stock, segments(buyer)))
        self.assertEqual({min(abs((b - a).real), abs((b - a).imag)) for a, b in segments(item) + segments(buyer)}, {0})
        labels = {each.text: complex(float(each.get("x")), float(each.get("y"))) for each in svg.findall("{*}text")}
        for name, own in (("item", item), ("buyer", buyer)):
            self.assertLess(distance(labels[name], segments(own)), 25)


if __name__ == "__main__":
    unittest.main()
