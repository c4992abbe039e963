"""`read_points`, as Python users have it."""

import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from robustspanner import Delaunay, DynamicSpanner, InputError, Spanner, read_points, verify

WELLS = 'name;North;East;depth;zip;n;note\na;0;0,1;1,5;007;1;"1,250"\nb;0;0,2;;012;2;x\nc;0,3;0,2;3;120;3;\n'  # noqa: E501


@pytest.fixture
def wells(tmp_path):
    (path := tmp_path / "wells.csv").write_text(WELLS)
    return read_points(path, id="name")


def test_points_are_exact_and_carry_the_rest(wells):
    tenth = Fraction(1, 10)
    assert list(wells) == wells[:] == [(tenth, 0), (2 * tenth, 0), (2 * tenth, 3 * tenth)]
    assert wells[-1] == wells[2]
    assert (wells.labels.tolist(), wells.names, wells.crs) == (list("abc"), ("East", "North"), None)
    assert list(wells.columns) == ["name", "depth", "zip", "n", "note"]
    np.testing.assert_array_equal(wells["depth"], [1.5, np.nan, 3])
    assert wells["zip"].tolist() == ["007", "012", "120"]
    assert wells["note"].tolist() == ["1,250", "x", ""]
    assert wells["n"].dtype == np.int64


def test_it_goes_wherever_points_go(wells):
    spanner = Spanner(wells)
    assert spanner.to_pandas()["target"].tolist() == ["b", "c"]
    assert verify(wells, spanner.edges).ok
    assert DynamicSpanner(wells).edges.tolist() == spanner.edges.tolist()
    assert Delaunay(wells).interpolate(wells["n"], wells).tolist() == [1, 2, 3]


def test_a_pickle_keeps_everything(wells):
    again = pickle.loads(pickle.dumps(wells))
    assert (list(again), again.names, again.notes) == (list(wells), wells.names, wells.notes)
    assert (again.labels.tolist(), again["n"].tolist()) == (list("abc"), [1, 2, 3])


def test_flags_are_keywords(tmp_path):
    (path := tmp_path / "p.txt").write_text("5 wells\n7\t0.1\t2\n8\t3\t4\n")
    table = read_points(str(path), x=3, y=2, skip=1, delimiter="tab", float=True)
    assert list(table) == [(2, 0.1), (4, 3)]
    assert table["1"].tolist() == [7, 8]


@pytest.mark.parametrize(
    "flags", [{"decimal": ";"}, {"skip": -1}, {"header": 0}, {"delimiter": "ab"}, {"x": "nope"}]
)
def test_a_bad_keyword_is_named(tmp_path, flags):
    (path := tmp_path / "p.csv").write_text("x,y\n0,0\n")
    with pytest.raises(InputError, match=next(iter(flags))):
        read_points(path, **flags)


def test_an_odd_column_stops_nothing(tmp_path):
    frame = pd.DataFrame({"x": [0, 1], "y": [0, 1], "tags": [[1], None], "on": [True, False]})
    frame.to_parquet(tmp_path / "p.parquet")
    frame.to_json(tmp_path / "p.json", orient="records")
    for path in tmp_path.iterdir():
        table = read_points(path)
        assert (table["on"].tolist(), table["tags"][1]) == ([True, False], None)
