import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from itertools import permutations

import gmpy2
import numba
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import predicates
from predicates.rationals import rational
from predicates.roots import root_floor
from tests.inputs import DATA, ROOT, needs_data

small = st.tuples(st.integers(-4, 4), st.integers(-4, 4))


@pytest.mark.parametrize(
    ("value", "exact"),
    [
        (2**70 + 1, 2**70 + 1),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.int8(-128), -128),
        (-0.0, 0),
        (5e-324, Fraction(1, 2**1074)),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (np.float16(1.5), Fraction(3, 2)),
        (1 + np.finfo(np.longdouble).eps, 1 + Fraction(1, 2 ** np.finfo(np.longdouble).nmant)),
        (Fraction(1, 3), Fraction(1, 3)),
        (Decimal("1.10E-3"), Fraction(11, 10_000)),
        pytest.param(Decimal("1e-9000"), Fraction(1, 10**9000), id="a tiny Decimal"),
        (gmpy2.mpz(7), 7),
        (gmpy2.mpq(2, 7), Fraction(2, 7)),
        (gmpy2.mpfr(2**100 + 1, 200), 2**100 + 1),
        (sympy.Rational(-2, 3), Fraction(-2, 3)),
        (" +.5e1 ", 5),
        ("1.D-1", Fraction(1, 10)),
        ("-1/3", Fraction(-1, 3)),
        pytest.param("1" + "0" * 9000, 10**9000, id="9001 digits"),
    ],
)
def test_numbers_are_exact(value, exact):
    assert rational(value) == exact


@pytest.mark.parametrize(
    "value",
    [np.nan, -np.inf, Decimal("NaN"), gmpy2.inf(), "", ".", "1/0", "1_0", "0x1", "1e999999999",
     Decimal("1e999999999"), pytest.param("1" * 30_000, id="too many digits")],
)  # fmt: skip
def test_values_that_are_refused(value):
    with pytest.raises(ValueError, match=r"finite|not a number|zero|limit"):
        rational(value)


@pytest.mark.parametrize("value", [None, 1j, True, sympy.sqrt(2), [1], np.timedelta64(1, "s")])
def test_types_that_are_refused(value):
    with pytest.raises(TypeError, match="not a rational number"):
        rational(value)


def test_cones_all_the_way_round():
    clockwise = [(2, 0), (2, -1), (2, -2), (1, -2)]
    for _ in range(3):
        clockwise += [(y, -x) for x, y in clockwise[-4:]]
    for step, target in enumerate(clockwise):
        inside = {step // 2} if step % 2 else {step // 2, (step // 2 - 1) % 8}
        assert predicates.cones((0, 0), (7, 0), target) == sum(1 << cone for cone in inside)


@given(small, small)
def test_angles_agree_with_trigonometry(a, b):
    if (0, 0) not in (a, b):
        eighths = round(abs(np.angle(complex(*b) / complex(*a))) / (np.pi / 4), 9)
        assert predicates.compare_angle_to_pi_4((0, 0), a, b) == np.sign(eighths - 1)
        assert predicates.compare_angle_to_pi_2((0, 0), a, b) == np.sign(eighths - 2)


def test_the_greatest_cocircular_point_is_outside_in_every_order():
    for a, b, c, d in permutations([(5, 0), (3, 4), (-4, 3), (0, -5)]):
        # The diagonal joins (3, 4) and (0, -5), so its two triangles have empty circles.
        expected = -1 if d in [(5, 0), (-4, 3)] else 1
        assert predicates.incircle(a, b, c, d) == 0
        assert predicates.perturbed_incircle(a, b, c, d) == expected * predicates.orientation(
            a, b, c
        )


@given(st.fractions(0, 10**6), st.integers(0, 200))
def test_root_floor_brackets_the_root(square, bits):
    low = root_floor(square, bits)
    assert low**2 <= square * 4**bits < (low + 1) ** 2


@numba.njit
def in_numba(a, b, c, d):
    return (
        predicates.orientation(a, b, c),
        predicates.perturbed_incircle(a, b, c, d),
        predicates.compare_distance(a, b, c, d),
        predicates.cones(a, b, c),
    )


@pytest.mark.parametrize(
    "values",
    [(0.0, 1.0, 0.1, 0.3, 3.0, 5e-324, 1e308, -1e308), (0, 1, 2, 2**53 + 1, 2**63 - 1, -(2**63))],
)
def test_callable_from_a_users_numba_function(values):
    for points in np.random.default_rng(0).choice(np.array(values), (500, 4, 2)):
        assert in_numba(*points) == in_numba.py_func(*points)


def test_numba_functions_take_mixed_tuples_and_refuse_nan():
    turn = numba.njit(lambda a, b, c: predicates.orientation(a, b, c))
    assert turn((0, 0.0), (2**60, 2.0**60), (2**60 + 1, 2.0**60)) == -1
    with pytest.raises(ValueError, match="nan is not finite"):
        turn((0, 0.0), (1, np.nan), (2, 1.0))


def test_the_package_stands_alone():
    script = "import predicates, sys; print({'robustspanner', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).strip() == b"set()"


@needs_data
@pytest.mark.parametrize(("file", "column"), [("orient2d", 0), ("incircle", 1)])
def test_published_hard_cases(file, column):
    predicate = (predicates.orientation, predicates.incircle)[column]
    rows = np.loadtxt(DATA / "predicates" / f"{file}.txt")
    assert len(rows) == 1000
    for row in rows:
        points = row[1:-1].reshape(-1, 2)
        assert predicate(*points) == in_numba(*points[[0, 1, 2, -1]])[column] == row[-1]
