"""Interpolated values and circumcentres, against fractions."""

import math
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpfr

from robustspanner import Delaunay, InputError
from robustspanner.queries import estimates, interpolation
from tests.inputs import FAMILIES, family
from tests.robustspanner.queries.test_search import area, awkward_queries, exact


@pytest.mark.parametrize("name", FAMILIES)
def test_values_are_accurate_and_in_range(name):
    given = family(name, 60)
    built, points = Delaunay(given), exact(given)
    values = np.random.default_rng(0).random(len(points)) + 1e9
    queries = awkward_queries(points, built.simplices.tolist(), 80)
    answers = built.interpolate(values, queries)
    assert (built.interpolate(values, given) == values[built.nearest(given)]).all()
    for q, triangle, answer in zip(queries, built.find_simplex(queries), answers, strict=True):
        if triangle < 0:
            assert math.isnan(answer) or not len(built.simplices)
            continue
        rows = built.simplices[triangle]
        a, b, c = (points[row] for row in rows)
        shares = area(b, c, q), area(c, a, q), area(a, b, q)
        true = sum(s * Fraction(v) for s, v in zip(shares, values[rows], strict=True)) / sum(shares)
        assert values[rows].min() <= answer <= values[rows].max()
        assert abs(Fraction(answer) - true) <= 4 * math.ulp(answer)


@pytest.mark.parametrize("name", ["uniform", "grid", "one-ulp", "clusters"])
@pytest.mark.parametrize("kind", [np.float64, np.float32, np.int64, bool])
def test_a_lone_query_gets_the_bits_that_it_gets_among_others(name, kind):
    points, random = np.array(family(name, 60), float), np.random.default_rng(0)
    whole = Delaunay(points)
    values = (random.integers(-1, 3, len(points)) * random.random(len(points)) * 2**60).astype(kind)
    shares = random.dirichlet([0.3] * 3, (len(whole.simplices), 2)).round(3)
    queries = (shares @ points[whole.simplices]).reshape(-1, 2).tolist()
    for built in (whole, whole.within(np.median(whole.lengths))):
        alone = np.array([built.interpolate(values, query) for query in queries])
        assert alone.tobytes() == built.interpolate(values, queries).tobytes()


def test_a_usual_lone_query_needs_no_arrays(monkeypatch):
    monkeypatch.delattr(interpolation, "_weigh")
    answer = Delaunay([(1.0, 1.0), (5.0, 1.0), (1.0, 5.0)]).interpolate([0, 8, 4], (2, 2))
    assert answer == 3 and type(answer) is np.float64


def test_a_sliver_of_doubles_on_a_large_offset():
    x, tiny = 2.0**40, 2.0**-11
    built = Delaunay([(x, x), (x + 2**20, x + 2**20), (x + 2**19, x + 2**19 + tiny)])
    assert built.interpolate([0, 0, 8], (x + 2**19, x + 2**19 + tiny / 2)) == 4


def test_several_columns():
    built = Delaunay([(0, 0), (4, 0), (0, 4)])
    assert built.interpolate([[0, 1], [8, 1], [4, 1]], [(1, 1)]).tolist() == [[3, 1]]


def test_a_missing_value_spoils_only_what_depends_on_it():
    built = Delaunay([(0, 0), (4, 0), (0, 4)])
    answers = built.interpolate([0, 8, None], [(0, 0), (1, 0), (1, Fraction(1, 10**400))])
    np.testing.assert_array_equal(answers, [0, 2, np.nan])


def test_the_largest_values_do_not_overflow():
    built, most = Delaunay([(0, 0), (3, 0), (0, 3)]), np.finfo(float).max
    assert (built.interpolate([most] * 3, np.random.default_rng(0).random((50, 2))) == most).all()


def test_collinear_sites_interpolate_along_their_line(either_way):
    built = Delaunay([(4, 4), (0, 0), (2, 2), (0, 0)])
    answers = built.interpolate([0, 10, 20, 99], [(0, 0), (1, 1), (3.5, 3.5), (5, 5), (1, 2)])
    np.testing.assert_array_equal(answers, [10, 15, 5, np.nan, np.nan])
    np.testing.assert_array_equal(
        Delaunay([(1, 1)]).interpolate([7], [(1, 1), (1, 2)]), [7, np.nan]
    )


@pytest.mark.parametrize("values", [[1, 2], 3, ["a", "b", "c"], [1j, 2, 3]])
def test_bad_values_are_refused(values):
    with pytest.raises(InputError, match="values must"):
        Delaunay([(0, 0), (4, 0), (0, 4)]).interpolate(values, [(1, 1)])


@pytest.mark.parametrize("name", FAMILIES)
def test_circumcenters_are_within_an_ulp(name):
    given = family(name, 80)
    built, points = Delaunay(given), exact(given)
    assert built.circumcenters.shape == (len(built.simplices), 2)
    for rows, centre in zip(built.simplices, built.circumcenters.tolist(), strict=True):
        corners = [points[row] for row in rows]
        for axis, sign in enumerate((1, -1)):
            lifted = [(p[0] ** 2 + p[1] ** 2, p[1 - axis]) for p in corners]
            true = sign * area(*lifted) / (2 * area(*corners))
            if math.isinf(centre[axis]):
                assert true * int(np.sign(centre[axis])) > Fraction(np.finfo(float).max)
            else:
                assert abs(Fraction(centre[axis]) - true) <= Fraction(math.ulp(centre[axis]))


@pytest.mark.parametrize("scale", [1, 1e-300, 1e300])
@pytest.mark.parametrize("shape", ["line", "circle"])
def test_thin_triangles_at_any_scale_seldom_need_rationals(shape, scale, monkeypatch):
    t = np.random.default_rng(0).random(3000) * 6
    columns = (t, 0.3 * t + 1) if shape == "line" else (np.cos(t), np.sin(t))
    built, slow = Delaunay(np.column_stack(columns) * scale), []
    centres, weights = built.circumcenters, built.weights(built.points[built.edges].mean(axis=1))
    monkeypatch.setattr(estimates, "mpfr", lambda value: slow.append(1) or mpfr(value))
    again = Delaunay(built.points)
    assert np.array_equal(again.circumcenters, centres)
    assert len(slow) < centres.size / 4
    monkeypatch.setattr(estimates, "_TRUSTED", 0)
    exact = Delaunay(built.points)
    assert np.allclose(centres, exact.circumcenters, 2**-52, 5e-324)
    assert abs(weights - exact.weights(built.points[built.edges].mean(axis=1))).max() <= 2**-52
    ends = built.points[built.edges]
    assert np.allclose(built.lengths, np.hypot(*(ends[:, 0] - ends[:, 1]).T), 1e-15, 1e-322)
