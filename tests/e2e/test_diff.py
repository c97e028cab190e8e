"""--diff, as a list and as a picture."""

import json
import random
import re
import unittest

from harness import example
from linting import Project, recipes
from programs import needs_program

OLD = """digraph shop { node [shape=box]
  subgraph cluster_back { label="Back end"; api; db; mail }
  web -> api [label=HTTP]; api -> db; api -> mail; cron -> db; web -> cdn; cron -> mail }"""
NEW = """digraph shop { node [shape=box]
  subgraph cluster_back { label="Back end"; api; store; mail; cache }
  web -> api [label=gRPC style=dashed]; api -> store; api -> mail; cron -> store; api -> cache; cron -> mail
  mail [shape=oval] }"""


def numbered(seed, order):
    """One graph, which `order` renumbers, reorders and rewrites. Some labels repeat, and some edges are parallel."""
    chance, style = random.Random(seed), random.Random(order)
    kind, line = (("digraph", "->"), ("graph", "--"))[seed % 2]
    names = [f"Node{number}" for number in style.sample(range(30), 12)]
    clusters = [f"cluster_{number}" for number in style.sample(range(4), 2)]
    statements = [f'{name} [id="{name}" label="{chance.choice([i, i, i, "twin"])}" {style.choice(["", "fontsize=14", "shape=ellipse"])}]' for i, name in enumerate(names)]
    statements += [f'subgraph {name} {{ label="Part {i}"; {" ".join(style.sample(names[3 * i:3 * i + 3], 3))} }}' for i, name in enumerate(clusters)]
    for _ in range(20):
        ends = list(zip(chance.sample(names, 2), chance.choice([("", ""), ("1", "n")])))
        (tail, at_tail), (head, at_head) = style.sample(ends, 2) if kind == "graph" else ends
        statements.append(f'{tail} {line} {head} [taillabel="{at_tail}" headlabel="{at_head}" color={chance.choice(["red", "blue"])}]')
    style.shuffle(statements)
    return f"{kind} {{ compound=true; {style.choice(['; ', ' /* */ ']).join(statements)} }}"


class Diff(Project):
    def diff(self, old, new, *flags):
        return self.arrowplace("--diff", *flags, self.write("old.gv", old), self.write("new.gv", new))

    def changes(self, old, new):
        done = self.diff(old, new)
        self.assertEqual((done.returncode, done.stderr), (int(bool(done.stdout)), ""))
        return done.stdout.splitlines()


class List(Diff):
    def test_each_change_is_listed_with_how(self):
        self.assertEqual(self.changes(OLD, NEW), [
            'removed node "cdn"',
            'added node "cache" in cluster "Back end" (cluster_back)',
            'renamed node "db" to "store"',
            'changed node "mail": shape "box" to "oval"',
            'removed edge "web" -> "cdn"',
            'added edge "api" -> "cache"',
            'changed edge "web" -> "api": label "HTTP" to "gRPC"; style "" to "dashed"'])

    def test_reordering_and_renumbering_are_no_change(self):
        for seed in range(30):
            self.assertEqual(self.changes(numbered(seed, 1), numbered(seed, 2 + seed)), [], seed)

    def test_an_edit_is_found_among_renumbered_nodes(self):
        for seed in range(10):
            self.assertEqual(self.changes(numbered(seed, 1), numbered(seed, 2)[:-1] + ' Node99 [label="extra"] }'), ['added node "extra" (Node99)'], seed)

    def test_rewriting_is_no_change(self):
        for old, new in (("node [color=red]; a; b", 'b [color=Red]; a [color="red" label=a penwidth=1.0]'),
                         ('a [style="filled,rounded"]', 'a [style="filled, rounded"]'),
                         ("a [label=<<table><tr><td>x y</td></tr></table>>]", "a [label=<<table>\n <tr> <td>x  y</td> </tr>\n</table>>]"),
                         ("a -> b -> c; a -> c; {rank=same b c}", "subgraph { rank=same; c; b } a -> {c b}; b -> c"),
                         ("subgraph cluster_1 { label=X; a } b -> a [lhead=cluster_1]", "subgraph cluster_2 { label=X; a } b -> a [lhead=cluster_2]")):
            self.assertEqual(self.changes(f"digraph {{ {old} }}", f"digraph {{ {new} }}"), [], new)

    def test_other_kinds_of_change(self):
        fields = "|".join(f"field {i}" for i in range(9))
        for old, new, wanted in (
                ("a -> b", "rankdir=LR; a -> b", ['changed graph: rankdir "" to "LR"']),
                ("a -> b", "b -> a", ['removed edge "a" -> "b"', 'added edge "b" -> "a"']),
                ("a -> b [label=x]; a -> b [label=y]", "a -> b [label=y]", ['removed edge "a" -> "b" with label "x"']),
                ("a:n -> b", "a:s -> b", ['changed edge "a" -> "b": tailport "n" to "s"']),
                ("a -> b", "{rank=same; a -> b}", ['added rank "same" of "a", "b"']),
                ("n1 [label=Old]", "n1 [label=New]", ['changed node "New" (n1): label "Old" to "New"']),
                ("a -> b", "a -> c; c [shape=box]", ['removed node "b"', 'added node "c"', 'removed edge "a" -> "b"', 'added edge "a" -> "c"']),
                ("1 -> 2 -> 3", "1 -> 7 -> 3", ['renamed node "2" to "7"']),
                ('a [label="<b>x</b>"]', "a [label=<<b>x</b>>]", ['changed node "x" (a): label "<b>x</b>" to "x"']),
                (f'a [shape=record label="{fields}"]', f'a [shape=record label="{fields.replace("4", "four")}"]',
                 ['changed node "field 0" (a): label "...eld 3|field 4|field 5|fie..." to "...eld 3|field four|field 5|fie..."']),
                ("subgraph cluster_a { a b } c", "subgraph cluster_a { color=red; a } subgraph cluster_b { b c }",
                 ['added cluster "cluster_b"', 'changed cluster "cluster_a": color "" to "red"',
                  'changed node "b": moved out of cluster "cluster_a" into cluster "cluster_b"', 'changed node "c": moved into cluster "cluster_b"'])):
            self.assertEqual(self.changes(f"digraph {{ {old} }}", f"digraph {{ {new} }}"), wanted)

    def test_graphs_of_a_file_match_by_name(self):
        self.assertEqual(self.changes("graph one { a }\ngraph two { b }", "graph two { b c }\ngraph one { a }\ngraph three { d }"),
                         ['graph "two":', '  added node "c"', 'graph "three":', '  added node "d"'])

    def test_a_missing_or_empty_side(self):
        self.write("g.gv", "digraph { rankdir=LR; a -> b }")
        for nothing in ("absent.gv", "/dev/null", self.write("empty.gv", "// to come\n")):
            for files, verb in (([nothing, "g.gv"], "added"), (["g.gv", nothing], "removed")):
                done = self.arrowplace("--diff", *files)
                self.assertEqual((done.returncode, done.stdout), (1, f'{verb} node "a"\n{verb} node "b"\n{verb} edge "a" -> "b"\n'))
                self.assertIn(f"{verb}: 3", self.arrowplace("--diff", "-Tsvg", *files).stdout)

    def test_trouble_is_status_2(self):
        for old, new in (("digraph { a -> }", OLD), (OLD, "digraph {\n\n["), (OLD, OLD + "\n}")):
            done = self.diff(old, new, "-Tsvg")
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertRegex(done.stderr, r"\.gv: syntax error in line")
        for arguments in (["no.gv", "none.gv"], ["old.gv"], ["old.gv", "."], ["-Tsvg", "-o", "no/where.svg", "old.gv", "old.gv"], ["-Tnone", "old.gv", "old.gv"]):
            done = self.arrowplace("--diff", *arguments)
            self.assertEqual((done.returncode, bool(done.stderr)), (2, True), arguments)


class Picture(Diff):
    def drawn(self, old, new, *flags):
        done = self.diff(old, new, "-Tjson0", *flags)
        self.assertEqual((done.returncode, done.stderr), (1, ""))
        return json.loads(done.stdout)

    def things(self, drawing):
        found = {each["name"]: each for each in drawing["objects"]}
        names = [each["name"] for each in drawing["objects"]]
        return found | {(names[each["tail"]], names[each["head"]]): each for each in drawing.get("edges", [])}

    def positions(self, drawing, names):
        points = [complex(*map(float, self.things(drawing)[name]["pos"].split(","))) for name in names]
        return [point - points[0] for point in points]

    def test_marks_need_no_colour_and_there_is_a_key(self):
        drawing = self.drawn(OLD, NEW)
        looks = {name: (each.get("style", "").split(",")[0], float(each.get("penwidth") or 1) > 2, re.sub("<.*?>", "", each.get("xlabel", "")))
                 for name, each in self.things(drawing).items()}
        self.assertEqual({name: look for name, look in looks.items() if look != ("", False, "")}, {
            "cache": ("solid", True, "+"), ("api", "cache"): ("solid", True, ""),
            "cdn": ("dashed", True, "&minus;"), ("web", "cdn"): ("dashed", True, ""),
            "db": ("dotted", True, "~ was &#34;db&#34;"), "mail": ("dotted", True, "~ shape"),
            ("web", "api"): ("dotted", True, "~ was &#34;HTTP&#34;, style")})
        self.assertEqual((self.things(drawing)["db"]["label"], self.things(drawing)["web", "api"]["label"]), ("store", "gRPC"))
        self.assertRegex(drawing["label"], "added: 2.*removed: 2.*changed: 3")

    def test_it_is_laid_out_as_the_old_one_was(self):
        old = "digraph { a -> b; a -> c; b -> d }"
        new = "digraph { c; d; b; a -> c; a -> b; c -> d }"
        for flags in ([], ["--layouts=kept"]):
            if flags:  # The stored layout is the mirror image of a fresh one.
                self.arrowplace(*flags, "-Tdot", self.write("old.gv", "digraph { a -> c; a -> b; b -> d }"))
            alone = json.loads(self.arrowplace(*flags, "-Tjson0", self.write("old.gv", old)).stdout)
            stored = {path: path.read_bytes() for path in self.here.glob("kept/*")}
            for was, now in zip(self.positions(alone, "abcd"), self.positions(self.drawn(old, new, *flags), "abcd")):
                self.assertLess(abs(was - now), 1)
            self.assertEqual({path: path.read_bytes() for path in self.here.glob("kept/*")}, stored)
            self.assertEqual(self.positions(alone, "bc")[1].real > 0, not flags)

    def test_a_new_node_may_have_an_old_ones_name(self):
        things = self.things(self.drawn("digraph { n1 [label=A]; n2 [label=B]; n1 -> n2 }",
                                        "digraph { n1 [label=<<b>C</b>>]; n2 [label=A]; n3 [label=B]; n2 -> n3; n1 -> n2 }"))
        self.assertEqual(sorted((each["label"], each.get("xlabel", "")) for name, each in things.items() if isinstance(name, str)),
                         [("<b>C</b>", "+"), ("A", ""), ("B", "")])

    def test_clusters_that_came_and_went_are_both_shown(self):
        things = self.things(self.drawn("digraph { subgraph cluster_x { label=Gone; a } a -> b -> c }",
                                        "digraph { subgraph cluster_y { label=Come; c d } a -> b -> c -> d }"))
        self.assertEqual([(things[name]["label"], len(things[name]["nodes"])) for name in ("cluster_x", "cluster_y")], [("&minus; Gone", 1), ("+ Come", 2)])

    def test_labels_on_edges_within_a_rank_do_not_crash_it(self):
        old = "digraph { {rank=same; a b c d e f} x -> {a b c d e f}; edge [label=skips]; a -> c; b -> d; c -> e; d -> f; a -> f; b -> e }"
        self.assertIn(("x", "y"), self.things(self.drawn(old, old.replace("x ->", "x -> y; x ->"))))

    def test_text_stays_text_and_what_cannot_be_drawn_is_said(self):
        done = self.diff('digraph { label="R&D <1>"; a [label="<x> & \\"y\\""] }', 'digraph { label="R&D <2>"; rankdir=LR; a [label=z] }', "-Tsvg")
        self.assertEqual((done.returncode, done.stderr), (1, ""))
        for text in ("R&amp;D &lt;2&gt;</text>", "was &quot;&lt;x&gt; &amp; &quot;y&quot;&quot;", "rankdir &quot;&quot; to &quot;LR&quot;"):
            self.assertIn(text, done.stdout.replace("&#34;", "&quot;").replace("&#38;", "&amp;").replace("&#60;", "&lt;").replace("&#62;", "&gt;"))

    def test_the_picture_has_no_finding_and_the_same_bytes_each_time(self):
        for old, new in ((OLD, NEW), (example("pipeline-old.gv"), example("pipeline.gv"))):
            self.assertEqual(json.loads(self.diff(old, new, "-Tarrowplace_json").stdout)["findings"], [])
            self.assertEqual(self.diff(old, new, "-Tdot").stdout, self.diff(old, new, "-Tdot").stdout)
        self.assertEqual(self.diff(OLD, OLD, "-Tsvg").returncode, 0)


@needs_program("git")
class Git(Project):
    def test_the_recipes_work_for_edited_new_and_deleted_files(self):
        self.start_repository()
        self.write("shop.gv", OLD)
        self.write("gone.gv", "graph { old }")
        self.shell(recipes("diff.md", "sh")[-1] + "git add .; git commit -m Draw")
        self.write("shop.gv", NEW)
        self.write("come.gv", "graph { subgraph cluster_c { new } }")
        done = self.shell("git rm -q gone.gv; git add .; git difftool -y -t changes HEAD -- '*.gv'; git difftool -y -t picture HEAD -- '*.gv'")
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertRegex(done.stdout, r'(?s)^come.gv:\nadded cluster.*gone.gv:\nremoved node "old"\nshop.gv:\n.*renamed node "db" to "store"')
        for name, count in (("shop", "changed: 3"), ("come", "added: 2"), ("gone", "removed: 1")):
            self.assertIn(count, (self.here / f"{name}.gv.diff.svg").read_text())


if __name__ == "__main__":
    unittest.main()
