"""An unchanged source gives the same picture: from --layouts, from arrowplace_from, and from -Tdot output."""

import fcntl
import json
import os
import re
import shutil
import unittest

from harness import COMMAND, ROOT, Case, example, fan, placed, run
from random_graphs import random_graph

FIRST, COUNT = map(int, os.environ.get("SEEDS", "0,40").split(","))
OTHER_COMMAND = os.environ.get("OTHER_COMMAND")  # built against another version of Graphviz
RELEASED = ROOT / "tests" / "released"
FORMATS = ("-Tsvg", "-Tplain", "-Txdot", "-Tcmapx")
# Stages that move much, and so would be the first to disagree with themselves.
SETTINGS = ([], [], ["-Garrowplace_readable=true"], ["-Garrowplace_relax=0.5"], ["-Garrowplace_route=all", "-Garrowplace_crossings=hop"])
TABLE = '<<table border="0" cellborder="1"><tr><td>head</td></tr><tr><td port="p">cell</td></tr></table>>'
AWKWARD = (f"digraph {{ t [shape=none label={TABLE}]; a -> t:p [samehead=s]; b -> t:p [samehead=s] }}",
           "digraph { rankdir=RL; { rank=same; a b } a -> b:e }",
           "digraph { concentrate=true; { rank=same; b a } a -> b; a -> b [dir=none tailport=s] }",
           'graph { splines=none; a -- b [label="never shown"] }',
           "digraph { splines=ortho; concentrate=true; a -> b; a -> b [label=second] }",
           "digraph { a [shape=doublecircle]; b [shape=Mrecord]; c [shape=tripleoctagon]; d [shape=point peripheries=3] }",
           fan(graph='subgraph cluster_f { style=filled; t0 t1 t2 hub }', edge='label="a long label"'),
           *map(example, ("valve.gv", "schema.gv")))
DOOR = """digraph door { shut [label=<shut<br/><i>at first</i>>]; box [shape=record label="{left|{up|down}}"]; end [shape=doublecircle]
  shut -> opening [label=pressed]; opening -> opening [label=tick]; opening -> { box end } [label=arrived]; box -> end; shut -> end
  subgraph cluster_c { label=Moving; opening } }"""


def drawing(output):
    """The statements of -Tdot output, which Graphviz puts in another order each time that it reads them. `rects` follows from the rest."""
    text = re.sub(r'\s*rects="[^"]*",?', "", output.replace("\\\n", ""))
    return sorted(" ".join(statement.split()) for statement in re.split(r"(?:;|\{|\})\n", text) if "[" in statement)


def positions(plain):
    return {words[1]: words[2:6] for words in map(str.split, plain.splitlines()) if words[0] == "node"}


class Steady(Case):
    def setUp(self):
        self.top = self.folder()

    def call(self, *arguments, source="", **options):
        return run([COMMAND, "--layouts=layouts", *arguments], source, cwd=self.top, **options)

    def build(self, source, *arguments, name="g.gv", **options):
        (self.top / name).write_text(source)
        return self.call(name, *arguments, **options)

    def stored(self):
        return {str(path.relative_to(self.top / "layouts")): (path.read_text(), path.stat().st_mtime_ns)
                for path in self.top.glob("layouts/**/*") if path.is_file()}


class Rebuilds(Steady):
    def assertSameAgain(self, source, *flags):
        self.top = self.folder()
        first = self.build(source, *FORMATS, *flags)
        stored = self.stored()
        second = self.call("g.gv", "--locked", *FORMATS, *flags)
        if stored:
            self.assertEqual((second.returncode, second.stdout, self.stored()), (0, first.stdout, stored))
        return bool(stored)

    def test_the_second_build_has_the_bytes_of_the_first(self):
        stored = 0
        for seed in range(FIRST, FIRST + COUNT):
            source, engine = random_graph(seed)
            with self.subTest(seed=seed):
                stored += self.assertSameAgain(source, f"-K{engine}", *SETTINGS[seed % len(SETTINGS)], *["-y"] * (seed % 7 == 0))
        self.assertGreater(stored, COUNT * 0.6)

    def test_so_it_has_where_dot_output_says_too_little(self):
        for source in AWKWARD:
            with self.subTest(source=source[:60]):
                self.assertTrue(self.assertSameAgain(source))

    def test_so_it_has_after_an_edit(self):
        for seed in range(FIRST, FIRST + COUNT // 2):
            source, _ = random_graph(seed)
            with self.subTest(seed=seed):
                self.top = self.folder()
                self.build(source)
                edited = self.build(source[:-2] + "n0 -> added [label=new] }", *FORMATS)
                if edited.returncode == 0:
                    self.assertEqual(self.call("g.gv", *FORMATS).stdout, edited.stdout)

    def test_no_stage_runs(self):
        reports = [json.loads(self.build(fan(), "-Tarrowplace_json").stdout) for _ in range(2)]
        self.assertEqual([each["before"] == each["after"] for each in reports], [False, True])
        self.assertEqual((reports[1]["after"], reports[1]["arrows"]["components"]), (reports[0]["after"], 0))

    def test_another_order_of_statements_links_and_numbers_of_nodes_change_nothing(self):
        source = 'digraph {{ {0} [label=one]; {1} [label=two]; {2} [label=three]; {3} }}'.format
        first = self.build(source(1, 2, 3, "1 -> 3; 2 -> 3 [label=x]"), "-Tplain").stdout
        for text in (source(1, 2, 3, "2 -> 3 [label=x]; 1 -> 3 [URL=u]"), source(7, 1, 2, "7 -> 2; 1 -> 2 [label=x]")):
            self.assertEqual(sorted(positions(self.build(text, "-Tplain").stdout).values()), sorted(positions(first).values()))

    def test_a_new_flag_or_size_is_an_edit(self):
        for flag in ("-Gsplines=ortho", "-Nwidth=2", "-Nshape=box", "-Edir=both", "-Garrowplace_route=all"):
            with self.subTest(flag=flag):
                self.top = self.folder()
                routes = [re.findall("edge .*", self.build("digraph { a -> b -> c; a -> c; d -> c }", "-Tplain", *flags).stdout) for flags in ([], [flag])]
                self.assertNotEqual(*routes)

    def test_a_node_that_was_moved_in_the_file_takes_its_edges_along(self):
        self.build("digraph { a -> b }")
        path = self.top / "layouts/g.gv.layout"
        path.write_text(path.read_text().replace('pos="27,18"', 'pos="227,18"'))
        (edge,) = re.findall(r"edge .* (\S+) \S+ solid", self.call("g.gv", "-Tplain").stdout)
        self.assertGreater(float(edge), 2)

    def test_an_edit_leaves_the_lines_of_other_objects_alone(self):
        lines = []
        for source in (example("services.gv"), example("services.gv").rstrip()[:-1] + "apart }"):
            self.build(source)
            lines.append({line for line in self.stored()["g.gv.layout"][0].splitlines() if "pos=" in line})
        self.assertLess(len(lines[0] - lines[1]), len(lines[0]) / 3)


class OtherFonts(Steady):
    def with_font(self, family, scale):
        """Stands in for another machine: Fontconfig gives every text that font, at that scale."""
        path = self.top / f"{scale}.conf"
        path.write_text(f"""<fontconfig><include>{os.environ.get("FONTCONFIG_FILE", "/etc/fonts/fonts.conf")}</include>
          <match target="pattern"><edit name="family" mode="assign" binding="strong"><string>{family}</string></edit></match>
          <match target="font"><edit name="pixelsize"><times><name>pixelsize</name><double>{scale}</double></times></edit></match></fontconfig>""")
        return {"FONTCONFIG_FILE": str(path)}

    def test_positions_hold_and_the_file_is_untouched(self):
        first = self.build(DOOR, "-Tplain", env=self.with_font("DejaVu Sans", 1)).stdout
        stored = self.stored()
        for scale in (0.8, 1.12):
            env = self.with_font("DejaVu Sans", scale)
            self.assertNotEqual(positions(run([COMMAND, "-Tplain"], DOOR, env=env).stdout), positions(first))
            done = self.call("g.gv", "-Tplain", env=env)
            self.assertEqual((done.stdout, done.stderr, self.stored()), (first, "", stored))

    def test_text_that_no_longer_fits_gets_room(self):
        first = positions(self.build(DOOR, "-Tplain", env=self.with_font("DejaVu Sans", 1)).stdout)
        env = self.with_font("DejaVu Sans", 2.5)
        self.assertEqual(self.call("g.gv", "--locked", env=env).returncode, 1)
        grown = self.call("g.gv", "-Tplain", env=env).stdout
        self.assertGreater(float(positions(grown)["opening"][2]), 2 * float(first["opening"][2]))
        self.assertEqual(self.call("g.gv", "-Tplain", "--locked", env=env).stdout, grown)


class OtherVersions(Steady):
    """The suite runs on two versions of Graphviz, so each of these files is read by the other too."""

    def centres(self, output):
        return sorted(re.findall(r'\bpos="([-\d.]+,[-\d.]+)"', output))

    def assertOpensAsStored(self, source, layout):
        self.top = self.folder()
        (self.top / "layouts").mkdir()
        shutil.copyfile(layout, self.top / "layouts/g.gv.layout")
        stored = self.stored()
        done = self.build(source, "-Tdot")
        self.assertEqual((done.returncode, done.stderr, self.stored()), (0, "", stored))
        self.assertSameGeometry(done.stdout, layout.read_text())

    def assertSameGeometry(self, output, stored):
        geometry = lambda text: sorted(re.findall(r'\b(?:pos|bb|x?lp|head_lp|width|height)="?[-\d.,;es ]*\d', text.replace("\\\n", "").replace('"', "")))
        self.assertEqual(geometry(output), geometry(stored))

    def test_layouts_in_formats_3_and_4_are_drawn_as_stored_and_left_alone(self):
        layouts = sorted(RELEASED.glob("stored-[34]/*/*.layout"))
        self.assertEqual(len(layouts), 6)
        for layout in layouts:
            with self.subTest(layout=layout):
                self.assertOpensAsStored((RELEASED / "stored-3" / layout.stem).read_text(), layout)

    def test_dot_output_in_format_3_is_drawn_as_stored_and_takes_an_edit(self):
        for name in ("depot", "wiring"):
            source, path = (RELEASED / f"stored-3/{name}.gv").read_text(), RELEASED / f"stored-3/{name}.stored.gv"
            self.assertSameGeometry(placed(source, "-Tdot", f"-Garrowplace_from={path}"), path.read_text())
            edited = placed(source.rstrip()[:-1] + "apart }", "-Tdot", f"-Garrowplace_from={path}")
            self.assertEqual(len(set(self.centres(edited)) - set(self.centres(path.read_text()))), 1)

    @unittest.skipUnless(OTHER_COMMAND, "OTHER_COMMAND is not set")
    def test_random_graphs_hold_on_the_other_graphviz(self):
        commands = [[COMMAND], ["env", "-u", "GVBINDIR", OTHER_COMMAND]]
        held = 0
        for seed in range(FIRST, FIRST + COUNT):
            self.top = self.folder()
            source, engine = random_graph(seed)
            (self.top / "g.gv").write_text(source)
            outputs, files = [], []
            for command in commands[::1 if seed % 2 else -1]:
                outputs.append(run([*command, "--layouts=layouts", f"-K{engine}", "-Tdot", "g.gv"], cwd=self.top).stdout)
                files.append(self.stored())
            if files[0]:
                held += 1
                with self.subTest(seed=seed):
                    self.assertEqual((self.centres(outputs[1]), files[1]), (self.centres(outputs[0]), files[0]))
        self.assertGreater(held, COUNT * 0.6)


class DotOutput(Case):
    def test_feeding_it_back_changes_nothing(self):
        marked = 0
        for seed in range(FIRST, FIRST + COUNT):
            source, engine = random_graph(seed)
            flags = ["-Tdot", *["-y"] * (seed % 7 == 0)]
            first = run([COMMAND, f"-K{engine}", *flags, *SETTINGS[seed % len(SETTINGS)]], source)
            if engine != "patchwork" and first.returncode == 0 and "_arrowplace_fingerprint" in first.stdout:
                marked += 1
                with self.subTest(seed=seed):
                    self.assertEqual(drawing(run([COMMAND, *flags], first.stdout).stdout), drawing(first.stdout))
        self.assertGreater(marked, COUNT / 3)

    def test_nor_does_it_where_the_output_is_graphvizs_own(self):
        for source in AWKWARD[:2] + AWKWARD[3:]:  # Unmarked, the third has an arrowhead that its source does not explain.
            with self.subTest(source=source[:60]):
                first = placed(source, "-Tdot")
                self.assertEqual(drawing(placed(first, "-Tdot")), drawing(first))
                self.assertEqual(placed(first, "-Tsvg").count("<text"), placed(source, "-Tsvg").count("<text"))

    def test_nor_as_the_earlier_layout(self):
        path = self.folder() / "layout.gv"
        for seed in range(FIRST, FIRST + COUNT // 2):
            source, _ = random_graph(seed)
            path.unlink(missing_ok=True)
            first = run([COMMAND, "-Tdot", f"-Garrowplace_from={path}"], source)
            path.write_text(first.stdout)
            if first.returncode == 0:
                with self.subTest(seed=seed):
                    self.assertEqual(drawing(run([COMMAND, "-Tdot", f"-Garrowplace_from={path}"], source).stdout), drawing(first.stdout))


class Locked(Steady):
    def test_a_missing_or_outdated_layout_fails_and_nothing_is_written(self):
        for flag in ("-Tsvg", "--check", "--compare"):
            self.top = self.folder()
            done = self.build("digraph { a -> b }", "--locked", flag)
            self.assertEqual((done.returncode, done.stderr), (1, "arrowplace: g.gv: --locked: the layout layouts/g.gv.layout is missing\n"))
            self.assertFalse((self.top / "layouts").exists())
            self.call("g.gv")
            stored = self.stored()
            self.assertEqual(self.call("g.gv", "--locked", flag).returncode, 0)
            done = self.build("digraph { a -> b -> c }", "--locked", flag)
            self.assertEqual((done.returncode, "is out of date" in done.stderr, self.stored()), (1, True, stored))
            self.assertEqual("<svg" in done.stdout.replace("\\u003c", "<"), flag != "--check")

    def test_it_needs_a_folder(self):
        done = run([COMMAND, "--locked"], fan())
        self.assertEqual((done.returncode, done.stdout, done.stderr), (1, "", 'arrowplace: "--locked": it needs --layouts=DIR\n'))


class Piped(Steady):
    OLD = "digraph { cart -> {pay ship mail}; pay -> bank; ship -> post }"
    NEW = OLD.replace("{ cart", "{ mail -> post; audit -> {mail pay}; cart")  # dot would reorder the middle rank

    def draw(self, source, *flags):
        done = self.call("-Tplain", *flags, source=source)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def order(self, plain):
        return sorted(("pay", "ship", "mail"), key=lambda name: float(positions(plain)[name][0]))

    def test_a_nameless_graph_is_kept_steady_among_others(self):
        others = ("digraph { sun -> {rain snow} }", "digraph { cart -> pay -> receipt -> drawer }", "digraph { ship -> cart -> post; bank -> mail -> pay }")
        first = [self.draw(source) for source in (self.OLD, *others)]
        self.assertEqual(first, [placed(source, "-Tplain") for source in (self.OLD, *others)])
        edited = self.draw(self.NEW)
        self.assertEqual(self.order(edited), self.order(first[0]))
        self.assertNotEqual(self.order(edited), self.order(placed(self.NEW, "-Tplain")))
        self.assertEqual([self.draw(source, "--locked") for source in (self.NEW, self.OLD, *others)], [edited, *first])

    def test_similar_graphs_do_not_take_turns_with_one_file(self):
        for name in ("", "G"):
            self.top = self.folder()
            sources = [source.replace("digraph", f"digraph {name}") for source in (self.OLD, self.NEW)]
            first = [self.draw(source) for source in sources]
            self.assertEqual([self.draw(source) for source in sources], first)
            self.assertEqual([self.draw(source, "--locked") for source in sources], first)

    def test_one_graph_in_two_colours_is_two_graphs(self):
        sources = [self.OLD[:-1] + f"{node} [color=red] }}" for node in ("pay", "ship")]
        first = [self.draw(source) for source in sources]
        self.assertEqual([self.draw(source, "--locked") for source in sources], first)


class TemporaryFiles(Steady):
    def test_one_that_a_killed_run_left_is_cleared_up(self):
        self.build(fan())
        (self.top / "layouts/.arrowplace-1").write_text("half")
        self.call("g.gv", "--locked")
        self.assertEqual(len(self.stored()), 2)
        self.call("g.gv")
        self.assertEqual(list(self.stored()), ["g.gv.layout"])

    def test_one_that_another_run_is_writing_is_left(self):
        self.build(fan())
        (self.top / "layouts/.arrowplace-1").write_text("half")
        folder = os.open(self.top / "layouts", os.O_RDONLY)
        self.addCleanup(os.close, folder)
        fcntl.flock(folder, fcntl.LOCK_EX)
        self.call("g.gv")
        self.assertEqual(len(self.stored()), 2)


if __name__ == "__main__":
    unittest.main()
