"""Ties the model to the engine: a real star obeys the axioms, and has the edges that they give."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from examples.reference import Edge, Point, edge, order
from proofs.angles import Angle
from proofs.builds import Build
from proofs.star import Side, Spoke, Star, adds, axioms, edges, lean, printed


def star_of(build: Build, p: Point) -> dict[Point, Spoke]:
    """Each neighbour with its spoke, clockwise from the first edge."""
    first = min(build.neighbours[p], key=lambda z: order(edge(p, z)))
    direction = {z: Angle.clockwise(p, first, z) for z in build.neighbours[p]}
    ring = sorted(direction, key=direction.__getitem__)
    return {
        z: Spoke(
            direction[z],
            greedy=np.bool_(edge(p, z) in build.greedy),
            p_inside=np.bool_(build.inside(z, p)),
            before=_side(build, p, z, ring[k - 1], clockwise=False),
            after=_side(build, p, z, ring[(k + 1) % len(ring)], clockwise=True),
        )
        for k, z in enumerate(ring)
    }


def _side(build: Build, p: Point, z: Point, w: Point, clockwise: bool) -> Side:
    start, end = (z, w) if clockwise else (w, z)
    at_p = Angle(8) if z == w else Angle.clockwise(p, start, end)
    if at_p >= 4 or {p, z, w} not in build.triangles:
        return Side(at_p, Angle(0), Angle(0), *[np.False_] * 8)
    fan = next((fan for fan in build.fans[z] if p in fan and w in fan), [])
    if fan and fan.index(w) < fan.index(p):
        fan = fan[::-1]
    beyond = fan[fan.index(w) + 1 :] if fan else []
    return Side(
        at_p,
        at_z=Angle.at(z, p, w),
        at_w=Angle.at(w, p, z),
        triangle=np.True_,
        rim_greedy=np.bool_(edge(z, w) in build.greedy),
        source=np.bool_(any(q in (w, *beyond) for q in build.greedy_members(z, fan))),
        w_inside=np.bool_(w in fan[1:-1]),
        w_covered=np.bool_(build.covers(z, fan, w)),
        w_serves=np.bool_(build.serves(w, z)),
        next_covered=np.bool_(any(build.covers(z, fan, x) for x in beyond[:1])),
        next_serves=np.bool_(any(build.serves(x, z) for x in beyond[:1])),
    )


def broken_axioms(star: Star) -> set[str]:
    # Identity, because a stray Python bool would have been negated to a nonzero integer.
    return {name for name, axiom in axioms(star) if axiom is not np.True_}


def lean_edges(build: Build) -> set[Edge]:
    """By the model. The engine works them out only near a site that it must trim."""
    stars = {p: star_of(build, p) for p in build.neighbours}
    return {
        edge(p, z)
        for p, star in stars.items()
        for z, is_lean in zip(star, edges(list(star.values()), lean), strict=True)
        if is_lean
    }


def discrepancies(build: Build) -> Iterator[str]:
    """The name of each axiom that a star breaks, and of each verdict that the model disputes."""
    degree = Counter(p for ends in build.printed for p in ends)
    for p in build.neighbours:
        spokes = star_of(build, p)
        ring, star = list(spokes), list(spokes.values())
        yield from broken_axioms(star)
        verdicts = zip(ring, edges(star, printed), edges(star, lean), strict=True)
        for k, (z, is_printed, is_lean) in enumerate(verdicts):
            if is_printed != (edge(p, z) in build.printed):
                yield "printed edges"
            uncrowded = degree[p] <= 7 and degree[z] <= 7
            if (is_lean or (is_printed and uncrowded)) != (edge(p, z) in build.trimmed):
                yield "trimmed edges"
            if not spokes[z].greedy and _adders(ring, star, k) != build.adders[edge(p, z)]:
                yield "who adds an edge"


def _adders(ring: list[Point], star: Star, k: int) -> set[Point]:
    following = (k + 1) % len(ring)
    y, z = star[k - 1], star[following]
    offers = [
        (ring[k - 1], adds(y, y.after, y.before, printed)),
        (ring[following], adds(z, z.before, z.after, printed)),
    ]
    return {neighbour for neighbour, does in offers if does}
