"""Proofs by SymPy, run on the same source that the predicates evaluate."""

from dataclasses import dataclass

import pytest
from sympy import (
    Matrix,
    Poly,
    Rational,
    cos,
    expand,
    expand_trig,
    pi,
    simplify,
    sin,
    solve,
    sqrt,
    symbols,
    tan,
)

from predicates import filters, polynomials
from robustspanner.checking import detours

EPSILON = Rational(1, 2**53)
U, V, W = (symbols(f"{name}x {name}y", positive=True) for name in "uvw")


def test_two_vector_polynomials_are_the_functions_of_the_angle_that_they_claim():
    r, s, start, angle = symbols("r s start angle", real=True)
    u, v = (r * cos(start), r * sin(start)), (s * cos(start + angle), s * sin(start + angle))
    meanings = {
        polynomials.cross: r * s * sin(angle),
        polynomials.dot: r * s * cos(angle),
        polynomials.dot_minus_cross: sqrt(2) * r * s * cos(angle + pi / 4),
        polynomials.dot_plus_cross: sqrt(2) * r * s * cos(angle - pi / 4),
        polynomials.square_difference: r**2 - s**2,
    }
    for polynomial, meaning in meanings.items():
        assert simplify(expand(expand_trig(polynomial(u, v) - meaning))) == 0


def test_lifted_determinant_is_area_times_power():
    cx, cy, radius, *slopes = symbols("cx cy radius s1 s2 s3")
    on_circle = [
        (cx + radius * (1 - t**2) / (1 + t**2), cy + radius * 2 * t / (1 + t**2)) for t in slopes
    ]
    twice_area = Matrix([[*point, 1] for point in on_circle]).det()
    claim = twice_area * (radius**2 - cx**2 - cy**2)
    assert (polynomials.lifted_determinant(*on_circle) - claim).cancel() == 0


def test_each_lift_has_the_orientation_of_the_others_as_its_coefficient():
    """This is what the perturbed in-circle test evaluates."""
    points = [symbols(f"x{k} y{k}") for k in range(4)]
    lifts = symbols("z:4")
    determinant = Matrix(
        [[*point, lift, 1] for point, lift in zip(points, lifts, strict=True)]
    ).det()
    *triangle, d = points
    vectors = [(x - d[0], y - d[1]) for x, y in triangle]
    on_paraboloid = {z: x**2 + y**2 for z, (x, y) in zip(lifts, points, strict=True)}
    assert expand(determinant.subs(on_paraboloid) - polynomials.lifted_determinant(*vectors)) == 0

    def orientation(corners):
        return Matrix([[*point, 1] for point in corners]).det()

    assert expand(determinant.diff(lifts[3]) + orientation(triangle)) == 0
    for k in range(3):
        assert (
            expand(determinant.diff(lifts[k]) - orientation([*triangle[:k], d, *triangle[k + 1 :]]))
            == 0
        )


def test_inverted_difference_orders_the_bisectors_along_a_ray():
    t = symbols("t")
    ray = t * U[0], t * U[1]
    first, second = (
        solve(polynomials.square_difference(ray, (ray[0] - x, ray[1] - y)), t)[0] for x, y in (V, W)
    )
    positive = 2 * polynomials.dot(U, V) * polynomials.dot(U, W)  # as the ray meets both
    assert (polynomials.inverted_difference(U, V, W) - positive * (second - first)).cancel() == 0


def heights(x, y):
    return 2 * y, -y - sqrt(3) * x, -y + sqrt(3) * x


def test_the_height_polynomials_are_the_parts_of_a_difference_of_heights():
    a, b = polynomials.height_a(U, V), polynomials.height_b(U, V)
    difference = polynomials.height_difference(U, V, sqrt(3))
    assert expand(difference - (heights(*U)[2] - heights(*V)[1])) == 0
    assert expand(difference - (a + b * sqrt(3))) == 0
    # So the difference and its conjugate have one sign, which their sum 2a shares, if the norm is
    # positive. Otherwise the difference has the sign of itself less its conjugate, 2b√3.
    assert expand(polynomials.height_norm(U, V) - difference * (a - b * sqrt(3))) == 0
    assert abs(Rational(filters.ROOT_3) / sqrt(3) - 1) < EPSILON


def test_the_tie_rules_for_heights_are_those_of_a_small_turn():
    (x, y), angle = U, symbols("angle")

    def growth(k, x, y):
        turned = x * cos(angle) - y * sin(angle), x * sin(angle) + y * cos(angle)
        return heights(*turned)[k].diff(angle).subs(angle, 0)

    assert growth(0, x, 0) > 0
    left, right = (-x, -y), (x, -y)
    assert heights(*left)[1] == heights(*right)[2]
    gain, chord = growth(2, *right) - growth(1, *left), (0, -2 * y)
    assert (polynomials.square_difference(chord, left) / gain).factor(extension=sqrt(3)).is_positive


@dataclass
class Rounded:
    """A computed value: its terms with all signs made positive, and the most roundings in one."""

    terms: object
    roundings: int = 0

    def __add__(self, other):
        return Rounded(self.terms + other.terms, max(self.roundings, other.roundings) + 1)

    __sub__ = __add__

    def __mul__(self, other):
        return Rounded(self.terms * other.terms, self.roundings + other.roundings + 1)


@pytest.mark.parametrize(
    ("polynomial", "bound", "constant", "vectors"),
    [
        (polynomials.cross, filters.bilinear_bound, "BILINEAR_ERROR", (U, V)),
        (polynomials.dot, filters.bilinear_bound, "BILINEAR_ERROR", (U, V)),
        (polynomials.dot_minus_cross, filters.bilinear_bound, "BILINEAR_ERROR", (U, V)),
        (polynomials.dot_plus_cross, filters.bilinear_bound, "BILINEAR_ERROR", (U, V)),
        (
            polynomials.square_difference,
            filters.square_difference_bound,
            "SQUARE_DIFFERENCE_ERROR",
            (U, V),
        ),
        (polynomials.lifted_determinant, filters.lifted_bound, "LIFTED_ERROR", (U, V, W)),
        (polynomials.inverted_difference, filters.lifted_bound, "LIFTED_ERROR", (U, V, W)),
        (
            lambda u, v: polynomials.height_difference(u, v, Rounded(sqrt(3), 1)),
            filters.height_bound,
            "HEIGHT_ERROR",
            (U, V),
        ),
    ],
)
def test_error_constants_are_large_enough(polynomial, bound, constant, vectors, monkeypatch):
    claimed = Rational(getattr(filters, constant))
    monkeypatch.setattr(filters, constant, Rounded(1))
    inputs = [tuple(map(Rounded, vector)) for vector in vectors]
    value, magnitude = polynomial(*inputs), bound(*(x + y for x, y in inputs))
    assert min(Poly(magnitude.terms - value.terms, *U, *V, *W).coeffs()) >= 0

    degree = Poly(value.terms, *U, *V, *W).total_degree()
    # A moved end is off by ε²M, and each of two roundings touches the low parts, of εM at most.
    blur = 12 * EPSILON**2 * (1 / Rational(filters.BLUR) + 1) * (1 + 8 * EPSILON)
    vector_error = (1 + EPSILON) ** 2 - 1 + blur
    underflow = 100 * Rational(1, 2**1022) / Rational(filters.SMALLEST_NORM) ** degree
    error = ((1 + vector_error) ** degree - 1) + ((1 + EPSILON) ** value.roundings - 1) + underflow
    assert claimed / 2 < error < claimed * (1 - EPSILON) ** magnitude.roundings
    assert claimed * Rational(filters.SMALLEST_NORM) ** degree >= Rational(1, 2**1022)
    assert 2 * Rational(filters.LARGEST_NORM) ** degree < 2**1023


def test_the_papers_identities():
    bound = (1 + sqrt(2)) ** 2
    assert simplify(1 + 2 * bound * tan(pi / 8) - bound) == 0
    assert simplify(1 / (1 - 2 * tan(pi / 8)) - bound) == 0
    assert bound > 1 / (1 - 2 * sin(pi / 8))
    assert bound / sqrt(2) > Rational("4.12") > Rational("2.35") > pi / 2


def test_the_stated_bounds_are_on_the_safe_side():
    bound = (1 + sqrt(2)) ** 2
    assert Rational(detours._BELOW_BOUND) < bound < Rational("5.829")
    assert Rational(detours._BELOW_CELL_BOUND) < bound * pi / 2
    assert bound * Rational("1.998") < Rational("11.65")
    assert 4 * pi / (3 * sqrt(3)) < Rational("2.4184") < Rational("14.10") / bound
    for bits in (64, 128, 512):
        for in_cell, exact in ((False, bound), (True, bound * pi / 2)):
            low, high = detours._bound(bits, in_cell)
            assert low < (exact * 2**bits).evalf(300) < high
