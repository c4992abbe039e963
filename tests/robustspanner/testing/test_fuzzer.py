import itertools
import math
import multiprocessing
import os
import shlex
import signal
import sys
import time
from fractions import Fraction
from random import Random

import numpy as np
import pytest
import scipy.spatial

import predicates
from robustspanner import Delaunay, InputError, Spanner, plane_graph, testing, verify_triangulation
from robustspanner.other_graphs import GRAPHS
from robustspanner.testing.subjects import SUBJECTS
from tests.inputs import CASES


def ours(points):
    return Delaunay(points).simplices


def scipys(points):
    return scipy.spatial.Delaunay(points).simplices


def turn(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def in_circle(a, b, c, d):
    u, v, w = ((x - d[0], y - d[1]) for x, y in (a, b, c))
    rotations = (u, v, w), (v, w, u), (w, u, v)
    return sum((p[0] * p[0] + p[1] * p[1]) * turn((0, 0), q, r) for p, q, r in rotations)


def exactly(formula):
    return lambda *points: formula(*[(Fraction(x), Fraction(y)) for x, y in points])


class UnprintableError(Exception):
    def __str__(self):
        sys.exit()


def throw(error):
    raise error


def kinds(found):
    return {failure.kind for failure in found.failures}


@pytest.mark.parametrize("extreme", [False, True])
@pytest.mark.parametrize(
    ("subject", "function", "sets"),
    [
        ("delaunay", ours, 60),
        ("spanner", lambda points: Spanner(points).edges, 30),
        ("orientation", predicates.orientation, 10),
        ("incircle", predicates.incircle, 10),
        ("orientation", exactly(turn), 4),
        ("incircle", exactly(in_circle), 4),
    ],
)
def test_exact_code_passes(subject, function, sets, extreme):
    found = testing.fuzz(function, subject, sets, extreme=extreme)
    assert found.ok and found.sets == sets, found


def test_triangles_output_passes():
    triangle = pytest.importorskip("triangle")

    def guarded(points):  # it crashes if all the rows are at one place
        return triangle.delaunay(points) if len(np.unique(points, axis=0)) > 2 else []

    assert testing.fuzz(guarded, "delaunay", 300).ok


@pytest.mark.parametrize("name", [name for name in GRAPHS if name != "delaunay"])
def test_each_graph_is_held_to_its_own_guarantees(name):
    assert testing.fuzz(lambda p: plane_graph(p, name).edges, name, 18, timeout=None).ok
    other = "mst" if name == "half-theta6" else "delaunay"
    assert not testing.fuzz(lambda p: plane_graph(p, other).edges, name, 40, timeout=None).ok


@pytest.mark.parametrize(("subject", "formula"), [("orientation", turn), ("incircle", in_circle)])
def test_floating_point_predicates_are_caught_in_each_way(subject, formula):
    expected = {"wrong_sign": -1, "false_zero": 0, "missed_zero": 0}
    found = testing.fuzz(formula, subject, 60)
    assert kinds(found) == set(expected)
    for failure in found.failures:
        given, true = (f(*failure.points.tolist()) for f in (formula, exactly(formula)))
        assert np.sign(given) * ((true > 0) - (true < 0)) == expected[failure.kind]
        assert (given == 0, true == 0) == (
            failure.kind == "false_zero",
            failure.kind == "missed_zero",
        )


@pytest.mark.parametrize("subject", ["orientation", "incircle"])
def test_questions_are_degenerate_or_nearly_at_many_scales(subject):
    rules = SUBJECTS[subject]
    sizes = {}
    for extreme in (False, True):
        points = [p for each in itertools.islice(rules.draw(Random(0), extreme), 10) for p in each]
        signs = [rules.truth(*each) for each in rules._questions(points)]
        assert all(signs.count(sign) > len(signs) / 8 for sign in (-1, 0, 1))
        sizes[extreme] = [math.frexp(value)[1] for point in points for value in point]
    assert -180 < min(sizes[False]) < -90 and 90 < max(sizes[False]) < 180
    assert min(sizes[True]) < -1022 and max(sizes[True]) > 900


def test_scipy_on_survey_offsets_is_caught_and_shrunk():
    def on_surveys(points):
        surveyed = len(points) and (points > 100_000).all() and (points < 10**7).all()
        return scipys(points) if surveyed else ours(points)

    found = testing.fuzz(on_surveys, "delaunay", 60)
    (points,) = (failure.points for failure in found.failures if failure.kind == "complete")
    assert len(points) <= 5 and not verify_triangulation(points, scipys(points)).complete
    assert "complete" in kinds(testing.fuzz(scipys, "delaunay", replay=CASES / "survey_offset.csv"))


def test_the_seed_fixes_the_findings():
    first, again, other = (str(testing.fuzz(turn, "orientation", 3, seed)) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(
    ("misbehave", "kind", "detail"),
    [
        (lambda: 1 / 0, "crash", "ZeroDivisionError: division by zero"),
        (lambda: sys.exit(3), "crash", "SystemExit: 3"),
        (lambda: Spanner("no points"), "crash", "Input"),
        (lambda: (1 / 0 for _ in "a"), "crash", "ZeroDivisionError"),
        (lambda: os._exit(0), "crash", "exit status 0"),
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "crash", "signal 9"),
        (lambda: throw(UnprintableError()), "crash", "UnprintableError, whose message"),
        (lambda: throw(ValueError("\ud800")), "crash", "ValueError: \\ud800"),
        (lambda: throw(ValueError(10**5000)), "crash", "ValueError"),
        (lambda: throw(KeyboardInterrupt()), "crash", "KeyboardInterrupt"),
        (lambda: throw(StopIteration()), "crash", "StopIteration"),
        (lambda: os.fork() * 0, "garbage", "not int"),
        (lambda: [itertools.count()], "garbage", "is not a triple"),
        (lambda: range(10**30), "garbage", "is not a triple"),
        (lambda: np.array(3), "garbage", "not ndarray"),
        (lambda: np.broadcast_to(0, (10**12, 3)), "well_formed", "two corners at one place"),
        (lambda: np.array([(0, 1, 2**64 - 1)], np.uint64), "well_formed", "does not exist"),
        (lambda: np.array([(0, 1, -128)], np.int8), "well_formed", "does not exist"),
        (lambda: np.array([(0, 1, 99)], ">i4"), "well_formed", "does not exist"),
        (lambda: [(0, 1, 10**5000)], "well_formed", "does not exist"),
        (lambda: None, "garbage", "not NoneType"),
        (lambda: [(0, 1)], "garbage", "triangle 0: (0, 1) is not a triple"),
        (lambda: np.full((1, 3), np.nan), "garbage", "is not a triple"),
        (lambda: [(0, 1, 10**30)], "well_formed", "does not exist"),
        (lambda: [(0, 0, 0)], "well_formed", "two corners at one place"),
    ],
)
def test_misbehaviour_is_a_finding(misbehave, kind, detail, tmp_path):
    def subject(points):
        return misbehave() if len(ours(points)) > 1 else ours(points)

    (failure,) = testing.fuzz(subject, "delaunay", 4, out=tmp_path).failures
    assert (failure.kind, len(failure.points)) == (kind, 4) and detail in failure.detail


@pytest.mark.parametrize(
    ("script", "kind"),
    [
        ('rm "${1%/*}"/*', "garbage"),
        ('rm -r "${1%/*}"; exit 139', "crash"),
        ("printf '\\377\\0'", "garbage"),
    ],
)
@pytest.mark.parametrize("subject", ["spanner", "orientation"])
def test_an_odd_command_is_a_finding(script, kind, subject):
    command = shlex.join(["sh", "-c", script, "sh", "{}"])
    assert kinds(testing.fuzz(command, subject, 1)) == {kind}


def test_a_program_that_cannot_start(tmp_path):
    (path := tmp_path / "script").write_text("it has no first line to name its interpreter")
    path.chmod(0o755)
    with pytest.raises(InputError, match="cannot run"):
        testing.fuzz(shlex.join([str(path), "{}"]))


def dies(*points):
    os._exit(7)


def test_it_runs_inside_a_pool():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        calls = [(function, "orientation", 2) for function in (predicates.orientation, dies)]
        passed, died = pool.starmap(testing.fuzz, calls)
    assert passed.ok and died.failures[0].detail == "exit status 7"


@pytest.mark.parametrize("value", [math.nan, None, True, "1", 1j, np.zeros(2)])
def test_what_has_no_sign_is_garbage(value):
    assert kinds(testing.fuzz(lambda *points: value, "orientation", 1)) == {"garbage"}


def test_hangs_are_shrunk_and_end_the_run():
    found = testing.fuzz(lambda *points: time.sleep(60), "orientation", timeout=0.05)
    (failure,) = found.failures
    assert (found.sets, failure.kind, len(failure.points)) == (3, "hang", 3)


def test_only_an_orderly_refusal_of_collinear_sites_is_right():
    def refusing(refuse):
        return lambda points: ours(points) if len(ours(points)) else refuse()

    line = {"subject": "delaunay", "replay": CASES / "vertical_line.csv"}
    assert testing.fuzz(refusing(lambda: 1 / 0), **line).ok
    assert not testing.fuzz(refusing(lambda: os.kill(os.getpid(), signal.SIGKILL)), **line).ok
    assert not testing.fuzz(lambda points: 1 / 0, "spanner", replay=line["replay"]).ok


def test_a_failure_that_never_repeats_is_kept():
    calls = itertools.count()
    found = testing.fuzz(lambda p: ours(p) if next(calls) else None, "delaunay", 3)
    assert [(failure.kind, failure.count) for failure in found.failures] == [("garbage", 1)]


def test_a_function_may_overwrite_its_input():
    def overwriting(points):
        triangles = ours(points)
        points[:] = 0
        return triangles

    assert testing.fuzz(overwriting, "delaunay", 10, timeout=None).ok


@pytest.mark.parametrize(("subject", "function"), [("incircle", in_circle), ("delaunay", scipys)])
def test_saved_failures_replay(subject, function, tmp_path):
    found = testing.fuzz(function, subject, 20, out=tmp_path / "new")
    assert found.failures
    for failure in found.failures:
        (again,) = eval(failure.replay).failures
        assert again.detail == failure.detail and np.array_equal(again.points, failure.points)
        assert failure.replay in failure.path.with_suffix(".txt").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"function": None}, "a function or a command"),
        ({"subject": "voronoi"}, "choose from spanner"),
        ({"sets": 0}, "sets must be"),
        ({"seed": 0.5}, "seed must be"),
        ({"timeout": math.nan}, "timeout must be"),
        ({"subject": ["delaunay"]}, "there is no subject"),
        ({"replay": [(0, 0)]}, "replay must be a path"),
        ({"out": CASES / "thirds.csv" / "below"}, "is not a folder"),
        ({"subject": "incircle", "replay": CASES / "thirds.csv"}, "line 1: expected 8 numbers"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        testing.fuzz(**{"function": ours} | arguments)
