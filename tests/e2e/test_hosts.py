"""The plugin inside a long-lived program that lays out, renders, edits and frees, beside dot in the same program.

SEEDS=first,count in the environment tries other sequences.
"""

import os
import random
import re
import unittest

from harness import BUILD, SANITIZED, Case, fan, placed, run
from picture import Picture
from programs import needs_program

HOST = BUILD / "tests/e2e/host"
FIRST, COUNT = map(int, os.environ.get("SEEDS", "0,60").split(","))
CHAIN = "digraph { a -> b -> c }"
LAYOUT, FREE = ("layout", "arrowplace"), ("free",)
VALGRIND = ["valgrind", "--leak-check=full", "--num-callers=30", "--keep-debuginfo=yes"]

NODES = ["hub", *(f"t{i}" for i in range(7))]
BUSY = fan("headlabel=h label=e", "subgraph cluster_a { label=A; style=filled; t0 t1 } t0 [xlabel=first] t1 [xlabel=second]")
SETTINGS = {
    "rankdir": ["LR", "TB"],
    "splines": ["true", "line", "polyline", "ortho"],
    "label": ["Title", ""],
    "arrowplace_ends": ["keep", "spread"],
    "arrowplace_relax": ["true", "0.8", "0"],
    "arrowplace_leaders": ["top", "auto"],
    "arrowplace_route": ["all", "auto"],
    "arrowplace_base": ["auto", "dot", "keep"],
}
FORMATS = ["svg", "dot", "xdot", "json", "plain", "plain-ext", "cmapx", "arrowplace_json"]


def sequence(seed, earlier_file, rounds=5):
    """Steps that stock dot can take too. Each round ends with the graph as -Tplain sees it."""
    rng = random.Random(seed)
    nodes, edges, steps = list(NODES), [(name, "hub") for name in NODES[1:]], []
    settings = {**SETTINGS, "arrowplace_from": [str(earlier_file), ""]}

    def disconnect():
        if edges:
            steps.append(("disconnect", *edges.pop(rng.randrange(len(edges)))))

    for turn in range(rounds):
        name = rng.choice(list(settings))
        steps.append(("graph", name, rng.choice(settings[name])))
        edit = rng.choice(["connect", "grow", "label", "remove", "disconnect"])
        if edit in ("connect", "grow"):
            nodes += [f"new{turn}"] * (edit == "grow")
            edges.append((nodes[-1], rng.choice(nodes[:-1])))
            steps.append(("connect", *edges[-1]))
        elif edit == "label":
            steps.append(("node", rng.choice(nodes), "xlabel", f"remark {turn}"))
        elif edit == "remove":
            gone = nodes.pop(rng.randrange(1, len(nodes)))
            edges = [edge for edge in edges if gone not in edge]
            steps.append(("remove", gone))
        else:
            disconnect()
        steps.append(LAYOUT)
        steps += [("render", form) for form in rng.sample(FORMATS, rng.randrange(3))]
        if rng.random() < 0.4:
            disconnect()
        steps += [("render", "plain"), FREE]
    return steps + [("close",)]


def with_dot(steps):
    """Graphviz's own orthogonal router leaks and may crash, and has no part in ours."""
    swaps = {LAYOUT: ("layout", "dot"), ("graph", "splines", "ortho"): ("graph", "splines", "polyline")}
    return [swaps.get(step, step) for step in steps]


def contents(output):
    """The nodes and edges of a drawing in the plain format, or None for another format."""
    if not output.startswith("graph "):
        return None
    rows = [line.split() for line in output.splitlines()]
    return sorted(row[: 2 + (row[0] == "edge")] for row in rows if row[0] in ("node", "edge"))


def reports(log):
    return re.split(r"==\d+== \n", log)


def invalid_accesses(log):
    """Each kind of error with the function that made it. The dynamic loader has some of its own."""
    pattern = r"== (Invalid \w+|.*uninitialised).*\n.*at 0x\w+: (\S+)"
    return {found for each in reports(log) if "dl-load.c" not in each for found in re.findall(pattern, each)}


class HostCase(Case):
    def start(self, source, steps, under=(), **options):
        path = self.folder() / "graph.gv"
        path.write_text(source)
        done = run([*under, HOST, path], "".join("\t".join(step) + "\n" for step in steps), **options)
        self.assertEqual(done.returncode, 0, done.stderr[-3000:])
        return done

    def outputs(self, source, *steps, **options):
        return self.start(source, steps, **options).stdout.split("\f")[:-1]

    def stored(self, source):
        path = self.folder() / "earlier.gv"
        path.write_text(placed(source, "-Tdot"))
        return path


class SecondLayout(HostCase):
    def after(self, source, form, *edits):
        """The drawing from a second layout, after the first was rendered in this format."""
        return Picture(self.outputs(source, LAYOUT, ("render", form), *edits, LAYOUT, ("render", "json"), FREE)[-1])

    def assertRunsAcross(self, picture):
        self.assertGreater(picture.at("c").real - picture.at("a").real, 100)
        self.assertAlmostEqual(picture.at("c").imag, picture.at("a").imag)

    def test_what_a_renderer_wrote_does_not_freeze_it(self):
        for form in ("dot", "xdot", "json", "svg"):
            with self.subTest(form):
                self.assertRunsAcross(self.after(CHAIN, form, FREE, ("graph", "rankdir", "LR")))

    def test_nor_does_it_freeze_a_third(self):
        self.assertRunsAcross(self.after(CHAIN, "dot", FREE, LAYOUT, FREE, ("graph", "rankdir", "LR")))

    def test_the_program_can_still_read_what_was_written(self):
        frame = self.outputs(CHAIN, LAYOUT, ("render", "dot"), FREE, ("print", "bb"))[-1]
        self.assertEqual(frame, "0,0,54,180")

    def test_a_layout_that_came_with_the_graph_stays(self):
        picture = self.after(placed(CHAIN, "-Tdot"), "dot", FREE, ("graph", "rankdir", "LR"))
        self.assertEqual([picture.at(name) for name in "abc"], [27 + 162j, 27 + 90j, 27 + 18j])

    def test_keep_takes_the_rendered_positions(self):
        picture = self.after(CHAIN, "dot", FREE, ("graph", "rankdir", "LR"), ("graph", "arrowplace_base", "keep"))
        self.assertEqual([picture.at(name) for name in "abc"], [27 + 162j, 27 + 90j, 27 + 18j])

    def test_an_earlier_file_beats_rendered_positions_but_not_the_programs_own(self):
        earlier = ("graph", "arrowplace_from", str(self.stored(CHAIN)))
        grown = ("node", "b", "height", "3")
        picture = self.after(CHAIN, "dot", ("connect", "a", "c"), ("disconnect", "a", "c"), FREE, earlier, grown)
        self.assertGreater(picture.at("a").imag - picture.at("c").imag, 3 * 72)
        steps = [LAYOUT, ("render", "dot"), FREE, ("connect", "c", "d"), LAYOUT, ("render", "dot")]
        steps += [("node", "d", "pos", "300,20"), FREE, earlier, LAYOUT, ("render", "json"), FREE]
        picture = Picture(self.outputs(CHAIN, *steps)[-1])
        self.assertEqual(picture.at("d"), 300 + 20j)


class EditsAfterLayout(HostCase):
    def test_a_deleted_edge_is_left_out(self):
        source = "digraph { edge [arrowplace_at=0.5]; a -> b -> c }"
        steps = [LAYOUT, ("disconnect", "a", "b"), ("render", "plain"), ("render", "arrowplace_json"), FREE]
        env = {"MALLOC_PERTURB_": "165"}  # glibc then spoils freed memory
        ours = self.outputs(source, *steps, env=env)[0]
        self.assertEqual(ours, self.outputs(source, *with_dot(steps))[0])
        self.assertEqual([row for row in contents(ours) if row[0] == "edge"], [["edge", "b", "c"]])


class Messages(HostCase):
    def last_error(self, source):
        return self.outputs(source, ("silence",), LAYOUT, ("lasterr",), FREE)[0]

    def test_a_sound_graph_leaves_nothing_in_the_log(self):
        self.assertEqual(self.last_error("graph { arrowplace_base=neato; arrowplace_relax=true; splines=true; a -- b }"), "")
        self.assertEqual(self.last_error(f'digraph {{ arrowplace_from="{self.stored(CHAIN)}"; a -> b }}'), "")

    def test_a_warning_reaches_the_log(self):
        self.assertIn('arrowplace_margin="wide" is ignored', self.last_error("digraph { arrowplace_margin=wide; a }"))

    def test_a_long_token_in_a_damaged_file_is_harmless(self):
        damaged = self.folder() / "damaged.gv"
        damaged.write_text("digraph { a } " + "x" * 9000)
        self.assertIn("arrowplace_from", self.last_error(f'digraph other {{ arrowplace_from="{damaged}"; a }}'))


class Sequences(HostCase):
    def test_every_round_draws_what_dot_draws(self):
        earlier = self.stored(BUSY)
        for seed in range(FIRST, FIRST + COUNT // 3):
            with self.subTest(seed=seed):
                steps = sequence(seed, earlier)
                ours, theirs = (self.outputs(BUSY, *each, env={"MALLOC_PERTURB_": "165"}) for each in (steps, with_dot(steps)))
                self.assertEqual(list(map(contents, ours)), list(map(contents, theirs)))

    @needs_program("valgrind")
    @unittest.skipIf(SANITIZED, "Valgrind cannot run sanitized code")
    def test_no_invalid_access_and_no_leak_that_dot_lacks(self):
        symbols = run(["nm", BUILD / "plugin/.libs/libgvplugin_arrowplace.so"]).stdout
        ours = set(re.findall(r" [tT] (\w+)", symbols)) | {"ap_new"}
        self.assertIn("ap_list_grow", ours)
        earlier = self.stored(BUSY)
        steps = [step for seed in range(FIRST, FIRST + COUNT // 6) for step in sequence(seed, earlier)]
        log, stock_log = (self.start(BUSY, each, VALGRIND).stderr for each in (steps, with_dot(steps)))
        self.assertIn("HEAP SUMMARY", log)
        self.assertEqual(invalid_accesses(log) - invalid_accesses(stock_log), set())
        # cgraph frees no route or label of an edge that is deleted while it has a layout, whoever made them.
        leaks = [each for each in reports(log) if "definitely lost in" in each and "new_splines" not in each]
        callers = {caller for each in leaks for caller in re.findall(r"definitely lost in .*\n.*\n.*by 0x\w+: (\w+)", each)}
        self.assertEqual(callers & ours, set())


if __name__ == "__main__":
    unittest.main()
