"""The definitions, by brute force, and everything that the edges must not depend on."""

import math
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from random import Random

import gmpy2
import networkx as nx
import numpy as np
import pytest
import scipy.spatial
import sympy
from hypothesis import example, given
from hypothesis import strategies as st

import predicates
from examples import reference
from fuzz import annealing
from fuzz.oracle import build_both_ways, reference_edges
from robustspanner import Delaunay, Spanner, verify
from robustspanner.runtime.execution import forced
from tests.inputs import FAMILIES, case, family, lattice_sets, point_sets


def exact(points):
    return [(Fraction(x), Fraction(y)) for x, y in points]


def worst_detour(delaunay, edges):
    worst = 1
    for p, q in delaunay:
        graph, limit = nx.Graph(), reference.square(p, q)
        short = (edge for edge in edges if reference.square(*edge) <= limit)
        graph.add_weighted_edges_from((*e, math.sqrt(reference.square(*e) / limit)) for e in short)
        worst = max(worst, nx.dijkstra_path_length(graph, p, q))
    return worst


@given(point_sets)
def test_triangles_have_empty_circles_and_tile_the_hull(points):
    delaunay, at = Delaunay(points), exact(points)
    sites, sides = set(at), Counter()
    for a, b, c in ([at[row] for row in triangle] for triangle in delaunay.simplices):
        assert predicates.orientation(a, b, c) == 1
        assert all(predicates.incircle(a, b, c, d) <= 0 for d in sites)
        sides.update([(a, b), (b, c), (c, a)])
    hull = [(a, b) for a, b in sides if (b, a) not in sides]
    assert set(sides.values()) <= {1}
    assert all(predicates.orientation(a, b, c) >= 0 for a, b in hull for c in sites)
    flat = all(predicates.orientation(*triple) == 0 for triple in combinations(sites, 3))
    assert len(delaunay.simplices) == (0 if flat else 2 * len(sites) - 2 - len(hull))


@given(point_sets)
@example(case("degree_9_as_printed"))
def test_degree_planarity_and_detour(points):
    spanner, delaunay, at = Spanner(points), Delaunay(points).edges.tolist(), exact(points)
    assert spanner.degrees.max(initial=0) <= 7
    assert all(edge in delaunay for edge in spanner.edges.tolist())
    pairs = [[(at[i], at[j]) for i, j in edges] for edges in (delaunay, spanner.edges)]
    assert worst_detour(*pairs) < 5.829


@given(point_sets)
def test_compiled_interpreted_and_reference_agree(points):
    assert build_both_ways(points).tolist() == reference_edges(points)


@given(point_sets, st.randoms())
def test_row_order_is_irrelevant(points, random):
    def segments(rows):
        return {frozenset((rows[i], rows[j])) for i, j in Spanner(rows).edges}

    assert segments(points) == segments(random.sample(points, len(points)))


@given(point_sets, st.fractions(), st.integers(-(10**40), 10**40), st.fractions(0).filter(bool))
def test_translation_and_scaling_are_irrelevant(points, dx, dy, scale):
    moved = [(scale * x + dx, scale * y + dy) for x, y in exact(points)]
    assert Spanner(moved).edges.tolist() == Spanner(points).edges.tolist()


TYPES = [int, float, str, Fraction, Decimal, gmpy2.mpz, gmpy2.mpq, gmpy2.mpfr, sympy.Integer,
         np.int8, np.int64, np.float16, np.float32, np.longdouble]  # fmt: skip


@given(lattice_sets(), st.randoms())
def test_number_types_are_irrelevant(points, random):
    expected = Spanner(points).edges.tolist()
    mixed = [[random.choice(TYPES)(value) for value in point] for point in points]
    assert Spanner(mixed).edges.tolist() == expected
    for dtype in (np.int8, np.float32, np.longdouble, object, str, ">f8"):
        assert Spanner(np.array(points).astype(dtype).reshape(-1, 2)).edges.tolist() == expected


@pytest.mark.parametrize("name", FAMILIES)
def test_larger_sets_both_ways(name):
    points = family(name, 400)
    assert verify(points, build_both_ways(points)).ok


@pytest.mark.parametrize("name", ["uniform", "gaussian"])
def test_triangles_and_neighbours_equal_scipys_in_general_position(name):
    def adjacency(t):
        triangles = [frozenset(simplex) for simplex in t.simplices.tolist()] + [None]
        return {
            (triangles[k], corner): triangles[other]
            for k in range(len(t.simplices))
            for corner, other in zip(t.simplices[k], t.neighbors[k], strict=True)
        }

    points = np.array(family(name, 4000))
    assert adjacency(Delaunay(points)) == adjacency(scipy.spatial.Delaunay(points))


def check_the_trims_proof(points):
    """Facts A and B, and the lean graph's two bounds, as in `docs/theory/degree.md`."""
    found = reference.spanner(exact(points))
    inside = set()
    for p in {p for edge in found.delaunay for p in edge}:
        neighbours = [q for edge in found.delaunay if p in edge for q in edge if q != p]
        for fan in reference.fans_around(p, neighbours):
            inside.update((p, q) for q in fan[1:-1])
            lengths = [reference.square(p, q) for q in fan]
            for i in (i for i, q in enumerate(fan) if reference.edge(p, q) in found.greedy):
                for x in (x for x, length in enumerate(lengths) if length >= lengths[i]):
                    assert min(lengths[min(i, x) : max(i, x) + 1]) >= lengths[i], "Fact B"
    assert not any((q, p) in inside for p, q in inside), "Fact A"
    assert max(Counter(p for edge in found.lean for p in edge).values(), default=0) <= 7
    assert max(Counter(p for e in found.greedy | found.wedge for p in e).values(), default=0) <= 9
    assert worst_detour(found.delaunay, found.lean) < 5.829
    assert found.lean <= found.edges <= found.greedy | found.wedge


@given(point_sets)
@example(case("degree_9_as_printed"))
@example(case("trim_uncovered"))
def test_the_trims_proof(points):
    check_the_trims_proof(points)


def test_annealing_breaks_the_printed_algorithm_and_never_the_trimmed_one():
    with forced(compiled=True):
        records = list(annealing.climb(Random(1), annealing.crowding, 0.3, 20_000))
    assert max(Spanner(points, trim=False).degrees.max() for points in records) >= 8
    for points in records:
        assert Spanner(points).degrees.max() <= 7
        assert Spanner(points).edges.tolist() == reference_edges(points)
        check_the_trims_proof(points)
