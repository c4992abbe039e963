"""The checks among walls: by hand, and on wrong answers against the definitions by brute force."""

import pickle
from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise
from random import Random

import gmpy2
import pytest

from examples.reference import as_rows, cross, dot, in_circle, sides_of, square
from examples.walled_reference import crosses
from fuzz.walled import Scene, distance, draw_scene, steps_between_bays, whole_of
from robustspanner import (
    InputError,
    Spanner,
    stretch,
    stretch_bound,
    verify,
    verify_triangulation,
)
from robustspanner.checking.certificate import CertificateError
from robustspanner.checking.obstacles import Obstacles
from robustspanner.checking.placement import place_edges
from robustspanner.paths import shortest_path
from robustspanner.walls import construct_among_walls, lay_out
from tests.inputs import family

KITE = [(0, 0), (4, -1), (8, 0), (4, 1)]
SHORT, LONG = [(0, 1, 3), (1, 2, 3)], [(0, 1, 2), (0, 2, 3)]
RIM = [(0, 1), (1, 2), (2, 3), (3, 0)]
DART = [(0, 0), (4, 1), (8, 0), (4, 5)]


def failures(report):
    return {check.name: str(check) for check in report.failures}


def test_a_wall_excuses_a_circle_and_must_be_an_edge(either_way):
    report = verify_triangulation(KITE, LONG, walls=[(0, 2)])
    assert report.ok and report.canonical and pickle.loads(pickle.dumps(report)) == report
    report = verify_triangulation(KITE, SHORT, walls=[(0, 2)])
    assert report.walls.witness == {"edge": [1, 3], "other": [0, 2]}
    assert list(failures(verify_triangulation(KITE, LONG, walls=[(0, 1)]))) == ["delaunay"]
    report = verify(KITE, RIM, walls=[(2, 0)])
    assert failures(report)["walls"] == "wall (0, 2) is no edge (1 left out in all)"


@pytest.mark.parametrize(
    ("triangles", "message"),
    [
        ([*SHORT, (0, 1, 2)], "triangle (0, 1, 2) is not within the region"),
        ([(0, 2, 3)], "triangle (0, 2, 3) is not within the region"),
        ([], "no triangle lies along side"),
        (SHORT[:1], "side"),
    ],
)
def test_triangles_must_fill_just_the_region(triangles, message):
    assert verify_triangulation([], SHORT, region=DART).ok
    assert message in failures(verify_triangulation([], triangles, region=DART))["tiling"]


def test_a_wall_is_named_even_if_the_edge_first_meets_a_site(either_way):
    check = verify([*KITE, (1, 0)], [(0, 2)], walls=[(1, 3)]).walls
    assert str(check) == "edge (0, 2) crosses wall (1, 3)"


def test_edges_must_stay_in_the_region_and_join_each_part():
    report = verify([], [*RIM, (1, 3), (0, 2)], region=DART)
    assert failures(report) == {"walls": "edge (0, 2) is outside the region"}
    edges = Spanner([(4, 3), (20, 20)], region=DART).edges
    assert verify([(4, 3), (20, 20)], edges, region=DART).ok
    report = verify([(4, 3), (20, 20)], edges[edges[:, 0] > 0], region=DART)
    assert 0 in report.connected.witness["pair"]
    line = [(0, 0), (1, 0), (2, 0)]
    assert list(failures(verify(line, [(0, 1)], region=line))) == ["walls"]


@pytest.mark.parametrize("count", [0, 1, 2, 3])
def test_each_wall_allows_one_more_edge(count):
    rim = [(5, 0), (4, 3), (3, 4), (0, 5), (-3, 4), (-4, 3), (-5, 0)]
    wheel = [(0, 0), *rim, *((-x, -y) for x, y in rim[1:-1]), (5, -1), (-5, -1)]
    spokes = [(0, k) for k in range(1, len(wheel))]
    assert verify(wheel, spokes[: 7 + 2 * count], walls=spokes[:count]).degree
    check = verify(wheel, spokes[: 8 + 2 * count], walls=spokes[:count]).degree
    assert check.witness == {"vertex": 0, "walls": count, "degree": 8 + count}


def test_a_detour_rounds_a_wall_and_does_not_cross_it_at_a_site():
    points = [(0, -1), (0, 1), (0, 0), (-3, 0), (1, 0), (5, 4)]
    layout = lay_out(points, "merge", [(0, 1)], None, "error")
    edges = layout.sites.of_row[Spanner(points, walls=[(0, 1)]).edges]
    present = place_edges(layout.sites.points, layout.mesh, edges).present
    bays = construct_among_walls(layout, trim=True)
    detours = Obstacles(layout).detours(bays, present, edges[:0])
    p, q = (bays.at(site)[0] for site in layout.sites.of_row[[3, 5]].tolist())
    route = shortest_path(bays.built.points, detours._graph.adjacent, p, q)
    assert route.ratio == pytest.approx((3 + 2 + 1 + 32**0.5) / 80**0.5)


def test_what_knows_no_walls_says_so():
    for function in (stretch, stretch_bound):
        with pytest.raises(InputError, match="takes no walls"):
            function(KITE, RIM, walls=[(0, 1)])
    with pytest.raises(InputError, match="gabriel takes no walls"):
        verify(KITE, RIM, graph="gabriel", walls=[(0, 1)])


def test_our_own_triangulation_is_not_taken_on_trust():
    walled, plain = (lay_out(KITE, "merge", walls, None, "error") for walls in ([(0, 2)], []))
    for wrong in (
        replace(plain, segments=walled.segments),
        replace(walled, segments=plain.segments),
        replace(walled, segments=plain.segments, is_wall=plain.is_wall),
    ):
        with pytest.raises(CertificateError):
            Obstacles(wrong)


def scenes(count):
    names = ["grid", "lattice-circle", "rings", "uniform", "right-angles"]
    for seed in range(count):
        yield draw_scene(family(names[seed % 5], 6 + seed % 9, seed), seed), Random(seed)


def mirrored(scene):
    """It has the same valid answers, and other ties."""

    def flip(points):
        return [(-x, y) for x, y in points]

    region = scene.region and [list(map(flip, rings)) for rings in scene.region]
    return Scene(flip(scene.points), scene.walls, region)


def holds_a_site_that_it_sees(triangle, sites, walls):
    a, b, c = triangle if cross(*triangle) > 0 else triangle[::-1]
    centre = tuple((a[k] + b[k] + c[k]) / 3 for k in (0, 1))
    return any(
        in_circle(a, b, c, d) and not any(crosses(centre, d, *wall) for wall in walls)
        for d in sites
        if sum(square(d, p) * cross(d, q, r) for p, q, r in [(a, b, c), (b, c, a), (c, a, b)])
    )


def test_any_way_of_breaking_ties_passes():
    others = 0
    for scene, _ in scenes(40):
        (rows, _), (images, found) = scene.by_reference(), mirrored(scene).by_reference()
        row = {p: rows.index((-p[0], p[1])) for p in images}
        triangles = [[row[p] for p in t] for t in found.graphs.triangles]
        report = verify_triangulation(scene.points, triangles, **scene.keywords())
        assert report.ok
        others += not report.canonical
        for graph, edges in (("degree7", found.graphs.edges), ("delaunay", found.graphs.delaunay)):
            edges = [(row[p], row[q]) for p, q in edges]
            assert verify(scene.points, edges, graph=graph, **scene.keywords()).ok
    assert others > 5


def test_flipped_triangles_are_judged_by_the_definition():
    verdicts = Counter()
    for scene, random in scenes(40):
        rows, found = scene.by_reference()
        triangles = set(found.graphs.triangles)
        for _ in range(4):
            pairs = [(s, t) for s, t in combinations(sorted(triangles), 2) if len({*s, *t}) == 4]
            convex = [(s, t) for s, t in pairs if crosses(*{*s} & {*t}, *{*s} ^ {*t})]
            if not convex:
                break
            s, t = random.choice(convex)
            triangles ^= {s, t, *((p, *sorted({*s} ^ {*t})) for p in {*s} & {*t})}
            given = [list(map(rows.index, t)) for t in triangles]
            report = verify_triangulation(scene.points, given, **scene.keywords())
            assert report.tiling and report.complete
            assert report.walls.ok == (found.walls <= sides_of(triangles))
            if report.walls:
                wrong = [t for t in triangles if holds_a_site_that_it_sees(t, rows, found.walls)]
                assert report.delaunay.ok == (not wrong)
            verdicts[next(iter(failures(report)), "ok")] += 1
    assert min(verdicts[name] for name in ("ok", "walls", "delaunay")) > 10


def test_any_one_triangle_is_judged_by_the_definition():
    verdicts = Counter()
    for scene, random in scenes(30):
        rows, found = scene.by_reference()
        walls = whole_of(scene, rows, found).walls
        for corners in (random.sample(range(len(rows)), 3) for _ in range(8)):
            t = [rows[row] for row in corners]
            blocked = any(
                any(crosses(p, q, *wall) for wall in walls)
                or any(cross(p, q, r) == 0 > dot(r, p, q) for r in rows)
                for p, q in pairwise(t + t[:1])
            )
            if cross(*t) and not blocked:
                check = verify_triangulation(scene.points, [corners], **scene.keywords()).delaunay
                assert check.ok != holds_a_site_that_it_sees(t, rows, walls)
                verdicts[check.ok] += 1
    assert min(verdicts[True], verdicts[False]) > 10


def test_thinned_edges_are_judged_by_their_detours():
    verdicts = Counter()
    for seed in range(40):
        scene, random = draw_scene(family("uniform", 12, seed), seed), Random(seed)
        rows, found = scene.by_reference()
        edges = found.walls | {e for e in sorted(found.graphs.delaunay) if random.random() < 0.85}
        whole, expected = whole_of(scene, rows, found), True
        for e in found.graphs.delaunay - edges:
            steps = steps_between_bays(found, {f for f in edges if square(*f) <= square(*e)}, whole)
            start, goal = steps_between_bays(found, {e}, whole)
            length = distance(steps, [start], goal.__eq__)
            expected &= length is not None and length <= 5.8284 * gmpy2.sqrt(square(*e))
        assert verify(scene.points, as_rows(rows, edges), **scene.keywords()).detour.ok == expected
        verdicts[expected] += 1
    assert min(verdicts[True], verdicts[False]) > 3
