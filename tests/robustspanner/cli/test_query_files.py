"""Queries are read as their points were."""

import pytest

from robustspanner.cli.inputs import given_points, given_queries
from robustspanner.cli.main import parser


@pytest.fixture
def read(tmp_path):
    def queries(points, queries, *flags):
        (first := tmp_path / "p.csv").write_text(points)
        (second := tmp_path / "q.csv").write_text(queries)
        words = ["interpolate", str(first), str(second), "--value", "z", *flags]
        arguments = parser().parse_args(words)
        return given_queries(arguments, given_points(arguments))

    return queries


NORTH_FIRST = "northing,easting,z\n0,0,0\n"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("points", "queries", "flags"),
    [
        (NORTH_FIRST, "7,1\n", "--same-layout"),
        (NORTH_FIRST, "7,1,0\n", "--same-layout"),
        (NORTH_FIRST, "[[7, 1]]", "--same-layout"),
        (NORTH_FIRST, "7,1\n", "--same-layout --x easting --y northing"),
        (NORTH_FIRST, "1,7\n", "--no-same-layout"),
        (NORTH_FIRST, "x,y\n1,7\n", "--same-layout"),
        (NORTH_FIRST, "easting,northing\n1,7\n", "--x 2 --y 1"),
        ("u,v\n0,0\n", "V,U\n7,1\n", ""),
        ("u,v,x,y\n0,0,0,0\n", "x,y,v,u\n0,0,7,1\n", "--x u --y v --no-same-layout"),
    ],
)
def test_x_and_y_are_told_apart(read, points, queries, flags):
    assert read(points, queries, *flags.split()).points.exact == [(1, 7)]


def test_unnamed_queries_beside_y_first_get_a_warning(read):
    with pytest.warns(UserWarning, match="--same-layout"):
        assert read(NORTH_FIRST, "7,1\n").points.exact == [(7, 1)]


def test_ids_are_kept_where_the_other_flags_do_not_fit(read):
    queries = read("n,u,v\na,0,0\n", "n,x,y\nq,1,7\n", "--id", "n", "--x", "u", "--y", "v")
    assert queries.ids == ["q"]


@pytest.mark.parametrize(
    "queries",
    [
        "x,y\nnan,1\n1,7\n2,\n-inf,0\n",
        "[[null, 1], [1, 7], [NaN, 2], [Infinity, 0]]",
        "n,wkt\na,\nb,POINT (1 7)\nc,POINT EMPTY\nd,\n",
    ],
)
def test_queries_with_no_place_are_marked(read, queries):
    file = read("x,y\n0,0\n", queries)
    assert (file.blank.tolist(), file.points[1]) == ([0, 2, 3], (1, 7))
