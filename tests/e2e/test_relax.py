"""arrowplace_relax and arrowplace_aspect."""

import unittest

from harness import Case, example, placed, stock, usual
from picture import centre, distance, gap, holds, overlapping, picture, sides, stock_picture

RELAX = "-Garrowplace_relax=true"


def wheel(graph="", node="", edge="", count=24):
    """Wide nodes that neato lays over each other."""
    edges = "".join(f"n{i} -> n{(i + 1) % count}; n{i} -> n{i // 3}; " for i in range(1, count))
    return f"""digraph {{ arrowplace_base=neato; node [shape=box label="the node \\N" {node}]
      edge [{edge}]; {edges} {graph} }}"""


def size(new):
    return new.frame[2] - new.frame[0]


class Relax(Case):
    def assertSpread(self, source, *arguments):
        new = picture(source, RELAX, *arguments)
        self.assertEqual(overlapping(list(new.nodes.values())), 0)
        self.assertTrue(all(holds(new.frame, node, 0.6) for node in new.nodes.values()))
        return new

    def test_overlaps_go_and_nothing_is_lost(self):
        source = wheel(edge="label=x headlabel=h")
        old, new = stock_picture(source, "-Kneato"), self.assertSpread(source)
        self.assertGreater(overlapping(list(old.nodes.values())), 5)
        self.assertEqual((new.texts, len(new.arrows)), (old.texts, len(old.arrows)))
        for edge in new.edges:
            self.assertLess(distance(edge.lines[-1][0], sides(new.nodes[edge.ends[0]])), 2)

    def test_the_frame_grows_only_as_far_as_needed(self):
        scaled = size(stock_picture(wheel(), "-Kneato", "-Goverlap=scale"))
        ours = size(self.assertSpread(wheel()))
        self.assertLess(ours.real * ours.imag, 0.7 * scaled.real * scaled.imag)

    def test_zero_is_off_and_true_is_four_fifths(self):
        self.assertEqual(placed(wheel(), "-Garrowplace_relax=0", "-Tsvg"), placed(wheel(), "-Tsvg"))
        self.assertEqual(placed(wheel(), RELAX, "-Tsvg"), placed(wheel(), "-Garrowplace_relax=0.8", "-Tsvg"))

    def test_aspect_shapes_the_cells(self):
        self.assertNotEqual(*(self.assertSpread(wheel(), f"-Garrowplace_aspect={a}").nodes for a in (1, 5)))

    def test_xlabels_get_room(self):
        new = self.assertSpread(wheel(node='xlabel="remark \\N"'))
        remarks = [box for text, box in new.labels.items() if text.startswith("remark")]
        self.assertEqual((len(remarks), overlapping(remarks + list(new.nodes.values()))), (24, 0))

    def test_pinned_nodes_stay(self):
        source = wheel('n1 [pos="1,1!"]; n9 [pos="4,2" pin=true]; notranslate=true')
        old, new = stock_picture(source, "-Kneato"), self.assertSpread(source)
        for name in ("n1", "n9"):
            self.assertAlmostEqual(new.at(name), old.at(name), delta=0.05)

    def test_a_cluster_keeps_its_members_and_takes_no_strangers(self):
        clusters = """subgraph cluster_a { label=outer; n1 n2 subgraph cluster_b { label=inner; n3 n4 } }
          subgraph cluster_c { n10 n11 n12 }"""
        members = {"a": {"n1", "n2", "n3", "n4"}, "b": {"n3", "n4"}, "c": {"n10", "n11", "n12"}}
        for base in ("fdp", "dot", "osage"):
            with self.subTest(base):
                new = self.assertSpread(wheel(clusters), f"-Garrowplace_base={base}")
                for key, names in members.items():
                    frame = new.clusters[f"cluster_{key}"]
                    self.assertEqual({n for n, box in new.nodes.items() if gap(frame, box) < 0}, names)
                    self.assertTrue(all(holds(frame, new.nodes[name]) for name in names))
                self.assertTrue(holds(new.clusters["cluster_b"], new.labels["inner"]))

    def test_ranks_and_their_order_survive(self):
        def ranks(new, turn):
            found = {}
            for name in sorted(new.nodes, key=lambda name: (new.at(name) * turn).real):
                found.setdefault(round((new.at(name) * turn).imag), []).append(name)
            return [found[level] for level in sorted(found)]

        for direction, turn in (("TB", 1), ("LR", 1j)):
            source = wheel(f"rankdir={direction}; nodesep=0.02", 'xlabel="remark"', count=12)
            new = self.assertSpread(source, "-Garrowplace_base=dot")
            self.assertEqual(ranks(new, turn), ranks(stock_picture(source), turn))

    def test_loose_parts_do_not_fly_off(self):
        source = wheel("x -> y; z; w")
        self.assertLess(abs(size(self.assertSpread(source))), 1.8 * abs(size(stock_picture(source, "-Kneato"))))

    def test_routes_keep_their_style_and_ports(self):
        for edge in self.assertSpread(wheel("splines=ortho", edge="dir=none", count=9)).edges:
            for a, b in edge.segments:
                self.assertLess(min(abs((a - b).real), abs((a - b).imag)), 0.1)
        new = self.assertSpread(wheel("splines=true", edge="tailport=e dir=none", count=9))
        for edge in new.edges:
            self.assertAlmostEqual(edge.lines[0][0], centre(new.nodes[edge.ends[0]][1:3]), delta=1.5)

    def test_degenerate_layouts(self):
        heap = 'graph { arrowplace_base=nop2; node [pos="5,5"]; a -- b; c; d; e -- a }'
        for source in ("graph {}", "graph { a }", "graph { arrowplace_base=neato; a b c }", heap):
            self.assertLess(abs(size(self.assertSpread(source))), 500)
            self.assertNotIn("nan", placed(source, RELAX, "-Tsvg"))

    def test_edges_to_clusters_get_a_warning_and_the_base_layout(self):
        source = "graph { arrowplace_base=fdp; subgraph cluster_a { a } b -- cluster_a }"
        self.assertEqual(usual("fdp", self.assertWarns, source, [RELAX, "-Tsvg"], "arrowplace_relax", "cluster"),
                         usual("fdp", stock, source, "-Kfdp", "-Tsvg"))

    def test_the_papers_experiment(self):
        new = picture(example("purchases.gv"))
        self.assertEqual((len(new.nodes), len(new.edges), overlapping(list(new.nodes.values()))), (17, 43, 0))


if __name__ == "__main__":
    unittest.main()
