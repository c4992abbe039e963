"""`robustspanner interpolate`."""

from fractions import Fraction
from pathlib import Path

import pytest

SURVEY = "E,N,z,t\n0,0,0,1\n4,0,8,1\n0,4,4,1\n"
COLUMNS = "--x", "E", "--y", "N"


@pytest.fixture
def interpolate(cli):
    def run(queries, *flags, points=SURVEY):
        Path("p.csv").write_text(points)
        Path("q.csv").write_text(queries)
        return cli("interpolate", "p.csv", "q.csv", "--value", "z", *flags)

    return run


def test_values_at_the_queries_in_their_order(interpolate):
    status, out, err = interpolate("x,y\n5,5\n1,1\n0.1,0\n", *COLUMNS, "--value", "t")
    assert (status, out) == (0, "x,y,z,t\n5,5,nan,nan\n1,1,3.0,1.0\n0.1,0,0.2,1.0\n")
    assert "3 queries, 1 outside" in err


@pytest.mark.parametrize("x", ["2.00000000000000000001", "7/3", str(2**70), str(2**53 + 1)])
def test_a_query_is_decided_and_written_exactly(interpolate, x):
    assert interpolate(f"x,y\n{x},2\n", *COLUMNS)[1] == f"x,y,z\n{x},2,nan\n"


@pytest.mark.parametrize("digits", [3, 14, 15, 16, 20])
def test_many_queries_keep_their_numerals(interpolate, digits):
    xs = [f"1.{(7 * k + 1) ** 9 % 10**digits:0{digits}}" for k in range(4000)]
    out = interpolate("x,y\n" + "".join(f"{x},0\n" for x in xs), *COLUMNS)[1]
    assert [Fraction(line.split(",")[0]) for line in out.split()[1:]] == list(map(Fraction, xs))


def test_ids_are_carried_over(interpolate):
    points = "name,x,y,z\na,0,0,0\nb,4,0,8\n"
    out = interpolate('name,x,y\n"c,d",1,0\n', "--id", "name", points=points)[1]
    assert out == 'id,x,y,z\n"c,d",1,0,2.0\n'


def test_queries_with_two_readings_are_refused(interpolate):
    given = {"points": "a survey\nx,y,z\n0,0,0\n4,0,8\n"}
    status, _, err = interpolate("1,0\n2,0\n", "--skip", 1, **given)
    assert (status, "--same-layout" in err) == (2, True)
    for flag, count in (("--same-layout", 1), ("--no-same-layout", 2)):
        assert f"{count} queries" in interpolate("1,0\n2,0\n", "--skip", 1, flag, **given)[2]


@pytest.mark.parametrize(
    ("points", "message"),
    [("x,y,z\n0,0,1\n1,1,high\n", "line 3"), ("x,y,w\n0,0,1\n", "no such column")],
)
def test_bad_values_are_named_and_leave_no_output(interpolate, points, message):
    status, _, err = interpolate("x,y\n0,0\n", "-o", "out.csv", points=points)
    assert (status, message in err, Path("out.csv").exists()) == (2, True, False)


def test_the_queries_are_not_overwritten(interpolate):
    assert "overwrite" in interpolate("x,y\n0,0\n", "-o", "q.csv")[2]


def test_no_queries(interpolate):
    assert interpolate("x,y\n", *COLUMNS)[:2] == (0, "x,y,z\n")
