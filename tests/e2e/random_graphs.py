"""Seeded graphs that mix engines, shapes and attributes. Run with a seed, this prints its graph."""

import random
import sys

NODE = {
    "shape": ["box", "circle", "point", "diamond", "record", "Mrecord", "plaintext", "plain", "star",
              "doublecircle", "cylinder", "note", "none", "triangle"],
    "xlabel": ["x", "remark", "two\\nlines", "a much longer remark"],
    "style": ["filled", "invis", "rounded", "bold", "radial", "striped", "wedged"],
    "fillcolor": ["white:grey", "transparent"],
    "width": [0.1, 0.3, 2],
    "peripheries": [0, 3],
    "label": ["", "wide label here", "a|b"],
}
EDGE = {
    "dir": ["back", "both", "none"],
    "arrowhead": ["vee", "empty", "diamond", "crow", "odot", "inv", "lnormal", "normalnormal", "none"],
    "arrowtail": ["vee", "tee", "onormal"],
    "arrowsize": [0, 0.5, 2],
    "penwidth": [0, 2, 5],
    "style": ["dashed", "invis", "bold", "tapered"],
    "color": ["red:blue", "red;0.3:blue", "red:invis:red"],
    "label": ["e", "edge label"],
    "xlabel": ["ex"],
    "headlabel": ["1", "0..*"],
    "taillabel": ["tail"],
    "labelangle": [40],
    "labeldistance": [2.5],
    "headport": ["n", "e", "sw"],
    "tailport": ["s", "w"],
    "headclip": ["false"],
    "samehead": ["one"],
    "sametail": ["two"],
    "lhead": ["cluster_a"],
    "ltail": ["cluster_a"],
    "labelfloat": ["true"],
    "minlen": [0, 2],
    "decorate": ["true"],
    "constraint": ["false"],
}
GRAPH = {
    "rankdir": ["LR", "BT", "RL"],
    "splines": ["true", "line", "polyline", "curved", "none", "ortho"],
    "concentrate": ["true"],
    "label": ["Title"],
    "labelloc": ["t"],
    "size": ["3,3"],
    "ratio": [0.5, 2, "fill", "compress", "expand", "auto"],
    "pad": [0, "0.02,0", 0.5],
    "pack": ["true", 20],
    "packmode": ["node", "array"],
    "newrank": ["true"],
    "compound": ["true"],
    "clusterrank": ["none"],
    "overlap": ["false", "scale"],
    "outputorder": ["edgesfirst"],
    "bgcolor": ["transparent", "ivory"],
    "rotate": [90],
    "nodesep": [0.05],
    "ranksep": [1.2],
    "arrowplace_arrows": ["fast"],
    "arrowplace_labels": ["area"],
    "arrowplace_margin": [0, 4],
}
CLUSTER = {
    "style": ["filled", "radial", "striped", "rounded", "invis"],
    "fillcolor": ["white:lightblue"],
    "color": ["transparent", "blue"],
    "peripheries": [0],
    "margin": [0, 30],
    "labelloc": ["b"],
    "labeljust": ["l"],
}
ENGINES = ["dot"] * 6 + ["neato", "neato", "fdp", "sfdp", "circo", "twopi", "osage", "patchwork"]


def attributes(rng, choices, share):
    return " ".join(f'{name}="{rng.choice(values)}"' for name, values in choices.items() if rng.random() < share)


def random_graph(seed):
    """Returns the source, and an engine for it."""
    rng = random.Random(seed)
    count = rng.randint(1, 14)
    lines = [f"graph [{attributes(rng, GRAPH, 0.2)}]", f"edge [{attributes(rng, EDGE, 0.04)}]"]
    lines += [f"n{i} [{attributes(rng, NODE, 0.25)}]" for i in range(count)]
    if rng.random() < 0.4:
        lines.append(f"subgraph cluster_a {{ graph [label=Cluster {attributes(rng, CLUSTER, 0.3)}] n0 n{count // 2} }}")
    if rng.random() < 0.2:
        lines.append(f"{{ rank=same n{count - 1} n{count // 3} }}")
    for _ in range(rng.randint(0, 2 * count)):
        head = min(rng.randrange(count), rng.randrange(count))
        lines.append(f"n{rng.randrange(count)} -> n{head} [{attributes(rng, EDGE, 0.06)}]")
    return "digraph {\n" + "\n".join(lines) + "\n}\n", rng.choice(ENGINES)


if __name__ == "__main__":
    print("// {1}\n{0}".format(*random_graph(int(sys.argv[1]))), end="")
