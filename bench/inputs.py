"""Seeded graphs for the benchmarks."""

import math
import random


def documentation(seed: int, nodes: int, xlabels: bool = False) -> str:
    """A graph of dependencies, in which a few modules are used by many."""
    rng = random.Random(seed)
    lines = [f'm{i} [label="module{"_x" * rng.randrange(4)}{i}"' + f' xlabel="v{i}.0"' * xlabels + "]" for i in range(nodes)]
    for i in range(1, nodes):
        used = {min(rng.randrange(i), rng.randrange(i)) for _ in range(rng.randint(1, 3))}
        lines += [f"m{i} -> m{k}" for k in sorted(used)]
    return "digraph {\nnode [shape=box]\n" + "\n".join(lines) + "\n}\n"


def fan(edges: int) -> str:
    return "digraph {\n" + "".join(f"n{i} -> hub\n" for i in range(edges)) + "}\n"


def laid_out(edges: int) -> str:
    """Nodes on a shaken grid, each with straight edges to two near ones. All sizes are as dense."""
    rng = random.Random(edges)
    count = edges // 2
    columns = math.isqrt(count)
    places = [complex(i % columns + rng.random() * 0.7, i // columns + rng.random() * 0.7) * 70 for i in range(count)]
    lines = [f'n{i} [pos="{p.real:.2f},{p.imag:.2f}"]' for i, p in enumerate(places)]
    for i, tail in enumerate(places):
        row, column = divmod(i, columns)
        near = [r * columns + c for r in range(max(row - 2, 0), row + 3) for c in range(max(column - 2, 0), min(column + 3, columns))]
        for k in rng.sample([k for k in near if k < count and k != i], 2):
            course = (places[k] - tail) / abs(places[k] - tail)
            start, end = tail + 7.2 * course, places[k] - 17.2 * course
            points = [end + 10 * course] + [start + (end - start) * t / 3 for t in range(4)]
            lines.append(f'n{i} -> n{k} [pos="e,' + " ".join(f"{p.real:.2f},{p.imag:.2f}" for p in points) + '"]')
    return 'digraph {\nnode [shape=circle width=0.2 fixedsize=true label=""]\n' + "\n".join(lines) + "\n}\n"


def connected(seed: int, nodes: int, edges: int) -> list[tuple[int, int]]:
    """A random tree and then random further edges, each with a random direction."""
    rng = random.Random(seed)
    pairs = {(rng.randrange(i), i) for i in range(1, nodes)}
    while len(pairs) < edges:
        a, b = sorted(rng.sample(range(nodes), 2))
        pairs.add((a, b))
    return [(a, b) if rng.random() < 0.5 else (b, a) for a, b in sorted(pairs)]


def services(nodes: int) -> str:
    """Named boxes, with a tenth more edges than nodes."""
    lines = [f'n{i} [label="{"service"[: 4 + i % 4]}-{i}"]' for i in range(nodes)]
    lines += [f"n{tail} -> n{head}" for tail, head in connected(1, nodes, nodes * 11 // 10)]
    return "digraph { node [shape=box]\n" + "\n".join(lines) + "\n}\n"


def scattered(nodes: int) -> str:
    """Boxes on a shaken grid, with edges to others up to three cells away. All sizes are as dense."""
    rng = random.Random(nodes)
    columns = math.isqrt(nodes)
    lines = [
        f'n{i} [pos="{(i % columns + rng.random() * 0.35) * 120:.1f},{(i // columns + rng.random() * 0.35) * 90:.1f}"]'
        for i in range(nodes)
    ]
    for i in range(nodes):
        row, column = divmod(i, columns)
        near = [r * columns + c for r in range(row, row + 4) for c in range(max(column - 3, 0), min(column + 4, columns))]
        later = [k for k in near if i < k < nodes]
        lines += [f"n{i} -> n{k}" for k in rng.sample(later, min(len(later), 1 + i % 2))]
    return 'digraph {\nnode [shape=box label=""]\n' + "\n".join(lines) + "\n}\n"
