"""The edges are the same without each shortcut, and each does save work."""

from dataclasses import replace

import numpy as np
import pytest

from robustspanner.construction import construct, find_cones, shortcuts
from robustspanner.points import find_sites
from robustspanner.testing.families import DEGENERATE, RANDOM
from robustspanner.triangulation import triangulate
from tests.inputs import case, family


def meshed(rows):
    points = find_sites(rows).points
    return points, triangulate(points)


@pytest.mark.parametrize("shortcut", ["settle_leading_edges", "skip_short_fans"])
def test_every_mark_is_the_same_without(shortcut, monkeypatch):
    sets = [meshed(family(name, 300, seed)) for name in DEGENERATE | RANDOM for seed in range(3)]
    sets.append(meshed(case("degree_9_as_printed")))
    expected = [construct(*given, trim=True).marks for given in sets]
    skipped = []
    monkeypatch.setattr(shortcuts, shortcut, lambda *arguments: skipped.append(1))
    for given, marks in zip(sets, expected, strict=True):
        assert np.array_equal(construct(*given, trim=True).marks, marks)
    assert len(skipped) == len(sets)


@pytest.mark.parametrize("name", ["uniform", "grid", "cone-rays"])
def test_both_copies_of_the_hot_kernels_give_the_same(name):
    points = find_sites(np.array(family(name, 55_000), float)).points
    other = replace(points)
    other.plain = False
    one, two = (construct(given, triangulate(given), trim=True) for given in (points, other))
    assert points.plain
    assert np.array_equal(one.mesh, two.mesh) and np.array_equal(one.marks, two.marks)


def test_few_edges_are_left_to_sort():
    built = find_cones(*meshed(family("uniform", 2000)))
    left = built.stars.cones != 0
    shortcuts.settle_leading_edges(built, left, np.zeros(2000, np.uint8))
    assert 0 < left.sum() < np.count_nonzero(built.stars.cones) / 10
