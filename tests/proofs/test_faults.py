"""A faulty construction breaks the tie. The faults are planted in the reference, or its result."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from unittest import mock

import pytest

from examples import reference
from examples.reference import dot, edge, fans_around, in_circle, wedge
from proofs import tie
from proofs.builds import Build
from tests.inputs import case

NAMES = ["wedge_right_angle", "wedge_fan", "trim_uncovered", "degree_9_as_printed"]
SETS = [[(Fraction(x), Fraction(y)) for x, y in case(name)] for name in NAMES]
SETS.append([(0, 0), (10, 0), (11, 11), (4, 12), (-3, 14)])  # (11, 11) is on a cone boundary


def by_reference(points):
    with mock.patch.object(reference, "wedge", wraps=reference.wedge) as calls:
        result = reference.spanner(points)
    adders = defaultdict(set)
    for call in calls.call_args_list:
        for added, _ in reference.wedge(*call.args):
            adders[added].add(call.args[0])
    return Build(
        triangles=set(map(frozenset, result.triangles)),
        adders={ends: adders[ends] for ends in result.delaunay},
        greedy=result.greedy,
        printed=result.greedy | result.wedge,
        trimmed=result.edges,
    )


def symptoms(builds):
    return {symptom for build in builds for symptom in tie.discrepancies(build)}


def test_the_reference_has_no_symptom():
    assert symptoms(map(by_reference, SETS)) == set()


def half_open_cones(p, neighbours):
    fans = fans_around(p, neighbours)
    return [[q for q in fan if q not in fans[(k + 1) % 8]] for k, fan in enumerate(fans)]


def right_is_obtuse(p, q, i):
    yield from wedge(p, q, i)
    for step in -1, 1:
        if 0 <= i + 2 * step < len(q) and dot(q[i], p, q[i + step]) == 0:
            yield edge(q[i], q[i + step]), q[i + 2 * step]


def one_armed(p, q, i):
    return wedge(p, q[i:], 0)


def in_ellipse(*points):
    return in_circle(*((x, 9 * y) for x, y in points))


@pytest.mark.parametrize(
    ("name", "fault", "symptom"),
    [
        ("fans_around", half_open_cones, "one greedy edge in a cone of p"),
        ("wedge", right_is_obtuse, "printed edges"),
        ("wedge", one_armed, "printed edges"),
        ("in_circle", in_ellipse, "Delaunay"),
    ],
)
def test_a_wrong_rule_breaks_the_tie(name, fault, symptom):
    with mock.patch.object(reference, name, fault):
        builds = [by_reference(points) for points in SETS]
    assert symptom in symptoms(builds)


def no_trim(build):
    return replace(build, trimmed=build.printed)


def trim_everywhere(build):
    return replace(build, trimmed=tie.lean_edges(build))


def no_adders(build):
    return replace(build, adders={ends: set() for ends in build.adders})


@pytest.mark.parametrize(
    ("damage", "symptom"),
    [
        (no_trim, "trimmed edges"),
        (trim_everywhere, "trimmed edges"),
        (no_adders, "who adds an edge"),
    ],
)
def test_a_wrong_result_breaks_the_tie(damage, symptom):
    assert symptoms(damage(Build.of(points)) for points in SETS) == {symptom}
