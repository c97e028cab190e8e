"""Whether a picture still has all that another had, wherever on the page it may have gone."""

from collections import Counter

from picture import holds

SLACK = 1.5  # points; lines are traced coarsely


def ink(picture):
    """How many lines and arrowheads join each pair of nodes. Stock swaps the ends of some edges,
    and draws an arrowhead of size 0 as a dot."""
    found = Counter()
    for edge in picture.edges:
        found[tuple(sorted(edge.ends)), "line"] += bool(edge.lines)
        found[tuple(sorted(edge.ends)), "arrowhead"] += sum(any(abs(p - glyph[0]) > 0.5 for p in glyph) for glyph in (edge.head, edge.tail))
    return found


def missing(old, new):
    """What is no longer drawn, wherever the rest may have gone."""
    return [*(old.nodes.keys() - new.nodes.keys()), *(old.clusters.keys() - new.clusters.keys()),
            *(old.texts - new.texts), *(ink(old) - ink(new))]


def beyond_page(picture, pad):
    """The edges that reach further than the pad beyond the frame."""
    return [edge.ends for edge in picture.edges if not holds(picture.frame, sum(edge.lines, edge.head + edge.tail), pad + SLACK)]
