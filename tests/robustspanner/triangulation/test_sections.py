"""Insertion by sections gives the same triangles, in one order on any threads."""

import hashlib
import sys

import numpy as np
import pytest

from robustspanner import Delaunay, InputError, Spanner, verify_triangulation
from robustspanner.triangulation import insertion, sections
from tests.inputs import FAMILIES, family


@pytest.fixture
def put_off(monkeypatch):
    """Makes small sets go by short sections, and counts the sites that are given and put off."""
    counts = np.zeros(2, int)

    def counted(points, mesh, sites):
        rest = sections.insert_by_sections(points, mesh, sites)
        counts[:] += len(sites), len(rest)
        return rest

    monkeypatch.setattr(insertion, "_MANY", 100)
    monkeypatch.setattr(sections, "_LONGEST", 200)
    monkeypatch.setattr(insertion, "insert_by_sections", counted)
    return counts


@pytest.mark.parametrize("name", FAMILIES)
def test_the_edges_are_the_same_without(name, request):
    points = family(name, 900)
    expected = Delaunay(points).edges
    request.getfixturevalue("put_off")
    built = Delaunay(points, workers=3)
    assert np.array_equal(built.edges, expected)
    assert verify_triangulation(points, built.simplices).ok


def test_most_sites_go_in_at_once(put_off, either_way):
    Delaunay(family("uniform", 790))
    assert 0 < put_off[1] < 0.7 * put_off[0]


def test_a_cavity_with_many_sides_is_put_off(put_off, monkeypatch):
    points = family("uniform", 790)
    expected, (_, usual) = Delaunay(points).edges, put_off
    monkeypatch.setattr(sections, "_MOST_SIDES", 5)
    assert np.array_equal(Delaunay(points).edges, expected)
    assert put_off[1] - usual > usual


@pytest.mark.parametrize("name", ["uniform", "grid"])
def test_no_row_depends_on_the_threads(name, monkeypatch):
    points = np.array(family(name, 70_000), float)
    monkeypatch.setattr(sections, "_LONGEST", 1500)
    simplices, edges, usual = (
        Delaunay(points).simplices,
        Spanner(points).edges,
        sys.getswitchinterval(),
    )
    sys.setswitchinterval(1e-6)
    try:
        for workers in (2, 7, 64, 64):
            assert np.array_equal(Delaunay(points, workers=workers).simplices, simplices)
        assert np.array_equal(Spanner(points, workers=64).edges, edges)
    finally:
        sys.setswitchinterval(usual)


def test_under_50_000_points_the_rows_are_in_their_released_order():
    points = np.arange(2 * 49_999).reshape(-1, 2) ** 3 % 1_000_003
    digest = hashlib.sha256(Delaunay(points, workers=2).simplices.astype("<i8")).hexdigest()
    assert digest[:16] == "729de7ab972d7cf5"


def test_no_answer_depends_on_the_threads():
    random = np.random.default_rng(0)
    built, queries = Delaunay(random.integers(99, size=(900, 2))), random.random((280_000, 2)) * 99
    for ask in (built.find_simplex, built.nearest):
        assert np.array_equal(ask(queries, workers=9), ask(queries))
    alone, shared = (built.interpolate(np.arange(900), queries, 1, workers=k) for k in (1, 9))
    assert np.array_equal(alone, shared, equal_nan=True)
    with pytest.raises(InputError, match="workers"):
        built.weights(queries, workers=0)
