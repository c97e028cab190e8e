"""Seeded graphs that mix engines, shapes and attributes."""

import random

NODE = {
    "shape": ["box", "circle", "point", "diamond", "record", "Mrecord", "plaintext", "plain", "star",
              "doublecircle", "cylinder", "note", "none", "triangle"],
    "xlabel": ["x", "remark", "two\\nlines", "a much longer remark"],
    "style": ["filled", "invis", "rounded", "bold"],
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
    "decorate": ["true"],
    "constraint": ["false"],
}
GRAPH = {
    "rankdir": ["LR", "BT", "RL"],
    "splines": ["true", "line", "polyline", "curved", "none"],
    "concentrate": ["true"],
    "label": ["Title"],
    "labelloc": ["t"],
    "size": ["3,3"],
    "ratio": [0.5],
    "rotate": [90],
    "nodesep": [0.05],
    "ranksep": [1.2],
    "arrowplace_arrows": ["fast"],
    "arrowplace_labels": ["area"],
    "arrowplace_margin": [0, 4],
}
ENGINES = ["dot", "dot", "dot", "neato", "neato", "circo", "twopi", "osage"]


def attributes(rng, choices, share):
    return " ".join(f'{name}="{rng.choice(values)}"' for name, values in choices.items() if rng.random() < share)


def random_graph(seed):
    """Returns the source, and an engine for it."""
    rng = random.Random(seed)
    count = rng.randint(1, 14)
    lines = [f"graph [{attributes(rng, GRAPH, 0.2)}]", f"edge [{attributes(rng, EDGE, 0.04)}]"]
    lines += [f"n{i} [{attributes(rng, NODE, 0.25)}]" for i in range(count)]
    if rng.random() < 0.3:
        lines.append(f"subgraph cluster_a {{ label=Cluster; n0 n{count // 2} }}")
    for _ in range(rng.randint(0, 2 * count)):
        head = min(rng.randrange(count), rng.randrange(count))
        lines.append(f"n{rng.randrange(count)} -> n{head} [{attributes(rng, EDGE, 0.06)}]")
    return "digraph {\n" + "\n".join(lines) + "\n}\n", rng.choice(ENGINES)
