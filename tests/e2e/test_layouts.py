"""arrowplace --layouts=DIR. The builds that use it are in test_builds.py."""

import difflib
import json
import os
import shutil
import unittest
from concurrent.futures import ThreadPoolExecutor

from harness import COMMAND, DOT, STAND_INS, Case, example, placed, run

OLD = "digraph shop { cart -> {pay ship mail}; pay -> bank; ship -> post }"
NEW = OLD.replace("{ cart", "{ mail -> post; audit -> {mail pay}; cart")  # dot would reorder the middle rank
OTHER = "digraph shop { sun -> {rain snow}; rain -> sea }"
FLAG = "--layouts=layouts"


def order(plain):
    """The middle rank, from left to right."""
    nodes = [line.split() for line in plain.splitlines() if line.startswith("node")]
    return [words[1] for words in sorted(nodes, key=lambda words: float(words[2])) if words[1] in ("pay", "ship", "mail")]


KEPT, FRESH = (order(placed(source, "-Tplain")) for source in (OLD, NEW))


def contents(text):
    """What Graphviz reads from the text: each object's attributes, and each subgraph's nodes."""
    graph = json.loads(run([DOT, "-Tdot_json"], text).stdout)
    names = [item["name"] if item["name"][0] != "%" else "" for item in graph["objects"]]
    def plain(item):
        named = {key: names[item[key]] for key in ("_gvid", "head", "tail") if key in item and (key != "_gvid" or "name" in item)}
        rest = {key: value for key, value in item.items() if isinstance(value, str) and value and key not in ("name", "rects") and key[0] != "_"}
        return json.dumps([named, rest, sorted(names[node] for node in item.get("nodes", []))], sort_keys=True)
    return sorted(map(plain, [graph, *graph["objects"], *graph.get("edges", [])]))


class Layouts(Case):
    def setUp(self):
        self.top = self.folder()
        self.project = self.top / "project"
        self.project.mkdir()
        self.layouts = self.project / "layouts"

    def write(self, name, text):
        path = self.project / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)

    def call(self, *arguments, source="", **options):
        return run([COMMAND, FLAG, *arguments], source, **{"cwd": self.project, **options})

    def draw(self, *arguments, **options):
        done = self.call("-Tplain", *arguments, **options)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def edit(self, text, *arguments, name="shop.gv"):
        self.write(name, text)
        return self.draw(name, *arguments)

    def stored(self):
        """Each file in the folder, with its text and what would show that it was replaced."""
        return {str(path.relative_to(self.layouts)): (path.read_bytes(), path.stat().st_ino, path.stat().st_mtime_ns)
                for path in self.layouts.rglob("*") if path.is_file()}

    def test_an_edit_keeps_the_layout(self):
        self.assertNotEqual(KEPT, FRESH)
        self.assertEqual(self.edit(OLD), placed(OLD, "-Tplain"))
        self.assertEqual(order(self.edit(NEW)), KEPT)
        self.assertEqual(list(self.stored()), ["shop.gv.layout"])
        self.assertIn("audit", (self.layouts / "shop.gv.layout").read_text())

    def test_it_works_from_the_variable_under_a_stand_in(self):
        for source in (OLD, NEW):
            done = run([STAND_INS / "dot", "-Tplain"], source, env={"ARROWPLACE_OPTIONS": f"--layouts='{self.top}/a b/c'"})
            self.assertEqual((order(done.stdout), done.stderr), (KEPT, ""))

    def test_it_leaves_no_trace_in_the_output(self):
        self.edit(OLD)
        self.assertNotIn("layout", self.call("-Tdot", "shop.gv").stdout)

    def test_two_files_of_one_name_do_not_clash(self):
        for name, text in (("a/g.gv", OLD), ("b/g.gv", NEW), ("../g.gv", OLD), ("layouts/g.gv", OLD), ("@up/g.gv", OLD)):
            self.assertEqual(self.edit(text, name=name), placed(text, "-Tplain"))
        self.assertEqual(set(self.stored()), {"a/g.gv.layout", "b/g.gv.layout", "@up/g.gv.layout", "@here/g.gv.layout", "%40up/g.gv.layout", "g.gv"})

    def test_another_folder_a_link_and_a_clone_find_the_same_layout(self):
        self.edit(OLD, name="docs/shop.gv")
        self.write("docs/shop.gv", NEW)
        clone = shutil.copytree(self.project, self.top / "deep/clone")
        (self.top / "link").symlink_to(self.project)
        for folder, *arguments in ((self.project / "docs", "--layouts=../layouts/", "shop.gv"), (clone, "./docs/shop.gv"),
                                   ("/", f"--layouts={self.top}/link/missing/../layouts", self.project / "docs/shop.gv")):
            self.assertEqual(order(self.draw(*arguments, cwd=folder)), KEPT)
        self.assertEqual(list(self.stored()), ["docs/shop.gv.layout"])

    def test_each_graph_of_a_file_has_its_own(self):
        unnamed = OLD.replace("shop", "")
        self.edit(f"graph first {{ a }}\n{OLD}\n{unnamed}\n{OLD}")
        self.assertEqual(set(self.stored()), {f"shop.gv{part}.layout" for part in ("", "@shop", "@@3", "@@4")})
        self.assertEqual(order(self.edit(f"graph first {{ a }}\ngraph second {{ b }}\n{NEW}")), KEPT)

    def test_standard_input_is_found_by_name(self):
        self.draw(source=OLD)
        self.assertEqual(order(self.draw(source=NEW)), KEPT)
        self.assertEqual(order(self.draw("/dev/stdin", source=NEW)), KEPT)
        self.assertEqual(list(self.stored()), ["@stdin/shop.layout"])

    def test_a_namesake_is_drawn_fresh_and_stored_apart(self):
        numbered = "digraph n {{ 1 [label={}]; 2 [label={}]; 3 [label={}]; {} }}".format
        self.draw(source=OLD + "\n" + numbered("a", "b", "c", "1 -> 2 -> 3"))
        for source in (NEW.replace("shop", ""), OTHER, numbered("x", "y", "z", "1 -> {2 3}")):
            before = self.stored()
            self.assertEqual(self.draw(source=source), placed(source, "-Tplain"))
            self.assertEqual((len(self.stored()), self.stored().items() > before.items()), (len(before) + 1, True))
        before = self.stored()
        self.draw(source=numbered("x", "y", "z", "1 -> 2 -> 3"))  # only relabelled
        self.assertEqual([name for name, file in self.stored().items() if file != before[name]], ["@stdin/n.layout"])

    def test_a_file_that_now_holds_another_graph_starts_afresh(self):
        self.edit(OLD)
        self.assertEqual(self.edit(OTHER), placed(OTHER, "-Tplain"))
        self.assertIn("rain", (self.layouts / "shop.gv.layout").read_text())

    def test_no_name_leads_outside(self):
        names = ("../../out", "..", ".", "/", f"{self.top}/out", "a\nb", "é" * 400, "é" * 400 + "x", "a%2Fb", "a/b", "?" * 300)
        for name in names:
            self.draw(source=f'digraph "{name}" {{ a }}')
        files = [path for path in self.top.rglob("*") if path.is_file()]
        self.assertEqual([path.parent for path in files], [self.layouts / "@stdin"] * len(names))

    def test_a_link_in_the_folder_is_not_followed(self):
        outside = self.top / "outside"
        outside.mkdir()
        self.layouts.mkdir()
        (self.layouts / "docs").symlink_to(outside)
        (self.layouts / "shop.gv.layout").symlink_to(outside / "file")
        for name in ("docs/shop.gv", "shop.gv"):
            self.write(name, OLD)
            done = self.call("-Tplain", name)
            self.assertEqual((done.returncode, order(done.stdout), list(outside.iterdir())), (1, KEPT, []))
            self.assertIn("not followed", done.stderr)

    def test_an_unchanged_source_is_not_written_again_whatever_the_format(self):
        for name in ("services.gv", "classes.gv", "states.gv", "architecture.gv", "timeline.gv", "valve.gv", "clump.gv", "purchases.gv"):
            self.edit(example(name), name=name)
            before = self.stored()
            for form in ("svg", "xdot", "json"):
                self.assertEqual((self.call(f"-T{form}", name).stderr, self.stored()), ("", before))

    def test_a_failed_drawing_stores_nothing(self):
        self.edit(OLD)
        before = self.stored()
        failures = [(NEW[:-1],), (NEW.replace("{", "{ a [label=<<b>>];", 1),), (NEW, "-o", "missing/out")]
        failures += [(NEW, f"-T{form}", "-o", "/dev/full") for form in ("svg", "pdf", "svgz") if os.path.exists("/dev/full")]
        for source, *flags in failures:
            self.write("shop.gv", source)
            self.assertEqual((self.call("shop.gv", *flags).returncode != 0, self.stored()), (True, before), flags)

    def test_a_bad_file_does_not_keep_the_others_from_being_stored(self):
        for name, text in (("a.gv", OLD), ("b.gv", "digraph { a -> }"), ("c.gv", OLD)):
            self.write(name, text)
        self.assertEqual(self.call("a.gv", "b.gv", "c.gv").returncode, 1)
        self.assertEqual(set(self.stored()), {"a.gv.layout", "c.gv.layout"})

    def test_a_damaged_layout_is_set_aside(self):
        self.edit(OLD)
        path = self.layouts / "shop.gv.layout"
        good = path.read_bytes()
        damages = (good[:200], b"", b"\xff\xfe\x00", good.replace(b"  pay", b"<<<<<<< HEAD\n  pay", 1), OLD.encode(), good.replace(b'pos="', b'pos="x', 1))
        for number, damaged in enumerate(damages, 1):
            path.write_bytes(damaged)
            done = self.call("-Tplain", "shop.gv")
            self.assertEqual((done.returncode, done.stdout), (0, placed(OLD, "-Tplain")))
            self.assertIn(f"set aside as shop.gv.layout.damaged{number}", done.stderr)
            self.assertEqual((path.read_bytes(), (self.layouts / f"{path.name}.damaged{number}").read_bytes()), (good, damaged))

    def test_a_folder_that_cannot_be_written_is_an_error_but_the_picture_is_drawn(self):
        self.layouts.write_text("a file")
        done = self.call("-Tplain", source=OLD)
        self.assertEqual((done.returncode, done.stdout), (1, placed(OLD, "-Tplain")))
        self.assertEqual(done.stderr, "arrowplace: --layouts: cannot write layouts/@stdin/shop.layout: Not a directory\n")

    def test_check_and_compare_read_and_never_write(self):
        spread = "graph g { layout=neato; a -- b }"
        self.write("g.gv", spread)
        for flag in ("--check", "--compare"):
            self.assertEqual((self.call(flag, "g.gv").returncode, self.layouts.exists()), (0, False))
        self.draw("g.gv")
        (self.layouts / "g.gv.layout").write_text('graph g { layout=neato; bb="0,0,99,99"; a [pos="30,30", width=0.75, height=0.5]; b [pos="40,30", width=0.75, height=0.5]; a -- b }')
        self.write("shop.gv", OLD)
        (self.layouts / "shop.gv.layout").write_text("damaged")
        before = self.stored()
        for flag in ("--check=all", "--compare"):
            self.assertRegex(self.call(flag, "g.gv", "shop.gv").stdout, r'node \\?"[ab]\\?" overlaps node')
        self.assertEqual(self.stored(), before)

    def test_processes_side_by_side_leave_one_whole_layout(self):
        self.edit(OLD)
        good = self.stored()["shop.gv.layout"][0]
        (self.layouts / "shop.gv.layout").write_text("damaged")
        jobs = [(["shop.gv"], "")] * 6 + [([], OLD), ([], OTHER)] * 3
        with ThreadPoolExecutor(len(jobs)) as pool:
            statuses = list(pool.map(lambda job: self.call(*job[0], source=job[1]).returncode, jobs))
        texts = {name: text for name, (text, *_) in self.stored().items()}
        self.assertEqual(texts.pop("@stdin/shop.layout")[-2:], b"}\n")
        texts = {name: text for name, text in texts.items() if not name.startswith("@stdin/@")}  # the namesake that came second
        self.assertEqual((set(statuses), texts), ({0}, {"shop.gv.layout": good, "shop.gv.layout.damaged1": b"damaged"}))

    def test_the_file_holds_what_dot_output_does(self):
        awkward = r'''strict digraph "a \"b\"" { label="top"; fontsize=9; node [label=""]; "node" -> "1a" -> -2.5 [label="x\\"];
          t [shape=none, label=<<table><tr><td port="p">"q"</td></tr></table>>]; t:p:e -> é [key=k, label="one
          two\l"]; u [label="<b>", comment="%s"]; subgraph cluster_a { label=""; node [color=red]; v; subgraph cluster_b { w } } { rank=same; u t } }'''
        for source in (awkward % "\\\n".join(["\\\\x" * 1000] * 8), example("classes.gv"), example("architecture.gv")):
            shutil.rmtree(self.layouts, ignore_errors=True)
            self.write("g.gv", source)
            wanted = self.call("-Tdot", "g.gv").stdout
            self.assertEqual(contents((self.layouts / "g.gv.layout").read_text()), contents(wanted))

    def test_a_small_edit_is_a_small_diff(self):
        texts = []
        for source in (OLD, OLD[:-1] + "bank [color=red] }"):
            self.edit(source)
            texts.append((self.layouts / "shop.gv.layout").read_text().splitlines())
        self.assertEqual([line[:8] for line in difflib.ndiff(*texts) if line[0] in "+-"], ["-   bank", "+   bank"])

    def test_the_sources_own_earlier_layout_is_the_start(self):
        self.write("old.gv", placed(OLD, "-Tdot"))
        self.assertEqual(order(self.edit(NEW, "-Garrowplace_from=old.gv")), KEPT)
        self.write("old.gv", placed(NEW, "-Tdot"))
        self.assertEqual(order(self.edit(NEW, "-Garrowplace_from=old.gv")), KEPT)

    def test_a_graph_that_brings_its_positions_is_not_stored(self):
        for source in (example("map.gv"), placed(OLD, "-Tdot"), "digraph empty {}"):
            self.assertEqual(self.edit(source), placed(source, "-Tplain"))
        self.assertFalse(self.layouts.exists())

    def test_a_server_neither_reads_nor_overwrites(self):
        self.draw(source=OLD)
        before = self.stored()
        self.assertIn("SERVER_NAME", self.call(source=NEW, env={"SERVER_NAME": "host"}).stderr)
        self.assertEqual(self.call("--locked", source=OLD, env={"SERVER_NAME": "host"}).returncode, 1)
        self.assertEqual(self.stored(), before)

    def test_the_flag_needs_a_folder(self):
        for flag in ("--layouts", "--layouts="):
            done = self.call(flag, source=OLD)
            self.assertEqual((done.returncode, done.stdout), (1, ""))
            self.assertIn("--layouts=DIR", done.stderr)


if __name__ == "__main__":
    unittest.main()
