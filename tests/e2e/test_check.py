"""--check and --check=all."""

import unittest

from harness import COMMAND, Case, fan, placed, report, run

FIXED = "arrowplace_base=nop2; arrowplace_labels=off; node [shape=box]"


class Check(Case):
    def output(self, source, *arguments):
        done = run([COMMAND, "-q", *arguments], source)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def test_check_passes_a_clear_drawing_in_silence(self):
        self.assertEqual(self.output(fan(), "--check", "-Tpng"), "")

    def test_check_lists_what_remains_by_name(self):
        path = self.folder() / "fan.gv"
        path.write_text(fan("arrowhead=diamond arrowplace_slide=false") + fan())
        done = run([COMMAND, "--check", path])
        self.assertEqual(done.returncode, 1)
        self.assertIn(f'{path}: arrowhead of edge "t0" -> "hub" overlaps arrowhead of edge "t1" -> "hub"\n', done.stdout)

    def test_layers_and_pages_get_one_check_and_one_report(self):
        for graph in ('layers="a:b:c"', 'layers="a:b:c"; layerselect=b', 'page="1,1"'):
            self.assertEqual(self.output(fan(graph=graph), "--check"), "")
            self.assertEqual(self.output(fan(graph=graph), "-Tarrowplace_json"), placed(fan(), "-Tarrowplace_json"))

    def test_check_fails_on_a_file_it_cannot_read(self):
        self.assertNotEqual(run([COMMAND, "--check"], "digraph {").returncode, 0)

    def assertOnlyAllLists(self, body, line, cure):
        """The plain check passes. With `cure`, which follows the advice, so does the full one."""
        source = f"graph {{ {FIXED}; {body} }}"
        self.assertEqual(self.output(source, "--check"), "")
        done = run([COMMAND, "--check=all"], source)
        self.assertEqual((done.returncode, done.stdout), (1, f"<stdin>: {line}\n"))
        self.assertEqual(self.output(f"graph {{ {FIXED}; {body}; {cure} }}", "--check=all"), "")

    def test_overlapping_nodes(self):
        self.assertOnlyAllLists('a [pos="0,0"]; b [pos="30,10"]',
                                'node "a" overlaps node "b"; try arrowplace_relax=true', "arrowplace_relax=true")

    def test_overflowing_text(self):
        self.assertOnlyAllLists('a [pos="0,0" fixedsize=true label="a caption that runs on and on"]; b [pos="90,0"]',
                                'text of node "a" overflows onto node "b"; try arrowplace_relax=true',
                                "arrowplace_relax=true")

    def test_an_edge_through_a_node(self):
        self.assertOnlyAllLists('a [pos="0,0"]; b [pos="100,5"]; c [pos="200,0"]; a -- c',
                                'edge "a" -- "c" runs through node "b"; try splines=true', "splines=true")

    def test_misread_labels(self):
        edges = """arrowplace_labels=count; arrowplace_leaders=none
                   a [pos="0,0"]; b [pos="200,0"]; c [pos="0,90"]; d [pos="200,90"]; c -- d
                   a -- b [key=k pos="27,0 70,0 130,0 173,0" label=x"""
        for place, verdict in (("100,75", 'is nearer to edge "c" -- "d"'), ("100,-60", 'is far from edge "a" -- "b"')):
            self.assertOnlyAllLists(f'{edges} lp="{place}"]', f'label of edge "a" -- "b" {verdict}; try without lp', 'a -- b [key=k lp=""]')

    def test_stacked_labels(self):
        self.assertOnlyAllLists('node [shape=point]; a [pos="0,0" xlabel=upper]; b [pos="0,-17" xlabel=lower]',
                                'xlabel of node "a" reads as one with xlabel of node "b"; try without arrowplace_labels=off',
                                "arrowplace_labels=count")

    def test_a_label_on_a_border(self):
        self.assertOnlyAllLists('subgraph cluster_c { bb="-20,-40,90,40"; a [pos="0,0" shape=point xlabel=straddling] }',
                                'xlabel of node "a" lies on the border of subgraph "cluster_c"; try without arrowplace_labels=off',
                                "arrowplace_labels=count")

    def test_parallel_edges_are_told_apart(self):
        self.assertOnlyAllLists('a [pos="0,0"]; b [pos="200,0"]; a -- b [key=k pos="27,0 70,0 130,0 173,0"]; a -- b [key=m pos="27,9 70,9 99,9 120,9"]',
                                'edge "a" -- "b" (2 of 2) stops short of node "b"; try arrowplace_route=all',
                                "arrowplace_route=all")

    def test_a_false_route_is_named_and_counted_under_keep(self):
        source = 'digraph { splines=ortho; arrowplace_route=%s; node [shape=record]; a [label="<x> x|<y> y|<z> z"]; a:z:e -> b }'
        done = run([COMMAND, "--check=all"], source % "keep")
        self.assertIn('misses its port on node "a"; try without arrowplace_route=keep', done.stdout)
        self.assertEqual(self.output(source % "auto", "--check=all"), "")
        self.assertEqual(report(source % "keep")["false_routes"], {"before": 1, "after": 1})
        self.assertEqual(report(source % "auto")["false_routes"]["after"], 0)

    def test_an_edge_through_a_title(self):
        source = 'digraph { arrowplace_labels=off; subgraph cluster_a { label="a wide title"; b }; a -> b }'
        self.assertEqual(run([COMMAND, "--check=all"], source).stdout,
                         '<stdin>: label of subgraph "cluster_a" overlaps edge "a" -> "b"; try arrowplace_readable=true\n')
        self.assertEqual(self.output(source, "--check=all", "-Garrowplace_readable=true"), "")

    def test_what_only_touches_or_is_not_drawn_passes(self):
        for body in ('a [pos="0,0"]; b [pos="54,0"]', 'a [pos="0,0"]; b [pos="9,0" style=invis]',
                     'node [shape=circle width=1]; a [pos="0,0"]; b [pos="52,52"]',
                     'layers="x:y"; a [pos="0,0" layer=x]; b [pos="9,0" layer=y]'):
            self.assertEqual(self.output(f"graph {{ {FIXED}; {body} }}", "--check=all"), "")

    def test_flags_that_make_no_sense(self):
        for flags in (["--check=some"], ["--check", "--compare"], ["--compare", "--check=all"]):
            done = run([COMMAND, *flags], fan())
            self.assertEqual((done.returncode, done.stdout), (1, ""))
            self.assertIn(flags[-1], done.stderr)


if __name__ == "__main__":
    unittest.main()
