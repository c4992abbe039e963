"""Verdicts that rest on a rounding, on an allowance or on one clause of a proof."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
import sympy

from robustspanner import stretch_bound
from robustspanner.checking.certificate import CertificateError, certify
from robustspanner.checking.detours import Detours
from robustspanner.checking.placement import place_edges
from robustspanner.checking.spanning import find_overstretched
from robustspanner.checking.stretching import DELAUNAY_STRETCH
from robustspanner.points import as_coordinates
from robustspanner.triangulation import GHOST, Mesh, triangulate

STEP, STEPS = 100, 200  # beside 2⁶⁰, a sum that is rounded to nearest loses every step


def path(count):
    return np.array(list(pairwise(range(count))), np.uint32)


def test_a_detour_is_summed_upwards(either_way):
    far, side = 2**60, STEP * STEPS
    points = [(0, 0), *((far, STEP * k) for k in range(STEPS + 1))]
    detour = Fraction(stretch_bound(points, path(len(points))).factor) / Fraction(DELAUNAY_STRETCH)
    assert (far + side) ** 2 <= detour**2 * (far**2 + side**2)
    assert detour < 1 + 1e-12


@pytest.mark.parametrize("excess", [0, 1])
def test_a_stretch_is_summed_upwards(either_way, excess):
    """Out along a line in small steps, and back to a site for which that is twice the distance."""
    turn = 3 * 2**59 + excess
    xs = [0, *range(turn - STEP * STEPS, turn + 1, STEP), 2**60]
    found = find_overstretched(as_coordinates([(x, 0) for x in xs]), path(len(xs)), 2)
    assert (found and found[0]) == ([0, len(xs) - 1] if excess else None)


@pytest.mark.parametrize("excess", [0, 1])
@pytest.mark.parametrize("cocircular", [False, True])
def test_a_cells_diagonal_alone_is_allowed_half_pi_times_the_detour(cocircular, excess):
    """A hairpin joins the ends of a diamond's upright diagonal. No other edge is judged."""
    unit = 10**60
    allowed = (1 + sympy.sqrt(2)) ** 2 * (sympy.pi / 2 if cocircular else 1)
    xs = [*range(0, end := int(((allowed - 1) * unit).evalf(99)) + excess, 2 * unit), end]
    hairpin = [(x, -unit) for x in xs] + [(x, unit) for x in reversed(xs)]
    points = as_coordinates([*hairpin, (-unit, 0), (unit + (not cocircular), 0)])
    mesh, edges = triangulate(points), path(len(hairpin))
    present = place_edges(points, mesh, edges).present
    detours = Detours(points, mesh, edges, present, certify(points, mesh))
    diagonal = [0, len(hairpin) - 1]
    judged = (np.sort(detours._missing) == diagonal).all(axis=1)
    detours._upper = np.where(judged, float(allowed) + 1e-12, 1)
    found = detours.violation()
    assert (found and sorted(found[0])) == (diagonal if excess else None)


def test_a_hull_that_winds_twice_is_not_certified(either_way):
    """Every triangle, edge and bend of a wheel is still right when its rim is a pentagram."""
    rim = [(10, 0), (3, 10), (-8, 6), (-8, -6), (3, -10)]
    wheel = as_coordinates([*rim, (0, 0)])
    certify(wheel, mesh := triangulate(wheel))
    with pytest.raises(CertificateError):
        certify(as_coordinates([*rim[::2], *rim[1::2], (0, 0)]), mesh)


def test_a_flat_triangle_is_not_certified(either_way):
    hull = [(0, 0), (4, 0), (2, 3)]
    mesh = triangulate(as_coordinates([*hull, (2, 1)]))
    with pytest.raises(CertificateError):
        certify(as_coordinates([*hull, (2, 0)]), mesh)


def test_two_hulls_are_not_certified(either_way):
    triangle = [(0, 0), (1, 0), (0, 1)]
    corner, twin = triangulate(as_coordinates(triangle))
    both = Mesh(
        np.append(corner, np.where(corner == GHOST, corner, corner + 3)),
        np.append(twin, twin + len(twin)),
    )
    with pytest.raises(CertificateError):
        certify(as_coordinates(triangle + [(x + 5, y) for x, y in triangle]), both)
