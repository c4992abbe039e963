"""Each compiled stage against gmpy2, and which stage decides."""

import math
from fractions import Fraction

import numpy as np
import pytest

from fuzz.stages import deciding_stages, stage_answers
from predicates import signs
from predicates.compiled.linking import UNSURE
from predicates.compiled.stages import STAGES
from predicates.filters import LARGEST_NORM, PLAIN_SIZES, SMALLEST_NORM
from predicates.rationals import rational
from robustspanner.points.conversion import as_coordinates
from tests.inputs import FAMILIES, family

THREE_VECTORS = signs.lifted_determinant, signs.inverted_difference


def square(side, corner=0):
    return [(corner + x * side, corner + y * side) for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]]


@pytest.mark.parametrize(
    ("points", "stage", "sign"),
    [
        ([(0, 0), (4, 0), (4, 4), (1, 2)], "filter", 1),
        ([(0, 0), (4, 0), (4, 4), (Fraction(1, 3**99), 2)], "filter", 1),
        (square(1), "filter", 0),
        (square(2**20), "integers", 0),
        (square(0.1), "integers", 0),
        (square(2**64 - 1, -(2**63)), "integers", 0),
        (square(1, 10**30), "filter", 0),
        (square(2**104 - 1), "integers", 0),
        ([*square(Fraction(1, 10)), ("1e-60", 5)], "integers", 0),
        (square(1e300), "integers", 0),
        (square(1e-200), "integers", 0),
        (square(5e-324), "integers", 0),
        ([(0, 0), (1, 0), (1, 1), (0, 1 + 2.0**-52)], "integers", -1),
        ([(0, 0), (1, 0), (1, 1), (2.0**-110, 1)], "integers", 1),
        ([(0, 0), (1, 0), (1, 1), (2.0**-130, 1)], "integers", 1),
        ([(0, 0), (1e308, 0), (1e308, 1e308), (5e-324, 1e308)], "integers", 1),
        ([(-1e308, -1e308), (1e308, -1e308), (1e308, 1e308), (-1e308, 1e308)], "gmpy2", 0),
        ([(0, 0), (1, 0), (1, 1), (Fraction(-1, 3**99), 1)], "gmpy2", -1),
    ],
)
def test_which_stage_decides_incircle(points, stage, sign):
    answers = stage_answers(signs.lifted_determinant, as_coordinates(points), [0, 1, 2, 3])
    assert (deciding_stages(answers), answers[0, 2]) == ([stage], sign)


def near_root_3(bits):
    """The first solution of y² − 3x² = 1 with that many bits."""
    x, y = 1, 2
    while y.bit_length() < bits:
        x, y = 2 * x + y, 3 * x + 2 * y
    return x, y


@pytest.mark.parametrize(
    ("bits", "stage"), [(20, "filter"), (30, "integers"), (100, "integers"), (200, "gmpy2")]
)
def test_which_stage_decides_a_height_that_is_nearly_zero(bits, stage):
    x, y = near_root_3(bits)
    points = as_coordinates([(0, 0), (x, y), (x + y, 3 * x + y)])  # the second norm is −2
    answers = stage_answers(signs.height_difference, points, [[0, 1, 0, 0], [0, 2, 0, 0]])
    assert (deciding_stages(answers), answers[:, 2].tolist()) == ([stage] * 2, [-1, 1])


def test_the_filter_compares_heights_of_moved_points():
    points = as_coordinates([(Fraction(1, 3**99), 0), (1, Fraction(1, 7**99)), (5, 5)])
    answers = stage_answers(signs.height_difference, points, [[0, 1, 0, 0], [1, 1, 1, 0]])
    assert points.moved[:2].all() and answers[:, 0].tolist() == [1, -1]


def point_sets():
    random = np.random.default_rng(0)
    for seed in range(4):
        yield from (family(name, 10, seed) for name in FAMILIES)
    for power in (-1074, -1022, -960, -545, -270, -241, -239, 0, 237, 241, 255, 511, 1020):
        yield np.ldexp(random.integers(-3, 4, (10, 2)).astype(float), power)
    for bits in (53, 54, 60, 61, 63, 104, 105, 106):  # the extremes of each width
        values = [0, 1, 2**bits - 2, 2**bits - 1]
        yield [(values[x], values[y]) for x, y in random.integers(4, size=(10, 2))]
    for _ in range(20):  # full mantissas at a few far-apart exponents, so that terms cancel
        values = np.ldexp(random.uniform(-1, 1, 4), random.integers(-1074, 1020, 4))
        yield random.choice(values, (10, 2))
    for hair in (Fraction(1, 3**20), Fraction(1, 3**33), Fraction(1, 3**66), Fraction(1, 3**99)):
        near = [
            (x + k * hair, y + Fraction(k, 7**40))
            for x, y, k in random.integers(3, size=(9, 3)).tolist()
        ]
        yield [*near, (10**45 + hair, 1)]
        yield [*near, (10**400, -(10**500))]
    for bits in (59, 60, 61, 119, 120, 121):
        yield random.choice([-1 + 2.0**-53, 1 - 2.0**-53, 2.0**-bits, -(2.0**-bits)], (10, 2))


@pytest.mark.parametrize("definition", STAGES, ids=lambda definition: definition.__name__)
def test_the_filter_is_right_without_its_test_of_range_among_plain_points(definition):
    (least, most), random = PLAIN_SIZES, np.random.default_rng(0)
    sizes = [
        0,
        1,
        least,
        least * (1 + 2.0**-52),
        least * (1 + 2.0**-51),
        most,
        most * (1 - 2.0**-53),
    ]
    rows = random.choice(sizes, (600, 2)) * random.choice([1, 1, -1], (600, 2))
    points, queries = as_coordinates(rows), random.integers(len(rows), size=(9000, 4))
    queries[::5, 1] = queries[::5, 0]
    truth = np.array([definition(points.exact, *query) for query in queries])[:, None]
    answers = stage_answers(definition, points, queries)
    assert points.plain and ((answers == truth) | (answers == UNSURE)).all()


def test_plain_sizes_keep_every_norm_in_range():
    least, most = PLAIN_SIZES
    assert math.ulp(least) >= SMALLEST_NORM and 3 * 4 * most <= LARGEST_NORM
    rows = np.random.default_rng(0).random((600, 2))
    for odd, is_plain in [(0, True), (-least, True), (-least / 2, False), (-most * 2, False)]:
        assert as_coordinates(np.vstack([rows, [(1, odd)]])).plain == is_plain
    points = as_coordinates(rows)
    assert points.packed().plain
    points.put(slice(1), as_coordinates([(1e-300, 0.0)]))
    assert not points.packed().plain
    assert not as_coordinates((rows * 2**60).astype(int) + 1).plain


@pytest.mark.parametrize("definition", STAGES, ids=lambda definition: definition.__name__)
def test_every_stage_agrees_with_gmpy2_or_says_nothing(definition):
    random, stages = np.random.default_rng(1), set()
    for points in point_sets():
        exact = [(rational(x), rational(y)) for x, y in points]
        queries = random.integers(len(points), size=(150, 4))
        queries[::2, 2] = 9 if definition in THREE_VECTORS else queries[::2, 0]
        truth = np.array([definition(exact, *query) for query in queries])[:, None]
        answers = stage_answers(definition, as_coordinates(points), queries)
        assert ((answers == truth) | (answers == UNSURE)).all(), points
        assert (answers[:, 2] != UNSURE).all()
        stages.update(deciding_stages(answers))
    assert stages == {"filter", "integers", "gmpy2"}


@pytest.mark.parametrize("name", FAMILIES)
def test_coordinates_give_back_the_exact_points(name):
    for seed in range(5):
        points = family(name, 12, seed)
        exact = [(rational(x), rational(y)) for x, y in points]
        coordinates = as_coordinates(points)
        assert coordinates.exact == exact
        assert [exact[k] for k in coordinates.lexicographic_order()] == sorted(exact)
