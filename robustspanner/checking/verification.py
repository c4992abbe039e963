"""Checks each guarantee for anyone's edges."""

from collections.abc import Iterable
from typing import SupportsInt

import numpy as np

from robustspanner.checking.certificate import CertificateError, certify
from robustspanner.checking.crossings import find_crossing
from robustspanner.checking.detours import SEARCH_LIMIT, Detours
from robustspanner.checking.given_edges import site_edges
from robustspanner.checking.obstacles import Obstacles
from robustspanner.checking.placement import CHORD, IN_MESH, THROUGH_SITE, Placement, place_edges
from robustspanner.checking.proximity import find_intruder, tree_faults
from robustspanner.checking.report import Check, GraphReport, Report, Witnessed
from robustspanner.checking.spanning import REACH, find_overstretched
from robustspanner.construction import MAX_DEGREE
from robustspanner.errors import InputError
from robustspanner.other_graphs import components, graph_kind
from robustspanner.points import Cells, PointsLike, Sites, find_sites
from robustspanner.runtime import Indices, sorted_keys, undirected_keys, unpack
from robustspanner.triangulation import GHOST, delaunay_edges, edges_of_triangles, triangulate
from robustspanner.walls import Layout, LineworkLike, Policy, construct_among_walls, lay_out


def verify(
    points: PointsLike,
    edges: Cells,
    *,
    graph: str = "degree7",
    walls: LineworkLike | None = None,
    region: LineworkLike | None = None,
    crossings: Policy = "error",
) -> Report:
    """Check that `edges`, pairs of rows of `points`, have the spanner's guarantees.

    Any valid way of breaking ties passes. Nothing is taken on trust: the triangulation is
    proved with the unperturbed predicates, lengths are rounded against the claim, and our own
    spanner is built only for `canonical`, which has no part in `ok`.

    `graph` is any name that `plane_graph` takes, for that graph's own guarantees instead.
    `docs/theory/other-graphs.md` lists them, and what each check rests on.

    `walls`, `region` and `crossings` are as for `Spanner`, and add the same rows. The check `walls`
    then names one that is missing or crossed. A site with c walls may have 7 + c other edges, and
    no detour may cross a wall, even at a site. `graph` must be "degree7" or "delaunay".

    >>> square = [(0, 0), (1, 0), (1, 1), (0, 1)]
    >>> verify(square, [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]).ok
    True
    >>> print(verify(square, [(0, 1), (0, 2), (1, 3)]).planar)
    edges (0, 2) and (1, 3) cross
    >>> print(verify(square, [(0, 1), (1, 2), (2, 3), (0, 2)], graph="gabriel").empty)
    site 3 is in the closed disk of edge (0, 2)
    >>> print(verify(square, [(0, 1), (1, 2), (2, 3), (1, 3)], walls=[(0, 2)]).walls)
    edge (1, 3) crosses wall (0, 2)
    """
    kind = graph_kind(graph)
    if graph not in ("degree7", "delaunay") and not (walls is None and region is None):
        raise InputError(
            f"the graph {graph} takes no walls or region: only degree7 and delaunay do"
        )
    if layout := lay_out(points, "merge", walls, region, crossings):
        return _among_walls(layout, edges, graph)
    sites = find_sites(points)
    pairs, well_formed = site_edges(sites, edges)
    degree = [] if kind.degree is None else [_degree(sites, pairs, kind.degree)]
    connected = _connected(sites, pairs)
    if not kind.in_mesh:
        spans = _stretch(sites, pairs, int(kind.stretch or 0))
        canonical = _canonical(sites, pairs, kind.build(sites.points))
        return GraphReport(well_formed, *degree, _planar(sites, pairs), connected, spans, canonical)
    mesh = triangulate(sites.points)
    ours = kind.build(sites.points, mesh)
    canonical = _canonical(sites, pairs, ours)
    findings, placement = certify(sites.points, mesh), place_edges(sites.points, mesh, pairs)
    if graph == "degree7":
        planar, delaunay = (check(sites, pairs, placement) for check in (_planar, _delaunay))
        detour = _detour(sites, Detours(sites.points, mesh, pairs, placement.present, findings))
        return Report(well_formed, degree[0], planar, delaunay, connected, detour, canonical)
    if graph == "delaunay":
        own = _delaunay(sites, pairs, placement), _triangulates(pairs, ours)
    elif graph == "mst":
        own = _tree(sites, pairs, ours)
    else:
        own = _proximity(sites, pairs, ours, lune=graph == "relative")
    return GraphReport(well_formed, _planar(sites, pairs, placement), connected, *own, canonical)


def _among_walls(layout: Layout, edges: Cells, graph: str) -> Report:
    sites, mesh, obstacles = layout.sites, layout.mesh, Obstacles(layout)
    pairs, well_formed = site_edges(sites, edges)
    placement = place_edges(sites.points, mesh, pairs)
    whole = delaunay_edges(sites.points, mesh, layout.kept)
    is_stray = (placement.kind != IN_MESH) & (len(mesh.corner) > 0)
    strays = pairs[is_stray]
    walks, outside = obstacles.follow(strays), np.full(len(pairs), layout.kept is not None)
    if layout.kept is not None and len(mesh.corner):
        outside = ~edges_of_triangles(mesh, layout.kept)[placement.edge]
        outside[is_stray] = walks.is_clear & ~layout.kept[walks.spoke >> 2]
    walls = obstacles.check(pairs, strays, walks, pairs[outside])
    planar = _planar(sites, pairs, placement)
    placement.kind[np.flatnonzero(is_stray)[walks.wall != GHOST]] = CHORD  # walls has named it
    delaunay = _delaunay(sites, pairs, placement)
    connected = _connected(sites, pairs) if layout.kept is None else _joined(sites, pairs, whole)
    if graph == "delaunay":
        rest = _triangulates(pairs, whole), _canonical(sites, pairs, whole)
        return GraphReport(well_formed, walls, planar, connected, delaunay, *rest)
    bays = construct_among_walls(layout, trim=True)
    if len(mesh.corner):
        detours = obstacles.detours(bays, placement.present, strays[walks.is_clear])
        detour = _detour(sites, detours, bays.site)
    else:  # on a line there is no way across a wall, and nothing is in a region
        given = pairs if layout.kept is None else delaunay_edges(sites.points, mesh)
        detour = _detour(sites, Detours(sites.points, mesh, given, given[:0], obstacles.findings))
    degree = _degree_among_walls(sites, pairs, obstacles.walls)
    canonical = _canonical(sites, pairs, bays.edges())
    return GraphReport(well_formed, walls, degree, planar, delaunay, connected, detour, canonical)


def _rows(sites: Sites, **named: int | np.integer | list[int]) -> dict[str, Witnessed]:
    return {key: sites.row[value].tolist() for key, value in named.items()}


def _edge(sites: Sites, pair: Iterable[SupportsInt]) -> list[int]:
    """The two sites, in the order of their rows."""
    return sorted(map(int, pair), key=lambda site: int(sites.row[site]))


def _degree(sites: Sites, pairs: Indices, bound: int) -> Check:
    degrees = np.bincount(pairs.ravel(), minlength=1)
    highest = int(degrees.max())
    if highest <= bound:
        return Check("degree", True, f"the maximum is {highest}")
    rows = _rows(sites, vertex=degrees.argmax())
    return Check("degree", False, "vertex {vertex} has degree {degree}", rows, {"degree": highest})


def _degree_among_walls(sites: Sites, pairs: Indices, walls: Indices) -> Check:
    others = pairs[~np.isin(undirected_keys(pairs), undirected_keys(walls))]
    edges, count = (np.bincount(each.ravel(), minlength=len(sites) + 1) for each in (others, walls))
    worst = (edges - count).argmax()
    if edges[worst] <= MAX_DEGREE + count[worst]:
        return Check(
            "degree", True, f"no site with c walls has more than {MAX_DEGREE} + c other edges"
        )
    figures = {"walls": int(count[worst]), "degree": int(edges[worst])}
    message = "vertex {vertex} has {degree} edges besides its {walls} walls"
    return Check("degree", False, message, _rows(sites, vertex=worst), figures)


def _planar(sites: Sites, pairs: Indices, placement: Placement | None = None) -> Check:
    in_mesh = placement is not None and (placement.kind == IN_MESH).all()
    found = None if in_mesh else find_crossing(sites.points, pairs)
    if found is None:
        return Check("planar", True, "edges meet only at their ends")
    edge, culprit = found
    if len(culprit) == 1:
        rows = _rows(sites, edge=_edge(sites, edge), site=culprit[0])
        return Check("planar", False, "edge {edge} passes through site {site}", rows)
    rows = _rows(sites, edge=_edge(sites, edge), other=_edge(sites, culprit))
    return Check("planar", False, "edges {edge} and {other} cross", rows)


def _delaunay(sites: Sites, pairs: Indices, placement: Placement) -> Check:
    wrong = np.flatnonzero((placement.kind != IN_MESH) & (placement.kind != CHORD))
    if not len(wrong):
        return Check("delaunay", True, "every edge has an empty open disk")
    k = wrong[0]
    rows = _rows(sites, edge=_edge(sites, pairs[k]), site=placement.right[k])
    if placement.kind[k] == THROUGH_SITE:
        return Check("delaunay", False, "site {site} lies on edge {edge}", rows)
    message = (
        "edge {edge} has no empty disk: site {site} is inside the circle through it "
        "and site {opposite}, on its other side"
    )
    return Check("delaunay", False, message, rows | _rows(sites, opposite=placement.left[k]))


def _connected(sites: Sites, pairs: Indices) -> Check:
    component = components(len(sites), pairs)
    if component.any():
        rows = _rows(sites, pair=_edge(sites, (0, (component != 0).argmax())))
        message = "there are {components} components: no path joins {pair}"
        return Check("connected", False, message, rows, {"components": len(np.unique(component))})
    return Check("connected", True, f"all {len(sites):,} sites")


def _joined(sites: Sites, pairs: Indices, whole: Indices) -> Check:
    """A region may be in parts, and leave sites out. `whole` is its triangulation."""
    component = components(len(sites), pairs)
    apart = whole[component[whole[:, 0]] != component[whole[:, 1]]]
    if len(apart):
        rows = _rows(sites, pair=_edge(sites, apart[0]))
        return Check("connected", False, "no path joins {pair}, in one part of the region", rows)
    return Check("connected", True, "the sites in each part of the region")


def _detour(sites: Sites, detours: Detours, site_of_bay: Indices | None = None) -> Check:
    found = detours.violation()
    if found is None:
        return Check("detour", True, "every Delaunay edge has a path within the bound")
    edge, route = found
    path, subject = route.sites if route else [], "over edges no longer than itself, "
    if site_of_bay is not None:
        edge, path = site_of_bay[edge].tolist(), site_of_bay[path].tolist()
        subject += "and across no wall, "
    rows, subject = _rows(sites, edge=_edge(sites, edge)), subject + "Delaunay edge {edge} has "
    if route is None:
        return Check(
            "detour", False, f"{subject}no path within {SEARCH_LIMIT} times its length", rows
        )
    rows |= _rows(sites, path=path)
    return Check("detour", False, subject + "detour {detour:.6g}", rows, {"detour": route.ratio})


def _stretch(sites: Sites, pairs: Indices, bound: int) -> Check:
    found = find_overstretched(sites.points, pairs, bound)
    if found is None:
        return Check("stretch", True, f"every pair has a path within {bound} times its distance")
    pair, route = found
    rows = _rows(sites, pair=_edge(sites, pair))
    if route is None:
        message = f"pair {{pair}} has no path within {REACH * bound} times its distance"
        return Check("stretch", False, message, rows)
    message = f"pair {{pair}} has stretch {{stretch:.6g}}, which is above {bound}"
    rows |= _rows(sites, path=route.sites)
    return Check("stretch", False, message, rows, {"stretch": route.ratio})


def _triangulates(pairs: Indices, ours: Indices) -> Check:
    """Plane edges are a triangulation if there are as many as in another."""
    if len(pairs) >= len(ours):
        return Check("complete", True, "no edge can be added")
    figures = {"missing": len(ours) - len(pairs)}
    return Check("complete", False, "a triangulation has {missing} more edges", {}, figures)


def _tree(sites: Sites, pairs: Indices, ours: Indices) -> tuple[Check, Check]:
    closing, lacking = tree_faults(sites.points, pairs, ours)
    acyclic = Check("acyclic", True, "there is no cycle")
    minimal = Check("minimal", True, "no spanning tree is shorter")
    if len(closing):
        rows = _rows(sites, edge=_edge(sites, closing[0]))
        acyclic = Check("acyclic", False, "edge {edge} closes a cycle", rows)
    if len(lacking):
        message = "pair {pair} has no path over edges no longer than its distance"
        minimal = Check("minimal", False, message, _rows(sites, pair=_edge(sites, lacking[0])))
    return acyclic, minimal


def _proximity(sites: Sites, pairs: Indices, ours: Indices, lune: bool) -> tuple[Check, Check]:
    """The definition leaves no choice. So compare with ours, and hold a witness to every site."""
    region = "lune" if lune else "closed disk"
    extra, missing = _differences(pairs, ours)
    empty = Check("empty", True, f"every edge has an empty {region}")
    complete = Check("complete", True, f"every pair with an empty {region} is an edge")
    if len(extra):
        if (site := find_intruder(sites.points, extra[0], lune)) is None:
            raise CertificateError("our own graph lacks an edge; please report these points")
        rows = _rows(sites, edge=_edge(sites, extra[0]), site=site)
        empty = Check("empty", False, f"site {{site}} is in the {region} of edge {{edge}}", rows)
    if len(missing):
        if find_intruder(sites.points, missing[0], lune) is not None:
            raise CertificateError("our own graph has a wrong edge; please report these points")
        message = f"pair {{pair}} has an empty {region}, but is no edge"
        complete = Check("complete", False, message, _rows(sites, pair=_edge(sites, missing[0])))
    return empty, complete


def _canonical(sites: Sites, pairs: Indices, ours: Indices) -> Check:
    extra, missing = _differences(pairs, ours)
    if not len(extra) + len(missing):
        return Check("canonical", True, "the edges equal robustspanner's")
    example = (extra if len(extra) else missing)[0]
    message = "{extra} more and {missing} fewer than robustspanner's edges, such as {edge}"
    figures = {"extra": len(extra), "missing": len(missing)}
    return Check("canonical", False, message, _rows(sites, edge=_edge(sites, example)), figures)


def _differences(pairs: Indices, ours: Indices) -> tuple[Indices, Indices]:
    """The edges that only they have, and those that only we have."""
    given, own = undirected_keys(pairs), sorted_keys(undirected_keys(ours))
    if np.array_equal(given, own):
        return pairs[:0], pairs[:0]
    extra, missing = (
        np.column_stack(unpack(np.setdiff1d(a, b, assume_unique=True)))
        for a, b in [(given, own), (own, given)]
    )
    return extra, missing
