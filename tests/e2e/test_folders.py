"""The folders of lib/ depend on each other one way only, in the order of docs/architecture.md."""

import re
import unittest
from graphlib import CycleError, TopologicalSorter

from harness import ROOT, Case

LIB = ROOT / "lib"


def includes():
    """Each file of the library with each header of ours that it includes."""
    return [(path.relative_to(LIB), (LIB / name).relative_to(LIB)) for path in sorted(LIB.rglob("*.[ch]"))
            for name in re.findall(r'^#include "(.+/.+)"', path.read_text(), re.M)]


def circle(pairs):
    sorter = TopologicalSorter()
    for user, used in pairs:
        sorter.add(user, *[used] * (used != user))
    try:
        sorter.prepare()
    except CycleError as error:
        return error.args[1]
    return None


class Folders(Case):
    def test_a_circle_is_found(self):
        self.assertEqual(set(circle([("a", "b"), ("b", "c"), ("c", "a"), ("d", "a")])), {"a", "b", "c"})

    def test_each_folder_uses_only_those_listed_before_it(self):
        rows = re.findall(r"^\| (`lib/.*?) \|", (ROOT / "docs/architecture.md").read_text(), re.M)
        order = [name for row in rows for name in re.findall(r"`(?:lib/)?(\w+)/`", row)]
        self.assertEqual(sorted(order), sorted(path.name for path in LIB.iterdir() if any(path.glob("*.c"))))
        upward = [f"{user} includes {used}" for user, used in includes()
                  if len(user.parts) > 1 and order.index(used.parts[0]) > order.index(user.parts[0])]
        self.assertEqual(upward, [])

    def test_no_files_call_each_other(self):
        """A header and its source count as one."""
        self.assertIsNone(circle((user.with_suffix(""), used.with_suffix("")) for user, used in includes()))

    def test_no_folder_uses_its_sibling_in_return(self):
        self.assertIsNone(circle((user.parent, used.parent) for user, used in includes() if len(user.parts) == len(used.parts)))

    def test_the_library_includes_nothing_from_outside(self):
        self.assertGreater(len(includes()), 100)
        self.assertEqual([f"{user} includes {used}" for user, used in includes() if not (LIB / used).exists()], [])


if __name__ == "__main__":
    unittest.main()
