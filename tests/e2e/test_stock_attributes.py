"""Graphviz's own attributes, one at a time: none makes the plugin lose or clip anything.

Those that only name things, such as links, tooltips and fonts, are left out. test_scene.py has layers.
Each is tried under dot and one other engine, or with EVERY_ENGINE=1 in the environment under all.
"""

import os
import unittest

from harness import DOT, Case, dot, run
from picture import Picture
from wholeness import beyond_page, missing

ENGINES = ("dot", "neato", "fdp", "sfdp", "circo", "twopi", "osage", "patchwork")
SETTINGS = {
    "graph": """center=true charset=latin1 clusterrank=global compound=false concentrate=true dim=3 dimen=3 dpi=144
      esep="+8" forcelabels=false inputscale=72 K=0.1 label=Title landscape=true margin=1 mclimit=0.1
      mindist=0.1 mode=KK model=subset newrank=true nodesep=0.02 normalize=45 notranslate=true oneblock=true
      ordering=out outputorder=edgesfirst overlap=false overlap=scale overlap=vpsc pack=true packmode=array
      pad=0 page="2,2" quantum=0.5 rankdir=BT rankdir=RL ranksep=0.02 ratio=2 ratio=expand root=b rotate=90
      scale=2 sep="+10" size="1,1" splines=none splines=line splines=curved splines=ortho start=3""",
    "cluster": """bgcolor=pink color=transparent labeljust=r labelloc=b margin=0 margin=40 penwidth=8 peripheries=0
      style=invis style=radial style=rounded style=striped""",
    "node": """area=3 distortion=0.8 fixedsize=true fixedsize=shape fontsize=30 group=g height=1.5 labelloc=t margin=0
      orientation=30 penwidth=6 peripheries=3 pin=true regular=true shape=none shape=point shape=record shape=star
      skew=1 style=diagonals style=invis style=wedged xlabel=remark""",
    "edge": """arrowhead=odiamond arrowsize=3 color="red:blue" constraint=false decorate=true dir=back dir=both
      headclip=false headlabel=h headport=w labelangle=60 labeldistance=3 labelfloat=true labelfontsize=30 len=0.3
      lhead=cluster_in ltail=cluster_in minlen=0 minlen=3 penwidth=5 samehead=s sametail=s style=invis style=tapered
      tailclip=false tailport=ne weight=9 xlabel=x""",
}


def crowded(kind, setting):
    """A graph with work for every stage, and a second component."""
    given = {each: setting * (each == kind) for each in SETTINGS}
    return f"""digraph {{ graph [compound=true {given["graph"]}] node [{given["node"]}] edge [{given["edge"]}]
      subgraph cluster_in {{ graph [label=In {given["cluster"]}] hub [label="" shape=circle width=0.2] a }}
      {{ a b c d e }} -> hub [label=to]; hub -> b [taillabel=back]; c -> c [label=loop]; x -> y; e [xlabel=note] }}\n"""


CASES = [(kind, setting) for kind, settings in SETTINGS.items() for setting in settings.split()]


def engines_for(number):
    return ENGINES if os.environ.get("EVERY_ENGINE") else (ENGINES[0], ENGINES[1 + number % (len(ENGINES) - 1)])


class EveryAttribute(Case):
    def check(self, source, engine, setting):
        stock = run([DOT, f"-K{engine}", "-Tjson"], source)
        if stock.returncode != 0 and setting != "splines=ortho":
            self.skipTest("stock Graphviz fails")
        done = dot(source, "-Karrowplace", f"-Garrowplace_base={engine}", "-Tjson")
        self.assertNotIn("skipped", done.stderr)
        old, new = Picture(stock.stdout if stock.returncode == 0 else done.stdout), Picture(done.stdout)
        self.assertEqual(missing(old, new), [])
        pad = 0 if setting == "pad=0" else 4
        self.assertEqual([] if beyond_page(old, pad) else beyond_page(new, pad), [])

    def test_nothing_is_lost_or_clipped(self):
        for number, (kind, setting) in enumerate(CASES):
            for engine in engines_for(number):
                with self.subTest(f"{engine}: {kind} [{setting}]"):
                    self.check(crowded(kind, setting), engine, setting)


if __name__ == "__main__":
    unittest.main()
