"""The public predicates, which take the points themselves."""

from collections.abc import Sequence
from typing import TypeAlias, overload

from predicates import floats, indexed
from predicates.arrays import Signs
from predicates.rationals import NumberLike, Pair, gather

Plain: TypeAlias = Sequence[NumberLike]  # a pair that is no array


@overload
def orientation(a: Plain, b: Plain, c: Plain) -> int: ...
@overload
def orientation(a: Pair, b: Pair, c: Pair) -> int | Signs: ...
def orientation(a: Pair, b: Pair, c: Pair) -> int | Signs:
    """1 if a, b, c turn counterclockwise, -1 if clockwise, 0 if they are collinear.

    Arrays of shape (..., 2) are broadcast together, and give an array of signs.

    >>> orientation((0, 0), ("0.1", "0.3"), (1, 3)), orientation((0, 0), (0.1, 0.3), (1, 3))
    (0, 1)
    >>> import numpy as np
    >>> orientation((0, 0), (1, 1), np.array([(0, 1), (2, 2), (1, 0)])).tolist()
    [1, 0, -1]
    """
    return floats.orientation(a, b, c)


@overload
def incircle(a: Plain, b: Plain, c: Plain, d: Plain) -> int: ...
@overload
def incircle(a: Pair, b: Pair, c: Pair, d: Pair) -> int | Signs: ...
def incircle(a: Pair, b: Pair, c: Pair, d: Pair) -> int | Signs:
    """1 if d is inside the circle through counterclockwise a, b, c; -1 outside; 0 on it.

    Clockwise a, b, c reverse the sign. It takes arrays as `orientation` does.

    >>> incircle((0, 0), (1, 0), (1, 1), (0, 1))
    0
    """
    return floats.incircle(a, b, c, d)


def perturbed_incircle(a: Pair, b: Pair, c: Pair, d: Pair) -> int:
    """`incircle`, with the lexicographically greatest of four cocircular points just outside.

    It is never 0 for distinct points of which a, b, c are not collinear. So every point set
    has one Delaunay triangulation under it: of four cocircular points, the diagonal is the
    one that avoids the greatest.

    >>> perturbed_incircle((0, 0), (1, 0), (1, 1), (0, 1))
    1
    """
    return indexed.perturbed_incircle(gather(a, b, c, d), 0, 1, 2, 3)


def compare_distance(a: Pair, b: Pair, c: Pair, d: Pair) -> int:
    """1 if |ab| > |cd|, -1 if |ab| < |cd|, 0 if they are equal.

    >>> compare_distance((0, 0), (2**60, 1), (0, 0), (2**60, 0))
    1
    """
    return indexed.compare_distance(gather(a, b, c, d), 0, 1, 2, 3)


def compare_angle_to_pi_4(apex: Pair, a: Pair, b: Pair) -> int:
    """1 if the angle a-apex-b, in [0, π], is more than π/4; -1 if less; 0 if equal.

    If a or b is the apex there is no angle, and the answer is 0.

    >>> compare_angle_to_pi_4((0, 0), (2, 1), (1, 3))
    0
    """
    return indexed.compare_angle_to_pi_4(gather(apex, a, b, b), 0, 1, 2)


def compare_angle_to_pi_2(apex: Pair, a: Pair, b: Pair) -> int:
    """1 if the angle a-apex-b is obtuse, -1 if acute, 0 if right (or a or b is the apex).

    >>> compare_angle_to_pi_2((0, 0), (2, 1), (-1, 1))
    1
    """
    return indexed.compare_angle_to_pi_2(gather(apex, a, b, b), 0, 1, 2)


def cones(apex: Pair, reference: Pair, target: Pair) -> int:
    """The closed cones at `apex` that contain `target`, as a set of bits.

    Cone k, bit ``1 << k``, spans kπ/4 to (k + 1)π/4 clockwise from the ray to `reference`.
    A target on a boundary is in two. Neither point may be the apex.

    >>> bin(cones((0, 0), (0, 1), (2, 1))), bin(cones((0, 0), (0, 1), (1, 1)))
    ('0b10', '0b11')
    """
    return indexed.cones(gather(apex, reference, target, target), 0, 1, 2)
