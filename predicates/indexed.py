"""The predicates, for points named by index. One source, interpreted and compiled.

`predicates.pointwise` documents what each answer means.
"""

from predicates import signs
from predicates.signs import Points


def orientation(points: Points, a: int, b: int, c: int) -> int:
    return signs.cross(points, a, b, a, c)


def incircle(points: Points, a: int, b: int, c: int, d: int) -> int:
    return signs.lifted_determinant(points, a, b, c, d)


def perturbed_incircle(points: Points, a: int, b: int, c: int, d: int) -> int:
    return incircle(points, a, b, c, d) or _break_cocircular_tie(points, a, b, c, d)


def _break_cocircular_tie(points: Points, a: int, b: int, c: int, d: int) -> int:
    # Lift the greatest point a little above the paraboloid. The determinant is linear in each
    # lift, with the orientation of the other three as its coefficient, and three distinct
    # points of a circle are never collinear.
    top = _greater(points, _greater(points, a, b), _greater(points, c, d))
    if top == d:
        return -orientation(points, a, b, c)
    return orientation(points, d if top == a else a, d if top == b else b, d if top == c else c)


def _greater(points: Points, a: int, b: int) -> int:
    return a if compare_lexicographic(points, a, b) > 0 else b


def compare_lexicographic(points: Points, a: int, b: int) -> int:
    return signs.lexicographic(points, a, b, a, b)


def compare_distance(points: Points, a: int, b: int, c: int, d: int) -> int:
    return signs.square_difference(points, a, b, c, d)


def compare_angle_to_pi_2(points: Points, apex: int, a: int, b: int) -> int:
    return -signs.dot(points, apex, a, apex, b)


def compare_angle_to_pi_4(points: Points, apex: int, a: int, b: int) -> int:
    # The angle is below π/4 when dot > |cross|.
    return -min(
        signs.dot_minus_cross(points, apex, a, apex, b),
        signs.dot_plus_cross(points, apex, a, apex, b),
    )


def compare_bisectors(points: Points, apex: int, toward: int, a: int, b: int) -> int:
    """−1 if the ray from the apex meets its bisector with a before that with b.

    The ray must meet both. It meets the first at the reciprocal of 2u · a′, in units of its own u.
    """
    return -signs.inverted_difference(points, toward, a, b, apex)


def cones(points: Points, apex: int, reference: int, target: int) -> int:
    # Number the rays and the open sectors between them 0 to 15, clockwise from the reference.
    # The three lines that cross the reference's own give the number up to a mirror image.
    side, ahead, one_diagonal, other = signs.four_lines(points, apex, reference, target)
    steps = 4 - ahead - one_diagonal - other
    position = 4 - 4 * ahead if side == 0 else 8 + side * (8 - steps)
    return 1 << (position >> 1) | 1 << ((position + 15) >> 1 & 7)


def compare_height(points: Points, k: int, a: int, b: int) -> int:
    """1 if a is above b in height k: h₀ = 2y, h₁ = −y − √3 x or h₂ = −y + √3 x.

    Ties fall as if the plane had turned a little counterclockwise. Only h₀ = −h₁ − h₂ has any.
    """
    p, q, r, s = (a, b, b, a) if k == 0 else (a, a, a, b) if k == 1 else (b, a, a, a)
    return signs.height_difference(points, p, q, r, s) or compare_lexicographic(points, a, b)


def compare_spans(points: Points, a: int, b: int, c: int, leftward: bool) -> int:
    """1 if the step ab spans more than bc, on a way down that bends at b.

    A step spans h₁ if it goes left, as ab does if `leftward`, and h₂ if it goes right. Equal spans
    are mirror images. Turning the plane then adds to the left one if the bend is sharper than π/3.
    """
    p, q, r, s = (b, c, a, b) if leftward else (a, b, b, c)
    right = signs.height_difference(points, p, q, r, s) or compare_distance(points, a, c, a, b)
    return -right if leftward else right
