"""The detour proof's geometry holds on real builds, and its checks can fail."""

from itertools import pairwise

import pytest

from examples.reference import edge
from proofs import route
from proofs.angles import Angle
from proofs.builds import Build
from robustspanner import Spanner

FACTS = {"G1", "G2", "G3", "G4", "G5", "G6", "behind"}
STEPS = {"the rim is lean", "no long edges", "(1)", "(2)", "(3)", "the theorem"}
CASES = {"Case 0", "Case 1.1", "Case 1.2", "Case 2.1", "Case 2.2"}


def failures(findings):
    return {name for name, holds in findings if not holds}


@pytest.mark.parametrize(("check", "names"), [(route.facts, FACTS), (route.routes, STEPS | CASES)])
def test_every_step_is_reached_and_holds(builds, check, names):
    findings = {(name, *finding) for name, build in builds for finding in check(build)}
    assert [(name, step) for name, step, holds in findings if not holds] == []
    assert {step for _, step, _ in findings} == names


def test_the_facts_fail_on_a_fan_that_is_not_delaunay():
    build = Build.of([(0, 0), (10, 0)])
    s, *fan = [(0, 0), (10, 0), (90, 9), (10, 2), (9, 3), (11, 5)]
    build.fans = {s: [fan]} | {y: [[x, s, z]] for (x, y), (_, z) in pairwise(pairwise(fan))}
    build.fans |= {fan[0]: [], fan[-1]: []}
    build.greedy = {edge(s, fan[0])}
    assert failures(route.facts(build)) == FACTS


def test_the_steps_fail_with_too_small_constants(builds, monkeypatch):
    monkeypatch.setattr(route, "K", 0.99)
    monkeypatch.setattr(route, "D", 0.99)
    found = set().union(*(failures(route.routes(build)) for _, build in builds))
    assert found >= {"(1)", "(2)", "(3)", "the theorem", "Case 0", "Case 2.1", "Case 2.2"}


@pytest.mark.parametrize(
    ("members", "case"),
    [
        ([(10, 0), (2, 1), (9, 6)], "Case 1.2"),
        ([(100, 0), (20, 3), (20, 9), (90, 60)], "Case 1.1"),
    ],
)
def test_the_corner_fails_for_members_too_near_the_apex(members, case):
    assert case in failures(route._cases((0, 0), members))


def test_no_long_edges_fails_in_a_cone_that_is_too_wide():
    s, r, p = (0, 0), (10, 0), (0, 11)
    build = Build.of([s, r, p])
    build.greedy = {edge(s, r)}
    build.fans[s] = [[r, p]]
    assert next(step for step, holds in route.routes(build) if not holds) == "no long edges"


def test_the_route_fails_without_wedge_edges(builds, monkeypatch):
    monkeypatch.setattr(route, "lean_edges", lambda build: build.greedy)
    assert any("the rim is lean" in failures(route.routes(build)) for _, build in builds)


def test_the_estimate_is_nearly_attained_but_the_detour_is_not():
    s, r, t, p = points = [(0, 0), (1000, 0), (1000, 414), (708, 707)]
    estimate = (route.length(s, r) + route.K * route.length(r, t, p)) / route.length(s, p)
    real = route.length(*(points[k] for k in Spanner(points).path(0, 3))) / route.length(s, p)
    assert (float(estimate), float(real)) == pytest.approx((5.82, 1.83), abs=0.005)


def test_the_counterexample_to_the_papers_path_lemma():
    s, r, a, p = points = [(0, 0), (1, 1), (10, 4), (20, 0)]
    assert [r, a, p] in Build.of(points).fans[s]
    feet = (r[0], 0), (a[0], 0)
    assert route.length(r, a, feet[1], p) > 23.48 > 20 == route.length(r, feet[0], p)


def test_an_ordinary_angle_in_a_fan_can_be_below_the_papers_bound():
    s, x, y, z = points = [(0, 0), (10, 0), (10, 1), (20, 3)]
    assert [z, y, x] in Build.of(points).fans[s]
    assert not Angle.at(y, x, z) >= 3


def test_a_refused_edge_can_be_next_to_the_greedy_one():
    assert ("Case 0", True) in route.routes(Build.of([(0, 0), (4, 0), (5, 1)]))


def test_a_right_angle_adds_no_rim_edge():
    s, r, t, p = points = [(0, 0), (4, 0), (4, 1), (4, 2)]
    build = Build.of(points)
    assert [p, t, r] in build.fans[s]
    assert edge(s, r) in build.greedy
    assert s not in build.adders[edge(r, t)]
