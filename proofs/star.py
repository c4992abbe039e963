"""The star of one site p, in linear real arithmetic. Read it beside `docs/theory/degree.md`.

A star is a list of spokes pz, clockwise from p's first edge. It may leave out any spoke but the
first, for each spoke carries all that the axioms say about its own two triangles.

                  w                 Angles are in units of π/4, so a cone is 1 wide, a right
                ╱   ╲  rim          angle is 2, and a triangle's angles sum to 4.
              ╱ side  ╲
            p ───────── z           The operators mean the same to Z3's terms as to NumPy's
              ╲ other ╱             Booleans and our exact angles, so `tie` runs this very
                ╲   ╱               source on real builds.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeAlias

Real: TypeAlias = Any
Truth: TypeAlias = Any
Axioms: TypeAlias = Iterator[tuple[str, Truth]]


class Side(NamedTuple):
    """From the spoke pz to the next neighbour w of p, one way round.

    "The fan" is the fan of z that holds both p and w. Two cones share only a ray, so there is at
    most one. If there is none, or no triangle, all that is said of it is false.
    """

    at_p: Real
    at_z: Real
    at_w: Real
    triangle: Truth  # false across the outside of the hull, where only `at_p` has a meaning
    rim_greedy: Truth  # zw is greedy
    source: Truth  # the fan's greedy edge goes to w, or to a member beyond w
    w_inside: Truth  # w is inside the fan
    w_covered: Truth  # the fan covers w
    w_serves: Truth  # z is inside a fan of w that covers z
    next_covered: Truth  # the fan has a member beyond w, and covers the first such
    next_serves: Truth  # z is inside a fan of that member that covers z


class Spoke(NamedTuple):
    direction: Real
    greedy: Truth
    p_inside: Truth  # p is inside a fan of z
    before: Side
    after: Side


Star: TypeAlias = list[Spoke]


def implies(premise: Truth, conclusion: Truth) -> Truth:
    return ~premise | conclusion


def axioms(star: Star) -> Axioms:
    """What is true of every star, by name."""
    yield "first edge", star[0].direction == 0
    yield "Fact C", star[0].greedy
    for cone in range(8):
        filled, *later = (spoke.greedy & in_cone(spoke, cone) for spoke in star)
        for fills in later:
            yield "one greedy edge in a cone of p", ~(filled & fills)
            filled = filled | fills
    for spoke in star:
        yield from spoke_axioms(spoke)
    for y, z in pairs(star):
        yield from pair_axioms(y, z)


def spoke_axioms(z: Spoke) -> Axioms:
    diagonal = z.before.triangle & z.after.triangle
    yield "Delaunay", implies(diagonal, z.before.at_w + z.after.at_w <= 4)
    yield "narrow fans", implies(z.p_inside, diagonal & (z.before.at_z + z.after.at_z <= 1))
    for side, other in (z.before, z.after), (z.after, z.before):
        proper = (side.at_z > 0) & (side.at_w > 0) & (side.at_p + side.at_z + side.at_w == 4)
        yield "angles", (side.at_p > 0) & implies(side.triangle, proper)
        rival = z.greedy | z.p_inside & other.source
        yield "one greedy edge in a cone of z", ~(side.source & rival)
        yield "order in a fan", implies(side.source, side.rim_greedy | side.w_inside)
        yield "order in a fan", implies(z.p_inside & side.rim_greedy, side.source)
        yield "Fact B", implies(side.next_covered & ~side.source, side.w_covered)
        yield "Fact B", implies(z.p_inside & side.source & other.w_covered, side.w_covered)


def pair_axioms(y: Spoke, z: Spoke) -> Axioms:
    one, two, meet = y.after, z.before, adjacent(y, z)
    reach = y.direction + one.at_p
    yield "clockwise", implies(meet, (reach == z.direction) & (one.at_p == two.at_p))
    yield "clockwise", implies(~meet, reach + two.at_p <= z.direction)
    yield "Fact A", implies(meet, ~(one.w_inside & two.w_inside))
    for side, twin in (one, two), (two, one):
        agree = (
            (side.triangle == twin.triangle)
            & (side.at_z == twin.at_w)
            & (side.rim_greedy == twin.rim_greedy)
            & (side.w_serves == (twin.w_inside & twin.w_covered))
        )
        yield "one triangle, seen twice", implies(meet, agree)


def in_cone(z: Spoke, cone: int) -> Truth:
    """Cones are closed, so a full turn brings the first edge into cone 7 as well."""
    return (z.direction >= cone) & (z.direction <= cone + 1) | (z.direction + 8 == cone + 1)


def pairs(star: Star) -> Iterator[tuple[Spoke, Spoke]]:
    """Each spoke with the next in the list. The first comes again after a full turn."""
    return zip(star, [*star[1:], star[0]._replace(direction=star[0].direction + 8)], strict=True)


def adjacent(y: Spoke, z: Spoke) -> Truth:
    """No spoke has been left out between these two."""
    return y.direction + y.after.at_p >= z.direction


# Which wedge edges count, given whether the fan covers their x, and whether x serves the apex.
Rule: TypeAlias = Callable[[Truth, Truth], Truth]


def printed(covered: Truth, served: Truth) -> Truth:
    return covered | ~covered


def lean(covered: Truth, served: Truth) -> Truth:
    return covered & ~served


def without_condition_1(covered: Truth, served: Truth) -> Truth:
    return ~served


def without_condition_2(covered: Truth, served: Truth) -> Truth:
    return covered


def adds(z: Spoke, side: Side, other: Side, rule: Rule) -> Truth:
    """Algorithm 2: a wedge of z adds pw, as it walks from p to w or from w to p."""
    outward = side.w_inside & (z.greedy & (side.at_p > 2) | z.p_inside & other.source)
    inward = z.p_inside & side.source & implies(side.rim_greedy, side.at_w > 2)
    outward_counts = rule(side.next_covered, side.next_serves)
    inward_counts = rule(other.w_covered, other.w_serves)
    return outward & outward_counts | inward & inward_counts


def edges(star: Star, rule: Rule) -> list[Truth]:
    """For each spoke, whether it is greedy or is added by a spoke in the list."""
    forward = [adjacent(y, z) & adds(y, y.after, y.before, rule) for y, z in pairs(star)]
    backward = [adjacent(y, z) & adds(z, z.before, z.after, rule) for y, z in pairs(star)]
    return [spoke.greedy | forward[k - 1] | backward[k] for k, spoke in enumerate(star)]
