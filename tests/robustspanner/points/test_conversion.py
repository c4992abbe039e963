from decimal import Decimal
from fractions import Fraction

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from predicates.rationals import rational
from robustspanner import Delaunay, InputError, PlanarWarning, Spanner
from robustspanner.points.conversion import as_coordinates
from robustspanner.points.decimals import parse_columns

BIG = 2**60 + 1
PAIRS = [(0, 0), (2, 0), (2, 1)]


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([(0, 0), (1, np.nan)], "row 1: nan is not finite"),
        (np.array([[0, 0], [1, 1], [np.inf, 2]]), "row 2: inf is not finite"),
        ([(Fraction(1), 0), (Decimal("Infinity"), 0)], "row 1: Infinity is not finite"),
        ([(0, 0), (1, 2, 3)], "row 1: expected 2 coordinates, found 3"),
        ([(0, 0), (1, "one")], "row 1: 'one' is not a number"),
        ([(0, 0), (None, 1)], "row 1: None is not a rational number"),
        ([(0, 0), 5], "row 1: expected a pair"),
        (["12"], "row 0: expected a pair"),
        ([{1, 2}], "row 0: expected a pair"),
        (np.zeros((4, 3)), r"shape \(n, 2\), not \(4, 3\)"),
        (np.zeros(2), r"shape \(n, 2\), not \(2,\)"),
        (np.zeros((2, 2), complex), "row 0: .* is not a rational number"),
        (np.ma.array([[0, 0], [1, 1]], mask=[[0, 0], [0, 1]]), "row 1: a coordinate is masked"),
        ("points.csv", "not str"),
        (None, "not NoneType"),
        (np.broadcast_to(0.0, (2**29 + 1, 2)), "more than the limit"),
        (pd.DataFrame({"x": pd.array([1, None], "Int64"), "y": [1, 2]}), "row 1: <NA>"),
        (pd.DataFrame({"a": [1], "b": [2], "c": [3]}), "cannot tell which columns"),
        ([shapely.Point(0, 0), shapely.LineString(PAIRS)], "row 1: expected a point"),
        (geopandas.GeoSeries([shapely.Point(0, 0), None]), "row 1: expected a point"),
        ([shapely.Point()], "row 0: expected a point"),
    ],
)
def test_bad_input_names_the_cause_and_the_row(points, message):
    with pytest.raises(InputError, match=message):
        Spanner(points)


@pytest.mark.parametrize(
    "points",
    [
        [(BIG, 0.5)],
        [(BIG, 0.5), (0.25, 1)],
        pd.DataFrame({"x": [BIG], "y": [0.5]}),
        pd.DataFrame({"name": ["a"], "Y": [0.5], "X": pd.array([BIG], "Int64")}),
        np.array([(0.5, 9, BIG)], [("y", "f8"), ("z", "f8"), ("x", "i8")]),
    ],
)
def test_big_integers_beside_floats_are_not_rounded(points):
    assert as_coordinates(points)[0] == (BIG, 0.5)


def test_signed_beside_unsigned():
    frame = pd.DataFrame({"x": np.array([2**64 - 1, 0], "u8"), "y": np.array([-(2**63), BIG])})
    assert as_coordinates(frame).exact == [(2**64 - 1, -(2**63)), (0, BIG)]


@pytest.mark.parametrize(
    "make",
    [
        iter,
        np.asfortranarray,
        shapely.points,
        shapely.MultiPoint,
        pd.Series,
        lambda pairs: pd.DataFrame(pairs, index=[7, 3, 5]),
        lambda pairs: geopandas.GeoSeries(shapely.points(pairs), crs=32633),
        lambda pairs: geopandas.GeoDataFrame({"z": [1, 2, 3]}, geometry=shapely.points(pairs)),
    ],
)
def test_containers(make):
    assert as_coordinates(make(PAIRS)).exact == PAIRS


def test_longitude_and_latitude_warn():
    with pytest.warns(PlanarWarning):
        assert as_coordinates(pd.DataFrame({"Lat": [1], "Lon": [2]}))[0] == (2, 1)
    with pytest.warns(PlanarWarning):
        as_coordinates(geopandas.GeoSeries(shapely.points(PAIRS), crs=4326))


@pytest.mark.parametrize(
    ("points", "edges", "representative"),
    [
        ([], [], []),
        (np.empty((0, 2)), [], []),
        ([(1, 2)], [], [0]),
        ([(0.0, 1), (-0.0, 1), (0, 1)], [], [0, 0, 0]),
        ([(3, 3), (1, 1), (3, 3), (2, 2)], [[0, 3], [1, 3]], [0, 1, 0, 3]),
        ([(1, 0), (Fraction(1, 3**99), 0), (0, 0), (0, 0)], [[0, 1], [1, 2]], [0, 1, 2, 2]),
    ],
)
def test_few_sites(points, edges, representative, either_way):
    for result in (Spanner(points), Delaunay(points)):
        assert result.edges.shape == (len(edges), 2)
        assert result.edges.tolist() == edges
        assert result.representative.tolist() == representative
        assert result.to_scipy().shape == (len(points),) * 2
        assert len(result.to_shapely().geoms) == len(result.to_networkx().edges) == len(edges)
    assert result.simplices.shape == result.neighbors.shape == (0, 3)


@given(st.lists(st.tuples(st.integers(0, 2), st.integers(0, 1), st.integers(0, 2)), max_size=20))
def test_equal_rows_merge_among_rows_that_differ_by_a_hair(triples):
    points = [(x + Fraction(hair, 3**99), y) for x, hair, y in triples]
    assert Spanner(points).representative.tolist() == list(map(points.index, points))


def test_duplicates_can_be_refused():
    with pytest.raises(InputError, match="rows 1 and 2 are the same point"):
        Spanner([(0, 0), (1, 1), (1, 1), (0, 0)], duplicates="error")
    with pytest.raises(InputError, match="duplicates must be"):
        Spanner(PAIRS, duplicates="drop")


def test_the_callers_array_is_neither_changed_nor_kept():
    points = np.random.default_rng(0).random((50, 2))
    before = points.copy()
    spanner = Spanner(points)
    assert (points == before).all()
    points[:] = 0
    assert (spanner.lengths == Spanner(before).lengths).all()


numerals = st.from_regex(r"[+-]?[0-9]{0,17}(\.[0-9]{0,17})?([eE][+-]?[0-9]{0,2})?", fullmatch=True)


@given(st.lists(st.tuples(numerals, numerals), min_size=1, max_size=3))
def test_bulk_decimals_equal_single_ones_or_decline(pairs):
    if (found := parse_columns(*zip(*pairs, strict=True))) is not None:
        assert found.exact == [(rational(x), rational(y)) for x, y in pairs]


@pytest.mark.parametrize("digits", range(15, 23))
def test_bulk_decimals_on_either_side_of_one_word(digits, either_way):
    xs = [sign + body for sign in "+-" for body in ("9" * digits, "1" + "0" * (digits - 1))]
    ys = [f"{x[:-3]}.{x[-3:]}" for x in xs]
    assert parse_columns(xs, ys).exact == [
        tuple(map(Fraction, p)) for p in zip(xs, ys, strict=True)
    ]


def test_bulk_decimals_take_what_users_bring(either_way):
    xs, ys = ["-1.234567890123456789e-01", "0e-170", "+7."], ["5e-7", "-.25", "1000"]
    assert parse_columns(xs, ys).exact == list(
        zip(map(Fraction, xs), map(Fraction, ys), strict=True)
    )
    for bad in ("", "-", "1e", "1.2.3", "1,2", "1\n2", "1/0", "nan", "1e9999"):
        assert parse_columns(["1", "2", "3"], [bad, "4", "5"]) is None


@pytest.mark.parametrize("odd", ["1e30", "-3.4028235e38", "5e-324", "1/3", "1e1000", "9" * 40])
def test_an_odd_numeral_costs_only_its_own_row(odd, either_way):
    xs, ys = [f"{k}.125" for k in range(9)], [*(f"-{k}e-9" for k in range(8)), odd]
    points = parse_columns(xs, ys)
    assert points.exact == list(zip(map(Fraction, xs), map(Fraction, ys), strict=True))
    assert not points.moved[:-1].any()
