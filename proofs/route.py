"""The geometry of `docs/theory/detour.md`, followed step by step on a real build.

This tests the prose, and proves nothing. Angles and single lengths are compared exactly, and sums
of lengths to twelve digits.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import Any, TypeAlias

from gmpy2 import sqrt

from examples.reference import Edge, Point, cross, dot, edge, order, square
from proofs.angles import Angle
from proofs.builds import Build, Fan
from proofs.tie import lean_edges

Length: TypeAlias = Any  # an mpfr, whose exponent does not overflow
Findings: TypeAlias = Iterator[tuple[str, bool]]

K, D = 3 + 2 * sqrt(2), 2 + sqrt(2)


def length(*walk: Point) -> Length:
    return sum(sqrt(square(x, y)) for x, y in pairwise(walk))


def at_most(small: Length, large: Length) -> bool:
    return bool(small <= large * (1 + 1e-12))


def depth(s: Point, y: Point, x: Point, z: Point) -> Any:
    """Seen from s: positive if y is strictly behind xz, zero if on it, and negative if in front."""
    return -cross(x, z, y) * cross(x, z, s)


def facts(build: Build) -> Findings:
    """Each instance of G1 to G6, with whether it holds."""
    for s, fans in build.fans.items():
        for fan in fans:
            for y in fan[1:-1]:
                yield "G2", not build.inside(y, s)
            for x, y, z in combinations(fan, 3):
                inner = Angle.at(y, x, s) + Angle.at(y, s, z)
                yield "G1", bool(inner >= 3)
                yield "behind", bool(inner <= 4) == (depth(s, y, x, z) >= 0)
                if inner <= 4:
                    shorter, longer = sorted([length(x, y), length(y, z)])
                    yield "G6", at_most(K * longer + D * shorter, K * length(x, z))
            for members in fan, fan[::-1]:
                for first, last in combinations(range(len(fan)), 2):
                    yield from _walk_facts(build, s, members[first : last + 1])


def _walk_facts(build: Build, s: Point, walk: Fan) -> Findings:
    a, e = walk[0], walk[-1]
    none_nearer = all(square(s, x) >= square(s, a) for x in walk)
    if edge(s, a) in build.greedy and square(s, a) <= square(s, e):
        yield "G3", none_nearer
    if none_nearer:
        yield "G4", all(square(x, y) <= square(a, e) for x, y in pairwise(walk))
        yield "G5", at_most(length(*walk), D * length(a, e))


def routes(build: Build) -> Findings:
    """The induction: each step of the proof for each refused edge, with whether it holds."""
    lean = lean_edges(build)
    detour: dict[Edge, Length] = {}
    for ends in sorted(build.adders, key=order):
        if ends in build.greedy:
            detour[ends] = length(*ends)
            continue
        s, q = _covering_fan(build, ends)
        r, t, p = q[0], q[1], q[-1]
        rim = [edge(x, y) for x, y in pairwise(q)]
        direct = rim[:-1] if dot(r, s, t) < 0 else rim[1:-1]
        yield "the rim is lean", lean.issuperset(direct)
        yield "no long edges", all(square(*e) <= square(r, p) < square(s, p) for e in rim)
        yield from _cases(s, q)
        detour[ends] = length(s, r) + sum(length(*e) if e in direct else detour[e] for e in rim)
        yield "the theorem", at_most(detour[ends], K * length(s, p))


def _covering_fan(build: Build, ends: Edge) -> tuple[Point, Fan]:
    """The apex s, and the members from r to p."""
    covering = [
        (p in fan[1:-1], s, p, fan)
        for s, p in (ends, ends[::-1])
        for fan in build.fans[s]
        if p in fan and build.covers(s, fan, p)
    ]
    _, s, p, fan = max(covering)
    (r,) = build.greedy_members(s, fan)
    if fan.index(p) < fan.index(r):
        fan = fan[::-1]
    return s, fan[fan.index(r) : fan.index(p) + 1]


def _cases(s: Point, members: Fan) -> Findings:
    r, t, q, p = members[0], members[1], members[-2], members[-1]
    rho, sp = length(s, r), length(s, p)
    whole = K * sp
    # |rr′| + |r′p|, in forms that subtract no nearly equal numbers. The angle rsp is acute.
    chord = abs(cross(s, r, p)) * sqrt(2 * rho / (sp * (rho * sp + dot(s, r, p))))
    corner = chord + (square(s, p) - square(s, r)) / (sp + rho)
    yield "(1)", at_most(length(r, p), corner) and at_most(rho + K * corner, whole)
    if t == p:
        yield "Case 0", at_most(rho + K * length(r, p), whole)
        return

    a = min(members[1:-1], key=lambda x: square(s, x))
    w = K * length(r, a) + D * length(a, q) + K * length(q, p)
    yield "(2)", at_most(K * length(r, t) + length(*members[1:-1]) + K * length(q, p), w)
    if a == q or depth(s, a, r, q) >= 0:
        z = q
    elif depth(s, q, a, p) >= 0:
        z = a
    else:
        in_front = depth(s, a, r, p) < 0 and depth(s, q, r, p) < 0
        yield "Case 1.1", in_front and at_most(w, K * corner)
        return

    yield "(3)", at_most(w, K * length(r, z, p))
    if depth(s, z, r, p) <= 0:
        yield "Case 1.2", at_most(length(r, z, p), corner)
    elif dot(r, s, p) < 0:
        behind = all(depth(s, x, r, p) > 0 for x in (t, a, q))
        short = at_most(length(*members[:-1]) + K * length(q, p), K * length(r, p))
        yield "Case 2.1", behind and dot(r, s, t) < 0 and short
    else:
        yield "Case 2.2", at_most(rho + K * length(r, z, p), whole)
