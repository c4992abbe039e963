"""The named graphs, straight from their definitions: slow, and sharing no code with the product.

Each function takes distinct points as pairs of rationals, and gives a set of frozen pairs.
"""

from collections import Counter
from functools import cmp_to_key
from itertools import combinations, pairwise

from predicates.rationals import rational

STEPS_TAKEN = Counter()  # so that a test can show that its inputs reach the rare steps


def minus(q, p):
    return q[0] - p[0], q[1] - p[1]


def square(p, q):
    return (p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2


def turn(p, q, r):
    (a, b), (c, d) = minus(q, p), minus(r, p)
    return a * d - b * c


def _unless(spoils, sites):
    return {
        frozenset((p, q))
        for p, q in combinations(sites, 2)
        if not any(spoils(square(p, r), square(q, r), square(p, q)) for r in set(sites) - {p, q})
    }


def gabriel(sites):
    return _unless(lambda a, b, c: a + b <= c, sites)


def relative(sites):
    return _unless(lambda a, b, c: max(a, b) < c, sites)


def mst(sites):
    """By Prim's algorithm."""
    reached, edges = set(sites[:1]), set()
    while len(reached) < len(sites):
        cut = (sorted((p, q)) for p in reached for q in set(sites) - reached)
        edge = min(cut, key=lambda edge: (square(*edge), edge))
        reached.update(edge)
        edges.add(frozenset(edge))
    return edges


def height(k, d):
    """a + b√3 as (a, b), and then the same for the vector turned by a right angle."""
    x, y = d
    return [[(2 * y, 0), (-y, -x), (-y, x)][k % 3] for x, y in [(x, y), (-y, x)]]


def compare(one, other):
    for first, second in zip(one, other, strict=True):
        a, b = minus(first, second)
        if a or b:
            return 1 if (a if a * a > 3 * b * b else b) > 0 else -1
    return 0


ordered = cmp_to_key(compare)


def span(arc):
    p, q, k = arc
    return ordered(height(k, minus(q, p)))


def arcs_of(sites):
    """Triples of tail, head and colour."""
    arcs, zero = set(), ordered(height(0, (0, 0)))
    for p in sites:
        for k in range(3):
            cone = [q for q in sites if span((p, q, k + 1)) < zero and span((p, q, k + 2)) < zero]
            if cone:
                arcs.add(min(((p, q, k) for q in cone), key=span))
    return arcs


class Fan:
    def __init__(self, centre, colour, arcs):
        own = [arc for arc in arcs if arc[1:] == (centre, colour)]
        about = cmp_to_key(lambda p, q: turn(centre, q, p))
        self.colour, self.anchor = colour, min(own, key=span)
        self.members = sorted((arc[0] for arc in own), key=about)
        joining = {frozenset(arc[:2]): arc for arc in arcs}
        self.rim = [joining[frozenset(pair)] for pair in pairwise(self.members)]
        self.pits = [(a, b) for a, b in pairwise(self.rim) if a[1] == b[1]]


def fans_of(sites):
    arcs = arcs_of(sites)
    return {key: Fan(*key, arcs) for key in {arc[1:] for arc in arcs}}


def _edges(arcs):
    return {frozenset(arc[:2]) for arc in arcs}


def half_theta6(sites):
    return _edges(arcs_of(sites))


def degree6(sites):
    fans = fans_of(sites)
    anchors = {fan.anchor for fan in fans.values()}
    edges = anchors | {arc for fan in fans.values() for arc in fan.rim}
    for fan in fans.values():
        for pit in fan.pits:
            if anchors.isdisjoint(pit):
                anchor_first = fan.members.index(fan.anchor[0]) < fan.members.index(pit[0][1])
                near, far = pit if anchor_first else pit[::-1]
                edges = edges - {far} | {(near[0], far[0])}
                into_near = {arc for arc in fans[near[1:]].rim if arc[1] == near[0]} - anchors
                edges -= into_near
                STEPS_TAKEN.update(["B3"] + ["B4"] * len(into_near))
    return _edges(edges)


def degree4(sites):
    fans = fans_of(sites)
    blue = [fan for fan in fans.values() if fan.colour == 0]
    white = [fan for fan in fans.values() if fan.colour != 0]
    kept, sides = {fan.anchor for fan in blue}, set()
    for p, q, k in sorted((fan.anchor for fan in white), key=span):
        wanted = {(p, q[0] < p[0]), (q, p[0] < q[0])}
        if sides.isdisjoint(wanted):
            sides |= wanted
            kept.add((p, q, k))
    c3, joins = {arc for fan in blue for arc in fan.rim}, set()
    for one, other in (pit for fan in blue for pit in fan.pits if kept.isdisjoint(pit)):
        c3 -= {one, other}
        joins.add((one[0], other[0]))
        STEPS_TAKEN["C4"] += 1
    c5 = {arc for fan in white for arc in fan.rim if arc[2] and fans[arc[1:]].anchor not in kept}
    for fan in white:
        way = 1 if fan.colour == 1 else -1
        p, rim, i = fan.members[::way], fan.rim[::way], 0
        e = p.index(fan.anchor[0])
        while i < e:
            j = i + 1
            if rim[i] == (p[i], p[j], 0):
                for later in range(i + 2, e + 1):
                    j = later if way * turn(p[i], p[j], p[later]) > 0 else j
                joins.add((p[i], p[j]))
                STEPS_TAKEN.update(["C6"] * (j > i + 1) + ["undo C5"] * (rim[j - 1] in c5))
                c5 -= {rim[j - 1]}
            i = j
    return _edges(kept | c3 | c5 | joins)


DEFINITIONS = {
    "half-theta6": half_theta6,
    "degree6": degree6,
    "degree4": degree4,
    "gabriel": gabriel,
    "relative": relative,
    "mst": mst,
}


def exactly(points):
    return [tuple(map(rational, point)) for point in points]


def by_definition(name, points):
    """The edges as sorted pairs of rows."""
    exact = exactly(points)
    edges = DEFINITIONS[name](list(dict.fromkeys(exact)))
    return sorted(sorted(map(exact.index, edge)) for edge in edges)
