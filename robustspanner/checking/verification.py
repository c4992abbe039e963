"""Checks each guarantee for anyone's edges."""

from typing import Any

import numpy as np

from robustspanner.checking.crossings import find_crossing
from robustspanner.checking.detours import SEARCH_LIMIT, Detours
from robustspanner.checking.given import EdgesLike, site_edges
from robustspanner.checking.placement import CHORD, IN_MESH, THROUGH_SITE, Placement
from robustspanner.checking.report import Check, Report
from robustspanner.construction import MAX_DEGREE, construct
from robustspanner.points import PointsLike, Sites, find_sites
from robustspanner.runtime import Indices, sorted_keys, undirected_keys, unpack
from robustspanner.triangulation import Mesh, triangulate


def verify(points: PointsLike, edges: EdgesLike) -> Report:
    """Check that `edges`, pairs of rows of `points`, have the spanner's guarantees.

    Any valid way of breaking ties passes. Nothing is taken on trust: the triangulation is
    proved with the unperturbed predicates, lengths are rounded against the claim, and our own
    spanner is built only for `canonical`, which has no part in `ok`.

    >>> square = [(0, 0), (1, 0), (1, 1), (0, 1)]
    >>> verify(square, [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]).ok
    True
    >>> print(verify(square, [(0, 1), (0, 2), (1, 3)]).planar)
    edges (0, 2) and (1, 3) cross
    """
    sites = find_sites(points)
    pairs, well_formed = site_edges(sites, edges)
    mesh = triangulate(sites.points)
    detours = Detours(sites.points, mesh, pairs)
    return Report(
        well_formed,
        _degree(sites, pairs),
        _planar(sites, pairs, detours.placement),
        _delaunay(sites, pairs, detours.placement),
        _connected(sites, pairs),
        _detour(sites, detours),
        _canonical(sites, mesh, pairs),
    )


def _rows(sites: Sites, **named: Any) -> dict[str, Any]:
    return {key: sites.row[value].tolist() for key, value in named.items()}


def _edge(sites: Sites, pair: Any) -> list[int]:
    """The two sites, in the order of their rows."""
    return sorted(map(int, pair), key=lambda site: int(sites.row[site]))


def _degree(sites: Sites, pairs: Indices) -> Check:
    degrees = np.bincount(pairs.ravel(), minlength=1)
    highest = int(degrees.max())
    if highest <= MAX_DEGREE:
        return Check("degree", True, f"the maximum is {highest}")
    rows = _rows(sites, vertex=degrees.argmax())
    return Check("degree", False, "vertex {vertex} has degree {degree}", rows, {"degree": highest})


def _planar(sites: Sites, pairs: Indices, placement: Placement) -> Check:
    found = None if (placement.kind == IN_MESH).all() else find_crossing(sites.points, pairs)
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
    from scipy.sparse import coo_array, csgraph

    if len(sites) > 1:
        places = tuple(pairs.T.astype(np.int32))
        matrix = coo_array((np.ones(len(pairs)), places), shape=(len(sites),) * 2)
        count, component = csgraph.connected_components(matrix, directed=False)
        if count > 1:
            rows = _rows(sites, pair=_edge(sites, (0, (component != component[0]).argmax())))
            message = "there are {components} components: no path joins {pair}"
            return Check("connected", False, message, rows, {"components": int(count)})
    return Check("connected", True, f"all {len(sites):,} sites")


def _detour(sites: Sites, detours: Detours) -> Check:
    found = detours.violation()
    if found is None:
        return Check("detour", True, "every Delaunay edge has a path within the bound")
    edge, route = found
    rows = _rows(sites, edge=_edge(sites, edge))
    subject = "over edges no longer than itself, Delaunay edge {edge} has "
    if route is None:
        return Check(
            "detour", False, f"{subject}no path within {SEARCH_LIMIT} times its length", rows
        )
    rows |= _rows(sites, path=route.sites)
    return Check("detour", False, subject + "detour {detour:.6g}", rows, {"detour": route.ratio})


def _canonical(sites: Sites, mesh: Mesh, pairs: Indices) -> Check:
    ours = sorted_keys(undirected_keys(construct(sites.points, mesh, trim=True).edges()))
    theirs = undirected_keys(pairs)
    if np.array_equal(ours, theirs):
        return Check("canonical", True, "the edges equal robustspanner's")
    extra, missing = (
        np.setdiff1d(a, b, assume_unique=True) for a, b in [(theirs, ours), (ours, theirs)]
    )
    example = np.ravel(unpack(np.append(extra[:1], missing[:1])[:1]))
    message = "{extra} more and {missing} fewer than robustspanner's edges, such as {edge}"
    figures = {"extra": len(extra), "missing": len(missing)}
    return Check("canonical", False, message, _rows(sites, edge=_edge(sites, example)), figures)
