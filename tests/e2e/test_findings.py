"""--check as a linter: rules, lines, formats, notes, advice, arrowplace_ignore and baselines."""

import json
import random
import re
import unittest

from harness import ROOT, dot, fan, report
from linting import FIXED, Project, digraph, through

ABC = through(("a", "Web"), ("b", "Cache"), ("c", "Store"))
XYZ = through(("x", "X"), ("y", "Y"), ("z", "Z"), y=100)
IN_A_LINE = 'a [pos="0,0"] b [pos="120,0"] c [pos="240,0"]'
# Each arrowhead is in the way of the other, and can slide clear only into the far half of its edge.
HEMMED_IN = """digraph { arrowplace_base=nop2; arrowplace_ends=keep; arrowplace_route=keep; %s
  node [shape=point width=0.02]; a [pos="0,0"]; b [pos="200,0"]; c [pos="60,2"]; d [pos="230,2"]
  a -> b; c -> d [dir=none] }"""


class Linter(Project):
    def gnu(self, source, *flags):
        return self.arrowplace("--check=all", "--format=gnu", *flags, source=source)

    def lines(self, source):
        return sorted(int(line) for line in re.findall(r"^<stdin>:(\d+): ", self.gnu(source).stdout, re.M))

    def sarif(self, *arguments, source=""):
        return json.loads(self.arrowplace("--format=sarif", *arguments, source=source).stdout)["runs"][0]


class Formats(Linter):
    def test_a_finding_has_a_line_labels_names_advice_and_a_rule(self):
        done = self.gnu(digraph(ABC))
        self.assertEqual((done.returncode, done.stderr), (1, ""))
        self.assertEqual(done.stdout, '<stdin>:5: error: edge "Web" -> "Store" (a -> c) runs through node "Cache" (b); '
                                      "try splines=true [edge-through-node]\n")

    def test_labels_are_given_as_they_read(self):
        for attributes, shown in ((r'label="two\nlines\l"', "two lines"), (r'label="\N &amp; co"', "b & co"),
                                  (r'shape=record label="{<p> Order|id\l}"', "Order"),
                                  ("label=<<table><tr><td><b>Or</b>der</td></tr><tr><td>id</td></tr></table>>", "Order"),
                                  (f'fixedsize=true fontsize=1 label="{"é" * 60}"', "é" * 24 + "...")):
            self.assertIn(f'through node "{shown}" (b)', self.gnu(digraph(f"{IN_A_LINE} b [{attributes}] a -> c")).stdout)

    def test_all_formats_and_the_report_list_the_same_findings(self):
        source = fan("arrowplace_slide=false")
        findings = report(source)["findings"]
        results = self.sarif("--check=all", source=source)["results"]
        self.assertGreater(len(findings), 0)
        self.assertEqual([(each["ruleId"], each["properties"]["box"], each["message"]["text"].split("; try")[0]) for each in results],
                         [(each["rule"], each["box"], each["message"]) for each in findings])
        self.assertEqual(re.findall(r"\[(\S+)\]$", self.gnu(source).stdout, re.M), [each["rule"] for each in findings])
        self.assertEqual(self.arrowplace("--check=all", source=source).stdout.count("\n"), len(findings))

    def test_the_box_is_where_the_trouble_is_whatever_the_engine(self):
        source = 'graph { node [shape=box]; a [pos="27,18"]; b [pos="57,28"]; c [pos="300,300"] }'
        (finding,) = json.loads(dot(source, "-Knop2", "-Tarrowplace_json").stdout)["findings"]
        self.assertEqual((finding["rule"], finding["kind"], finding["level"]), ("node-on-node", "node", "warning"))
        left, bottom, right, top = finding["box"]
        self.assertTrue(left < 42 < right < 100 and bottom < 23 < top < 100, finding)

    def test_a_heap_is_one_finding_and_two_heaps_are_two(self):
        def heap(name, y):
            return f'{name} [shape=point pos="0,{y}"]' + "".join(f' {name}{i} [shape=point pos="200,{y + 30 * i}"] {name}{i} -> {name}' for i in range(4))

        result = report(digraph("edge [arrowplace_slide=false] ", heap("p", 0), " ", heap("q", 300)))
        heaps = [each for each in result["findings"] if each["kind"] == "arrowhead"]
        self.assertEqual([each["rule"] for each in heaps], ["arrow-on-arrow"] * 2)
        self.assertEqual(sum(each["count"] for each in heaps), sum(result["after"].values()))

    def test_a_long_chain_of_overlaps_is_several_findings(self):
        findings = report(digraph(*(f'n{i} [pos="{40 * i},0"] ' for i in range(30))))["findings"]
        self.assertEqual(sum(each["count"] for each in findings), 29)
        self.assertLess(max(each["box"][2] - each["box"][0] for each in findings), 300)
        self.assertLess(len(findings), 10)

    def test_sarif_is_one_log_for_many_files_and_tells_of_a_bad_one(self):
        self.write("docs/a b.gv", digraph(ABC))
        self.write("bad.gv", "digraph {")
        files = ["./docs/a b.gv", "bad.gv", self.write("x.gv", digraph(XYZ))]
        log = self.sarif("--check=all", "-j2", *files)
        self.assertEqual(log, self.sarif("--check=all", "-j1", *files))
        places = [each["locations"][0]["physicalLocation"] for each in log["results"]]
        self.assertEqual([(each["artifactLocation"]["uri"], each["region"]["startLine"]) for each in places], [("docs/a%20b.gv", 5), ("x.gv", 5)])
        self.assertEqual(log["results"][0]["relatedLocations"][0]["physicalLocation"]["region"], {"startLine": 3})
        self.assertEqual(log["invocations"], [{"executionSuccessful": False}])

    def test_sarif_is_utf8_though_the_graph_is_not(self):
        source = digraph("charset=latin1\n", through(("a", "é"), ("b", r"\""), ("c", "<"))).encode("latin1")
        self.assertIn('edge "é" -> "<" (a -> c) runs through node """', self.sarif("--check=all", source=source)["results"][0]["message"]["text"])

    def test_each_rule_is_in_the_manual(self):
        manual = (ROOT / "docs" / "check.md").read_text()
        rules = [rule["id"] for rule in self.sarif("--check", source="graph {}")["tool"]["driver"]["rules"]]
        self.assertGreater(len(rules), 20)
        self.assertEqual([rule for rule in rules if f"`{rule}`" not in manual], [])


class Report(Linter):
    def test_it_says_what_made_room(self):
        source = "graph { arrowplace_base=neato; node [width=2]; a -- b [len=0.3] }"
        self.assertNotIn("readable", report(source))
        result = report(source, "-Garrowplace_readable=true")
        self.assertEqual((result["readable"], result["findings"]), ({"cures": ["relax"], "defects_left": 0, "cut_short": False}, []))

    def test_there_is_no_before_where_graphviz_routed_nothing(self):
        result = report("digraph { splines=ortho; a:e -> b:w }")
        self.assertEqual([result["before"], result["misread"]["before"], sum(result["after"].values())], [None, None, 0])


class Lines(Linter):
    def assertLines(self, source):
        """Each line that is marked HERE has one finding, and no other has any."""
        wanted = [number for number, line in enumerate(source.split("\n"), 1) if "HERE" in line]
        self.assertEqual(self.lines(source), wanted, source)

    def test_after_strings_html_and_comments(self):
        source = digraph(IN_A_LINE, '''
          /* a -> c
             } */ // a -> c "
# 900 "other.gv"
          a [tooltip="a -> c \\"
             } \\
             ]" comment="x" +
             "y\\\\"]
          b [label=<<b>
             b</b><!-- " -->>]
          a -> c // HERE
        ''')
        self.assertLines(source)
        for encoded in (source.replace("\n", "\r\n").encode(), source.encode("utf-16"), source.encode("utf-8-sig")):
            self.assertEqual(self.lines(encoded), self.lines(source))

    def test_in_a_file_of_several_graphs(self):
        flawed = digraph(IN_A_LINE, "\na -> c // HERE\n")
        self.assertLines(flawed + 'graph "{" { label="\n}" }\n\n' + flawed + flawed)

    def test_in_chains_and_braces(self):
        far = 'p [pos="0,200"] q [pos="240,200"]\n'
        for edges in ("p\n-> a\n-> c // HERE\n-> q", "a -> {\np\nc // HERE\n}", "{ q\na // HERE\n}\n-> c",
                      'p -> q\nSubGraph s { "" + "a":c -> "c":c // HERE\n}'):
            self.assertLines(digraph(IN_A_LINE, " ", far, edges, "\n"))

    def test_of_parallel_edges(self):
        quiet = "arrowplace_ignore=all"
        self.assertLines(digraph(IN_A_LINE, f"\na -> c [key=k {quiet}]\na -> c [key=k]\na -> c // HERE\na -> c [{quiet}]\n"))

    def test_a_node_stands_where_it_is_declared_and_a_cluster_where_it_opens(self):
        self.assertLines(digraph('a -> z [style=invis]\nlabel=a\na [pos="0,0"] // HERE\nb [pos="9,9"]\na [color=red] z [pos="0,200"]'))
        self.assertLines('digraph { arrowplace_labels=off; arrowplace_route=keep\n{\nsubgraph cluster_a { // HERE\nlabel="a wide title"; b } }\na -> b }')

    def test_in_random_texts(self):
        fillers = [" ", "\n", "\t", "/* \n } */", "// -> \n", "\n# {\n", "\n\n"]
        for seed in range(20):
            chance = random.Random(seed)
            names = chance.sample(['"a b"', "-1.5", "é", "<h<i>>", '"q\\""', "nodes", '"x\ny"', ".5"], 3)
            statements = [f'{name} [ pos = "{120 * i},0" , label = x ]'.replace(" ", "§").replace("a§b", "a b") for i, name in enumerate(names)]
            statements += [f"{names[0]}§->/*HERE*/§{names[2]}", "edge§[§color§=§red§]", "fontsize§=§9", "{§rank§=§same§}"]
            chance.shuffle(statements)
            self.assertLines(digraph(re.sub("§", lambda _: chance.choice(fillers), "§;§".join(statements)), "\n"))


class Notes(Linter):
    def test_a_collision_whose_only_cure_is_a_harm_fails_only_the_full_check(self):
        source = HEMMED_IN % ""
        done = self.arrowplace("--check", source=source)
        self.assertEqual(done.returncode, 0)
        self.assertRegex(done.stdout, r'^<stdin>: note: arrowhead of edge "a" -> "b" overlaps edge "c" -> "d"; .*harm\n$')
        self.assertEqual([each["level"] for each in self.sarif("--check", source=source)["results"]], ["note"])
        self.assertIn('error: arrowhead of edge "a" -> "b" overlaps', self.gnu(source).stdout)

    def test_it_fails_if_the_author_held_the_arrowhead_or_there_is_no_room(self):
        held = ("arrowplace_arrows=off", "edge [arrowplace_slide=false]", "edge [arrowplace_maxslide=20]")
        for source in [HEMMED_IN % each for each in held] + [(HEMMED_IN % "").replace("60,2", "-30,2")]:
            done = self.arrowplace("--check", source=source)
            self.assertEqual((done.returncode, done.stdout), (1, '<stdin>: arrowhead of edge "a" -> "b" overlaps edge "c" -> "d"\n'), source)

    def test_a_heap_that_outgrows_its_node_fails(self):
        tails = "".join(f't{i} [pos="300,{i / 2}"]; t{i} -> hub; ' for i in range(80))
        done = self.arrowplace("--check", source=digraph('node [shape=point]; edge [arrowhead=crow]; hub [pos="0,0"]; ', tails))
        self.assertEqual(done.returncode, 1, done.stdout)

    def test_an_orthogonal_heap_fails_only_if_its_routes_must_be_kept(self):
        tails = " ".join(f"t{i}" for i in range(32))
        source = f"digraph {{ splines=ortho; node [shape=box height=0.2]; edge [penwidth=3]; {{ {tails} }} -> {{ node [shape=point]; a b c }} }}"
        self.assertEqual([self.arrowplace("--check", f"-Garrowplace_route={mode}", source=source).returncode for mode in ("auto", "keep")], [0, 1])

    def test_a_label_fails_if_labels_are_off(self):
        source = digraph('arrowplace_labels=off; a [pos="0,0" xlabel=name xlp="100,0"]; b [pos="100,0"]')
        self.assertEqual(self.arrowplace("--check", source=source).returncode, 1)


class Advice(Linter):
    def test_none_is_given_where_nothing_cures(self):
        source = 'graph { layout=neato; node [pin=true]; a [pos="0,0"]; b [pos="0.2,0"] }'
        self.assertEqual(self.arrowplace("--check=all", source=source).stdout, '<stdin>: node "a" overlaps node "b"\n')

    def test_following_it_cures_the_finding(self):
        followed = 0
        for seed in range(12):
            chance = random.Random(seed)
            edges = " ".join(f"n{a} -> n{b}" for a, b in {tuple(chance.sample(range(12), 2)): 0 for _ in range(22)})
            source = f"digraph {{ layout={('dot', 'neato')[seed % 2]}; {edges} }}"
            before = self.arrowplace("--check=all", source=source).stdout
            advised = re.findall(r"^(.*); try (\w+=\S+)$", before, re.M)
            for setting in {setting for _, setting in advised}:
                after = self.arrowplace("--check=all", f"-G{setting}", source=source).stdout
                self.assertEqual([finding for finding, own in advised if own == setting and finding in after], [], seed)
                followed += 1
        self.assertGreater(followed, 3)


class Ignoring(Linter):
    def test_on_either_object_or_on_a_graph_around_it(self):
        rule = 'arrowplace_ignore="node-on-node, Edge-Through-Node"'
        for extra in (f"b [{rule}]", f"{{ {rule}; b }}", f"subgraph s {{ {rule}; {{ a c }} }}", "b [arrowplace_ignore=all]"):
            self.assertEqual(self.lines(digraph(ABC, XYZ, extra)), [9], extra)
        self.assertEqual(self.lines(digraph(ABC[:-1], f"[{rule}]\n", XYZ)), [9])
        self.assertEqual(self.gnu(digraph(ABC, XYZ), "-Garrowplace_ignore=edge-through-node").returncode, 0)
        self.assertEqual(report(digraph(ABC, rule))["findings"], [])

    def test_another_rule_or_object_is_not_passed_over(self):
        for extra in ("b [arrowplace_ignore=\"node-on-node\"]", "{ arrowplace_ignore=all; a }"):
            self.assertEqual(self.lines(digraph(ABC, extra)), [5])

    def test_an_unknown_rule_is_an_error_even_in_a_clear_graph(self):
        source = 'digraph {\na -> b [arrowplace_ignore="arrow-on-egde"] }'
        done = self.arrowplace("--check", source=source)
        self.assertEqual(done.returncode, 1)
        self.assertIn('<stdin>:2: error: edge "a" -> "b": arrowplace_ignore="arrow-on-egde": there is no rule "arrow-on-egde"; '
                      "did you mean arrow-on-edge?", done.stderr)
        self.assertWarns(source, ["-Tarrowplace_json"], "did you mean arrow-on-edge?")


class Baseline(Linter):
    def check(self, *arguments):
        done = self.arrowplace("--check=all", "--format=gnu", "--baseline=known", *arguments)
        return done.returncode, done.stdout, done.stderr

    def accept(self, *files):
        self.assertEqual(self.check("--write-baseline", *files), (0, "", ""))
        return (self.here / "known").read_text().splitlines()[1:]

    def test_it_is_sorted_and_names_what_a_reader_sees(self):
        self.write("b c.gv", digraph(XYZ, ABC))
        self.write("a.gv", digraph(XYZ))
        self.assertEqual(self.accept("b c.gv", "a.gv"), ['a.gv edge-through-node edge "X" -> "Z", node "Y"',
                                                         'b%20c.gv edge-through-node edge "Web" -> "Store", node "Cache"',
                                                         'b%20c.gv edge-through-node edge "X" -> "Z", node "Y"'])
        self.assertEqual(self.check("a.gv", "./b c.gv", self.here / "a.gv"), (0, "", ""))

    def test_only_a_new_finding_fails_though_lines_move_and_nodes_are_renumbered(self):
        self.write("g.gv", digraph(through(("n1", "Web"), ("n2", "Cache"), ("n3", "Store"))))
        self.accept("g.gv")
        self.write("g.gv", digraph(through(("n1", "X"), ("n2", "Y"), ("n3", "Z"), y=100), through(("n6", "Web"), ("n5", "Cache"), ("n4", "Store"))))
        status, output, errors = self.check("g.gv")
        self.assertEqual((status, errors), (1, ""))
        self.assertRegex(output, r'^g.gv:5: error: edge "X" -> "Z" [^\n]*\n$')

    def test_an_entry_accepts_one_finding_in_one_file(self):
        self.write("g.gv", digraph(ABC))
        self.accept("g.gv")
        self.write("g.gv", digraph(ABC) * 2)
        self.write("h.gv", digraph(ABC))
        self.assertEqual(re.findall(r"^\S+", self.check("g.gv", "h.gv")[1], re.M), ["g.gv:11:", "h.gv:5:"])

    def test_an_edge_that_joins_an_accepted_heap_fails(self):
        self.write("g.gv", digraph(ABC))
        self.accept("g.gv")
        self.write("g.gv", digraph(ABC, 'p [pos="120,90"] q [pos="120,-90"]\np -> q\n'))
        self.assertRegex(self.check("g.gv")[1], r'^g.gv:7: error: edge "p" -> "q" runs through node "Cache"[^\n]*\n$')

    def test_entries_that_no_longer_apply_are_reported_and_then_dropped(self):
        for name in ("cured.gv", "gone.gv", "unchecked.gv"):
            self.write(name, digraph(ABC))
        self.accept("cured.gv", "gone.gv", "unchecked.gv")
        self.assertEqual(self.arrowplace("--check", "--baseline=known", "cured.gv").stderr, "")  # it does not check that rule
        self.write("cured.gv", digraph(ABC, "splines=true"))
        (self.here / "gone.gv").unlink()
        status, output, errors = self.check("cured.gv")
        self.assertEqual((status, output), (0, ""))
        self.assertEqual(re.findall(r"^known:(\d): note: no longer applies: (\S+)", errors, re.M), [("2", "cured.gv"), ("3", "gone.gv")])
        self.assertEqual([entry.split()[0] for entry in self.accept("cured.gv")], ["unchecked.gv"])

    def test_it_holds_from_any_folder_and_as_editors_save_it(self):
        self.write("docs/g.gv", digraph(ABC, XYZ))
        self.write("ci/known", "")
        self.arrowplace("--check=all", "--baseline=ci/known", "--write-baseline", "docs/g.gv")
        text = (self.here / "ci/known").read_text()
        self.assertIn("\n../docs/g.gv ", text)
        for saved in (text.replace("\n", "\r"), text.replace("\n", " \r\n").encode("utf-16"), "\n\n".join(reversed(text.splitlines())).encode("utf-8-sig")):
            self.write("ci/known", saved)
            done = self.shell("cd docs; arrowplace --check=all --baseline=../ci/known g.gv")
            self.assertEqual((done.returncode, done.stdout, done.stderr), (0, "", ""))

    def test_a_missing_or_damaged_baseline_is_an_error_and_is_not_overwritten(self):
        self.write("g.gv", f"digraph {{ {FIXED} }}")
        self.assertEqual(self.check("g.gv"), (1, "", "arrowplace: cannot read the baseline known: there is no such file; --write-baseline makes it\n"))
        for damage, cause in (("<<<<<<< HEAD", "is not a file, a rule and its objects"), ('g.gv edge-thru node "a"', '"edge-thru" is no rule'),
                              ('g.gv node-on-node node "a", no', "is not a file"), ("\0\0\0\0", "zero byte")):
            for flags in ([], ["--write-baseline"]):
                path = self.write("known", f"# accepted\n{damage}\n")
                status, output, errors = self.check(*flags, "g.gv")
                self.assertEqual((status, output, path.read_text()), (1, "", f"# accepted\n{damage}\n"))
                self.assertRegex(errors, f"known:2: the baseline is damaged: .*{cause}")

    def test_it_is_not_written_if_a_file_cannot_be_read(self):
        self.write("g.gv", digraph(ABC))
        entries = self.accept("g.gv")
        self.write("g.gv", "digraph {")
        self.assertEqual(self.check("--write-baseline", "g.gv")[0], 1)
        self.assertEqual((self.here / "known").read_text().splitlines()[1:], entries)


if __name__ == "__main__":
    unittest.main()
