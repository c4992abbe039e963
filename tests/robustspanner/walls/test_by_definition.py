"""The graphs among walls, against the reference; and the reference against the definition."""

from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from random import Random

import numpy as np
import pytest
import sympy
from gmpy2 import mpfr, mpq, mpz

from examples.reference import as_rows, cross, edge, in_circle, sides_of
from examples.walled_reference import crosses
from fuzz.walled import Scene, draw_scene, wrong_in_scene
from robustspanner import Delaunay, Spanner, verify, verify_triangulation
from tests.inputs import FAMILIES, case, family

SQUARE = [(0, 0), (6, 0), (6, 6), (0, 6)]
DIRTY = {
    "a hole touches the shore at a corner": [[SQUARE, [(0, 0), (3, 1), (1, 3)]]],
    "a hole touches the middle of a side": [[SQUARE, [(3, 0), (4, 2), (2, 2)]]],
    "a hole shares part of a side": [[SQUARE, [(2, 0), (4, 0), (3, 2)]]],
    "holes touch and cut it in two": [[SQUARE, [(3, 0), (4, 2), (3, 3)], [(3, 3), (3, 6), (2, 4)]]],
    "a hole pokes out": [[SQUARE, [(4, 2), (9, 3), (4, 4)]]],
    "a hole is outside": [[SQUARE, [(7, 0), (9, 0), (8, 1)]]],
    "an island has a pond": [[SQUARE, [(1, 1), (5, 1), (3, 5)], [(2, 2), (4, 2), (3, 3)]]],
    "the hole is the shore": [[SQUARE, SQUARE[::-1]]],
    "corners repeat": [[[(0, 0), (0, 0), (6, 0), (6, 6), (6, 6), (0, 6), (0, 0)]]],
    "a spike": [[[(0, 0), (6, 0), (6, 3), (9, 3), (6, 3), (6, 6), (0, 6)]]],
    "a keyhole": [[[*SQUARE, (0, 0), (2, 2), (2, 4), (4, 4), (4, 2), (2, 2)]]],
    "a pentagram": [[[(0, 4), (8, 4), (1, 0), (4, 7), (7, 0)]]],
    "a ring goes round twice": [[SQUARE + SQUARE]],
    "a sliver": [[[(0, 0), (6, 2**-60), (12, 0), (6, 2**-61)]]],
    "no area": [[[(0, 0), (3, 3), (6, 6)]]],
    "a shared border": [[SQUARE], [[(6, 2), (9, 2), (9, 8), (6, 8)]]],
    "polygons overlap": [[SQUARE], [[(3, 3), (9, 4), (4, 9)]]],
    "one polygon twice": [[SQUARE], [SQUARE[::-1]]],
    "one fills the other's hole": [[SQUARE, [(1, 1), (5, 1), (3, 5)]], [[(1, 1), (5, 1), (3, 5)]]],
}


def scenes(name, count):
    return (
        draw_scene(family(name, 4 + 4 * seed, seed), Random(name).randrange(99) + seed)
        for seed in range(count)
    )


def as_places(graph, points):
    at = [tuple(map(Fraction, p)) for p in [*points, *graph.added.tolist()]]
    return {edge(at[i], at[j]) for i, j in graph.edges.tolist()}


@pytest.mark.parametrize("name", FAMILIES)
def test_each_family_gives_the_references_graphs_and_paths(name):
    for scene in scenes(name, 4):
        assert wrong_in_scene(scene, Random(0)) is None, scene


@pytest.mark.parametrize("name", DIRTY)
def test_dirty_polygons_in_either_direction(name):
    points, found = [(1, 1), (3, 3), (5, 4), (3, 0), (-1, 3)], set()
    for way in (1, -1):
        region = [[[*ring, ring[0]][::way] for ring in rings] for rings in DIRTY[name]]
        scene = Scene(points, [], region)
        assert wrong_in_scene(scene, Random(way)) is None
        found.add(frozenset(as_places(Spanner(points, **scene.keywords()), points)))
    assert len(found) == 1


@pytest.mark.parametrize("name", ["degree_8_as_printed", "degree_9_as_printed", "trim_uncovered"])
def test_any_one_wall_at_a_crowded_site(name):
    points = case(name)
    for row in range(1, len(points), 3):
        assert wrong_in_scene(Scene(points, [(0, row)]), Random(row)) is None


@pytest.mark.parametrize("name", ["grid", "lattice-circle", "rings", "cone-rays", "one-ulp"])
def test_the_reference_has_just_the_triangles_that_see_no_site_in_their_circles(name):
    def is_empty(a, b, c):
        centre = tuple((a[k] + b[k] + c[k]) / 3 for k in (0, 1))
        within = (d for d in sites - {a, b, c} if in_circle(a, b, c, d))
        return not any(
            crosses(*side, *wall) for side in sides_of({(a, b, c)}) for wall in found.walls
        ) and all(any(crosses(centre, d, *wall) for wall in found.walls) for d in within)

    for seed in range(4):
        scene = draw_scene(family(name, 9, seed), seed)
        rows, found = Scene(scene.points, scene.walls).by_reference()
        sites = set(rows)
        triples = (
            (a, b, c) if cross(a, b, c) > 0 else (a, c, b)
            for a, b, c in combinations(sorted(sites), 3)
        )
        assert found.graphs.triangles == {t for t in triples if cross(*t) and is_empty(*t)}


@pytest.mark.parametrize("name", FAMILIES)
def test_the_order_of_rows_and_walls_does_not_matter(name):
    random, points = Random(name), family(name, 60)
    walls = [random.sample(range(60), 2) for _ in range(8)]
    order = random.sample(range(60), 60)
    shuffled = [points[row] for row in order]
    moved = [(order.index(j), order.index(i)) for i, j in random.sample(walls * 2, 16)]
    for kind in (Delaunay, Spanner):
        one = kind(points, walls=walls, crossings="split")
        other = kind(shuffled, walls=moved, crossings="split")
        assert as_places(one, points) == as_places(other, shuffled)
        assert one.added.tolist() == other.added.tolist()


@pytest.mark.parametrize(
    "number",
    [
        *(int, float, str, Fraction, Decimal, mpz, mpq, mpfr, sympy.Integer),
        *(np.int8, np.uint64, np.float16, np.float32, np.longdouble),
        *(
            lambda v: f"{v}e-1",
            lambda v: Fraction(v, 7),
            lambda v: 2**70 + v,
            lambda v: v * 2.0**-1070,
        ),
    ],
)
def test_every_number_type(number, either_way):
    points, ring = [(0, 0), (5, 1), (1, 4), (2, 2), (6, 6)], [(1, 0), (6, 2), (3, 6), (0, 3)]
    walls, (rows, found) = (
        [(0, 4), (1, 2)],
        Scene(points, [(0, 4), (1, 2)], [[ring]]).by_reference(),
    )
    points, ring = ([(number(x), number(y)) for x, y in each] for each in (points, ring))
    spanner = Spanner(points, walls=walls, region=[ring], crossings="split")
    assert spanner.edges.tolist() == as_rows(rows, found.graphs.edges)


def test_points_and_corners_of_different_types_merge_only_if_equal():
    mesh = Delaunay(np.array([[0.1, 0.0], [0.5, 0.0]]), region=[("0.1", 0), ("1/2", 0), (0, 2**70)])
    assert mesh.representative.tolist() == [0, 1, 2, 1, 4]


@pytest.mark.parametrize("name", ["grid", "uniform", "rings", "circle"])
def test_larger_sets_pass_their_checks(name):
    random, points = Random(name), family(name, 1500)
    given = {"walls": [random.sample(range(1500), 2) for _ in range(25)], "crossings": "split"}
    given["region"] = [random.sample(points, 7)]
    mesh, spanner = Delaunay(points, **given), Spanner(points, workers=2, **given)
    assert verify_triangulation(points, mesh.simplices, **given).ok
    assert verify(points, spanner.edges, **given).ok


def test_what_is_outside_a_region_changes_nothing_in_it():
    corners, inner = [(0, 0), (4, 0), (0, 4)], [(1, 2), (2, 1)]
    alone = as_places(Spanner(inner, region=corners), inner)
    for outer in [(-1, -1), (3, 3), (2, -1), (-1, 3)]:
        assert as_places(Spanner([*inner, outer], region=corners), [*inner, outer]) == alone


def test_a_site_beside_a_wall_that_is_not_its_own_keeps_to_degree_7():
    points = [
        (0, 0),
        (7, -9),
        (-1, 5),
        (-5, -1),
        (2, -5),
        (-1, 4),
        (5, -5),
        (0, -5),
        (-4, -5),
        (3, -6),
    ]
    assert Spanner(points, walls=[(1, 2)]).degrees[0] <= 7
    assert wrong_in_scene(Scene(points, [(1, 2)]), Random(0)) is None


def test_no_walls_give_the_graphs_of_the_points():
    points = family("rings", 40)
    for kind in (Delaunay, Spanner):
        assert kind(points, walls=[]).edges.tolist() == kind(points).edges.tolist()


def test_explain_agrees_with_the_reference():
    seen = Counter()
    crowded = [Scene(case("degree_9_as_printed"), [(0, row)]) for row in range(1, 14)]
    for scene in [*crowded, *scenes("cone-rays", 5), *scenes("collinear", 4)]:
        (rows, found), spanner = scene.by_reference(), Spanner(scene.points, **scene.keywords())
        _, delaunay, greedy, wedge, _, edges = found.graphs
        parts = {"wall": found.walls, "greedy": greedy, "wedge": edges, "trimmed": wedge}
        for e in combinations(sorted(set(rows)), 2):
            why = spanner.explain(*map(rows.index, e))
            usual = "blocked" if e in delaunay else "not delaunay"
            assert why.status == next((name for name in parts if e in parts[name]), usual)
            assert bool(why.blocked_by) == (why.status in ("wedge", "trimmed", "blocked"))
            assert bool(why.added_by) == (why.status in ("wedge", "trimmed"))
            assert all(
                edge(rows[p], rows[q]) in greedy for p, _, q in why.blocked_by + why.added_by
            )
            seen[why.status] += 1
    assert len(seen) == 6
