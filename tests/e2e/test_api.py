"""Repeated gvLayout and gvFreeLayout from C."""

import re
import unittest

from harness import BUILD, SANITIZED, Case, example, fan, run, stock

RELAYOUT = BUILD / "tests/e2e/relayout"
CLUSTERED = fan("headlabel=h", "subgraph cluster_a { label=A; t0 t1 } t0 [xlabel=x]")
EXTENDED = stock(CLUSTERED, "-Tdot").rstrip()[:-1] + "hub -> new }"
SOURCES = [CLUSTERED, EXTENDED, example("timeline.gv"), example("purchases.gv")]


def drawings(source, *engines):
    done = run([RELAYOUT, *engines], source)
    assert done.returncode == 0, done.stderr
    return [re.sub(r'id="page[\d,]+_', 'id="', svg) for svg in done.stdout.split("<?xml")[1:]]


def valgrind(source, *engines):
    command = ["valgrind", "--leak-check=full", "--num-callers=30", "--keep-debuginfo=yes"]
    return run([*command, RELAYOUT, *engines], source).stderr


def bytes_lost(log):
    return sum(int(n.replace(",", "")) for n in re.findall(r"(?:definitely|indirectly) lost: ([\d,]+)", log))


class Relayout(Case):
    def test_each_layout_is_the_same_and_leaves_no_trace(self):
        for source in SOURCES:
            first, second, after = drawings(source, "arrowplace", "arrowplace", "dot")
            self.assertEqual(first, second)
            self.assertEqual(after, drawings(source, "dot")[0])
            self.assertNotEqual(first, after)

    @unittest.skipIf(SANITIZED, "Valgrind cannot run sanitized code")
    def test_no_invalid_access_and_no_leak_of_ours(self):
        symbols = run(["nm", BUILD / "plugin/.libs/libgvplugin_arrowplace.so"]).stdout
        ours = set(re.findall(r" [tT] (\w+)", symbols)) | {"ap_new"}
        self.assertIn("ap_list_grow", ours)
        for source in SOURCES:
            log = valgrind(source, "arrowplace", "arrowplace")
            self.assertIn("HEAP SUMMARY", log)
            errors = [error for error in re.split(r"==\d+== \n", log) if "dl-load.c" not in error]  # the loader's
            self.assertNotRegex("".join(errors), r"Invalid (read|write|free)|uninitialised")
            # Graphviz has leaks of its own, so the function that called the allocator decides.
            callers = re.findall(r"definitely lost in .*\n.*\n.*by 0x\w+: (\w+)", log)
            self.assertEqual(set(callers) & ours, set())

    @unittest.skipIf(SANITIZED, "Valgrind cannot run sanitized code")
    def test_more_layouts_leak_no_more_than_with_dot(self):
        def growth(engine):
            return bytes_lost(valgrind(CLUSTERED, *[engine] * 4)) - bytes_lost(valgrind(CLUSTERED, engine))

        self.assertLessEqual(growth("arrowplace"), growth("dot"))


if __name__ == "__main__":
    unittest.main()
