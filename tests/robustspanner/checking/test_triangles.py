import pickle
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations
from random import Random

import numpy as np
import pytest

from predicates import compare_angle_to_pi_2, incircle, orientation
from robustspanner import Delaunay, InputError, Report, verify_triangulation
from robustspanner.checking import triangles as checker
from robustspanner.runtime.execution import forced
from tests.inputs import FAMILIES, family

SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]
CENTRED = [*SQUARE, (1, 1)]
FAN = [(0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4)]
KITE = [(0, 0), (4, -1), (8, 0), (4, 1)]
PENTAGON = [(5, 0), (3, 4), (-4, 3), (-4, -3), (3, -4), (0, 0)]
HEXAGON = [(5, 0), (3, 4), (-3, 4), (-5, 0), (-3, -4), (3, -4)]
EARS = [(0, 1, 2), (2, 3, 4), (4, 5, 0), (0, 2, 4)]


@pytest.mark.parametrize("name", FAMILIES)
def test_ours_pass_in_any_order_by_any_row(name, either_way):
    points, random = family(name, 40), Random(0)
    given = [
        [row + random.choice([0, 40]) for row in random.sample(triangle, 3)]
        for triangle in Delaunay(points).simplices.tolist()
    ]
    random.shuffle(given)
    report = verify_triangulation(points * 2, given)
    assert report.ok and report.canonical, report


def test_every_tie_break_passes_and_nothing_else():
    """Six cocircular sites have 14 triangulations."""
    with forced(compiled=True):
        choices = combinations(combinations(range(6), 3), 4)
        reports = [verify_triangulation(HEXAGON, c) for c in choices if c[0][:2] == (0, 1)]
    assert sum(report.ok for report in reports) == 14
    assert sum(report.canonical.ok for report in reports) == 1


@pytest.mark.parametrize(
    ("points", "triangles", "failed", "message"),
    [
        (CENTRED, [*FAN, (0, 1, 5)], "well_formed", "(0, 1, 5) names a point"),
        (CENTRED, [*FAN, (0, 1, -1)], "well_formed", "(0, 1, -1) names a point"),
        (CENTRED, [*FAN, (0, 1, 2**70)], "well_formed", "names a point"),
        ([*CENTRED, (0, 0)], [*FAN, (0, 1, 5)], "well_formed", "two corners at one place"),
        (CENTRED, [*FAN, (0, 4, 2)], "nonflat", "(0, 2, 4) is flat"),
        ([(0, 0), (1, 1), (2, 2)], [(0, 1, 2)], "nonflat", "is flat"),
        (CENTRED, [(0, 1, 2), (0, 2, 3)], "complete delaunay", "site 4 is in no triangle"),
        (CENTRED, [*FAN, (4, 1, 0)], "tiling", "(0, 1, 4) is listed twice"),
        (CENTRED, FAN * 2, "tiling", "listed twice"),
        (CENTRED, FAN[1:], "tiling", "gap"),
        (HEXAGON, EARS[:3], "tiling", "gap"),
        (SQUARE, [], "complete tiling", "no triangle lies along"),
        (SQUARE, list(combinations(range(4), 3)), "tiling", "overlap"),
        (SQUARE, [(0, 1, 2), (1, 2, 3)], "tiling", "overlap"),
        (HEXAGON, [(0, 2, 4), (1, 3, 5)], "tiling", "overlap"),
        (PENTAGON, [(k, (k + 2) % 5, 5) for k in range(5)], "tiling delaunay", "overlap"),
        (CENTRED, [(0, 1, 2), *FAN[2:]], "tiling delaunay", "site 4 lies on side (0, 2)"),
        (KITE, [(0, 1, 2), (0, 2, 3)], "delaunay", "inside the circle"),
        ([*SQUARE[:3], (0, 2 - 2**-52)], [(0, 1, 2), (0, 2, 3)], "delaunay", "inside the circle"),
    ],
)
def test_each_damage_is_named(points, triangles, failed, message, either_way):
    report = verify_triangulation(points, triangles)
    assert [check.name for check in report.failures] == failed.split()
    assert message in report.describe()


def test_rows_that_count_from_one_get_a_hint():
    assert "count from 1" in str(verify_triangulation(CENTRED, np.add(FAN, 1)).well_formed)
    assert "count from" not in verify_triangulation(CENTRED, [*FAN, (0, 1, 5)]).describe()


def test_a_whole_triangulation_gets_a_hint():
    with pytest.raises(InputError, match=r"not Delaunay; use its \.simplices"):
        verify_triangulation(KITE, Delaunay(KITE))


def area(polygon):
    return abs(sum(p[0] * q[1] - p[1] * q[0] for p, q in sides(polygon)))


def sides(polygon):
    return list(zip(polygon, polygon[1:] + polygon[:1], strict=True))


def common_area(one, other):
    """By clipping, which shares nothing with the checker's method."""
    for a, b in sides(other if orientation(*other) > 0 else other[::-1]):
        kept = []
        for p, q in sides(one):
            s, t = ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]) for x, y in (p, q))
            kept += [p] * (s >= 0)
            if s * t < 0:
                kept.append(
                    tuple(u + (v - u) * Fraction(s, s - t) for u, v in zip(p, q, strict=True))
                )
        one = kept
    return area(one)


def between(a, b, site):
    return orientation(a, b, site) == 0 and compare_angle_to_pi_2(site, a, b) > 0


def encloses(triangle, site):
    return incircle(*triangle, site) * orientation(*triangle) > 0


def test_verdicts_and_witnesses_match_the_definition():
    random, seen = Random(1), Counter()
    for _ in range(400):
        points = [divmod(cell, 4) for cell in random.sample(range(16), random.randint(5, 8))]
        right = Delaunay(points).simplices.tolist()
        given = random.sample(right, max(0, len(right) - random.choice([0, 1, 2, 2, 9])))
        given += [random.sample(range(len(points)), 3) for _ in range(random.randint(0, 2))]
        report = verify_triangulation(points, given)
        shapes = [[points[row] for row in triangle] for triangle in given]
        solid = [shape for shape in shapes if area(shape)]
        hull = sum(area([points[row] for row in triangle]) for triangle in right)
        tiles = sum(map(area, solid)) == hull and not any(
            common_area(*pair) for pair in combinations(solid, 2)
        )
        split = any(between(*side, p) for shape in solid for side in sides(shape) for p in points)
        assert report.nonflat.ok == (solid == shapes)
        assert report.complete.ok == (len({row for rows in given for row in rows}) == len(points))
        assert report.delaunay.ok == (not any(encloses(t, p) for t in solid for p in points))
        assert report.tiling.ok <= tiles
        if not split:
            assert report.tiling.ok == tiles
        if not report.delaunay:
            triangle, site = report.delaunay.witness.values()
            assert encloses([points[row] for row in triangle], points[site])
        named = {k: np.take(points, v, axis=0).tolist() for k, v in report.tiling.witness.items()}
        if "other" in named:
            assert common_area(named["triangle"], named["other"])
        elif "site" in named:
            assert between(*named["edge"], named["site"])
        elif "gap" in str(report.tiling):
            (a, b), hair = np.array(named["edge"], object), Fraction(1, 10**6)
            (c,) = (p for p in named["triangle"] if p not in named["edge"])
            beyond = tuple((a + b) * Fraction(1, 2) * (1 + hair) - np.array(c, object) * hair)
            assert not any(abs(sum(orientation(*s, beyond) for s in sides(t))) == 3 for t in solid)
        seen[tuple(named)] += 1
    assert len(seen) == 6, seen


@pytest.mark.parametrize("points", [[], [(1, 1)], [(1, 1)] * 3, [(0, 0), (2, 2), (1, 1)]])
@pytest.mark.parametrize("nothing", [[], np.array([]), np.empty((0, 3), int)])
def test_collinear_sites_have_no_triangles(points, nothing):
    assert verify_triangulation(points, nothing).ok


def test_a_hub_is_not_circled_for_each_triangle(monkeypatch):
    points = [(0, 10**6), *((x, 0) for x in range(300))]
    turns, turn = [], checker.turn
    monkeypatch.setattr(checker, "turn", lambda *given: turns.append(1) or turn(*given))
    with forced(compiled=False):
        assert verify_triangulation(points, [(0, k, k + 1) for k in range(1, 300)]).ok
    assert 0 < len(turns) < 4 * len(points)


def test_many_chunks():
    points = np.random.default_rng(0).random((70_000, 2))
    triangles = np.random.default_rng(0).permutation(Delaunay(points).simplices)
    assert verify_triangulation(points, triangles.astype(np.int32)).ok
    assert "gap" in str(verify_triangulation(points, triangles[1:]).tiling)


def test_it_is_a_report():
    report = verify_triangulation(KITE, np.array([[0.0, 1, 2], [0, 2, 3]]))
    assert isinstance(report, Report) and not report
    assert pickle.loads(pickle.dumps(report)) == report != verify_triangulation(KITE, [])
    assert report.to_dict("abcd".__getitem__)["checks"]["delaunay"]["witness"] in (
        {"triangle": list("abc"), "site": "d"},
        {"triangle": list("acd"), "site": "b"},
    )
    assert all(verify_triangulation(KITE[:3], [rows]) for rows in permutations(range(3)))


@pytest.mark.parametrize(
    ("triangles", "message"),
    [
        (None, "not NoneType"),
        ([(0, 1, 2), (0, 1)], "triangle 1: "),
        (np.array([[0, 1, 2.5]]), "triangle 0: "),
        (np.array([[0, 1, np.nan]]), "triangle 0: "),
        (np.zeros((2, 2), int), "not a triple"),
    ],
)
def test_what_is_not_triangles_is_refused(triangles, message):
    with pytest.raises(InputError, match=message):
        verify_triangulation(SQUARE, triangles)
