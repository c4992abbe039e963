"""Finds each tile's halo: the foreign sites that make the stars of its own sites exact.

A tile triangulates its own sites with the foreign ones that it knows. For each edge from an own
site to a foreign one, it sends the foreign site's owner that *claim*, and the corners of the
edge's triangles. An owner whose triangulation lacks a claimed edge answers with its site's
star, which disproves the claim. This repeats until no tile has anything to send.

At that point every edge between tiles has the same two triangles in both, so the stars fit
together into a surface that is Delaunay at every edge and convex at its boundary. All tiles
know a common site, so it is connected. By Delaunay's lemma it is the triangulation of all the
sites. Only exact predicates took part; `rim` is a guess, which saves time and decides nothing.
"""

from typing import Any, NamedTuple

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.cluster.batch import (
    Batch,
    Outbox,
    addressed,
    coordinates,
    joined,
    triangulated,
)
from robustspanner.points import DuplicateError, Duplicates, find_sites
from robustspanner.runtime import Keys, pack, unpack
from robustspanner.triangulation import (
    GHOST,
    Mesh,
    delaunay_edges,
    quadrilaterals,
    real_triangles,
    triangulate,
)

_NO_KEYS = np.empty(0, np.uint64)


class Knowledge(NamedTuple):
    """What a tile remembers between rounds. Edges are keyed by (own row, foreign row)."""

    halo: Batch
    edges: Keys = _NO_KEYS  # in its last triangulation
    claims: Keys = _NO_KEYS  # that other tiles have made


def open_tile(batch: Batch, tile: int, duplicates: Duplicates) -> tuple[Batch, Batch, Batch]:
    """A tile's distinct sites; its rim; and a few outermost sites to tell every tile about."""
    batch = batch.sort_values("row", ignore_index=True).assign(tile=np.int32(tile))
    try:
        sites = find_sites(coordinates(batch), duplicates)
    except DuplicateError as error:
        raise DuplicateError(*batch["row"][list(error.args)].tolist()) from None
    own = batch.take(sites.row).reset_index(drop=True)
    if not len(own):
        return own, own, own
    with np.errstate(all="ignore"):
        x, y = sites.points.vectors(0).T
        outermost = [pick(v) for v in (x + y, x - y) for pick in (np.argmin, np.argmax)]
        rim = _rim(x, y, triangulate(sites.points))
    rim[outermost] = True
    return own, own[rim], own.take(np.unique(outermost))


def _rim(x: Any, y: Any, mesh: Mesh) -> Any:
    """The sites with a triangle whose circle seems to leave the tile's bounding box."""
    corners, real = mesh.corner.reshape(-1, 4)[:, :3], real_triangles(mesh)
    a, b, c = corners[real].T
    u, v = (x[end] - x[a] + 1j * (y[end] - y[a]) for end in (b, c))
    to_centre = u * v * (u - v).conj() / (u.conj() * v - u * v.conj())
    cx, cy, radius = x[a] + to_centre.real, y[a] + to_centre.imag, 1.001 * abs(to_centre)
    room = np.minimum(
        np.minimum(cx - x.min(), x.max() - cx), np.minimum(cy - y.min(), y.max() - cy)
    )
    exposed = ~real
    exposed[real] = ~(radius < room)
    rim = np.full(len(x) + 1, not len(corners))
    rim[np.minimum(corners[exposed], len(x))] = True
    return rim[:-1]


def first_knowledge(tile: int, outermost: Batch) -> Knowledge:
    return Knowledge(outermost[outermost["tile"] != tile])


def negotiate(
    tile: int, inbox: list[Outbox], own: Batch, known: Knowledge
) -> tuple[Knowledge, Outbox]:
    """One round at one tile. An empty inbox starts afresh."""
    letters = [outbox[tile] for outbox in inbox]
    halo = joined(known.halo, *(sites for sites, _ in letters)).drop_duplicates("row")
    halo = halo[halo["tile"] != tile]
    claims = np.unique(np.concatenate([known.claims, *(claimed for _, claimed in letters)]))
    if inbox and len(halo) == len(known.halo) and np.isin(claims, known.edges).all():
        return Knowledge(halo, known.edges, claims), {}
    batch, points, mesh = triangulated(joined(own, halo))
    row, owner = batch["row"].to_numpy(), batch["tile"].to_numpy()
    crossing = _crossing(points, mesh, owner == tile)
    here, there = crossing[:, 0], crossing[:, 1]
    edges = pack(row[here], row[there])
    upheld = np.isin(claims, edges)
    # A new triangulation may change the triangles of an old edge, so all are sent again.
    corners = addressed(owner[there], crossing)
    new_claims = addressed(owner[there], pack(row[there], row[here]))
    stars = _stars(points, mesh, row, owner, claims[~upheld])
    outbox = {}
    for other in sorted(corners.keys() | stars.keys()):
        told = np.unique(
            np.concatenate([np.ravel(s[other]) for s in (corners, stars) if other in s])
        )
        told = told[told != GHOST]
        outbox[other] = batch.take(told[owner[told] != other]), new_claims.get(other, _NO_KEYS)
    return Knowledge(halo, edges, claims[upheld]), outbox


def _crossing(points: Coordinates, mesh: Mesh, own: Any) -> Any:
    """For each edge from an own site to a foreign one: its ends, and any corners across it."""
    if not len(mesh.corner):
        path = delaunay_edges(points, mesh)
        path = np.concatenate([path, path[:, ::-1]])
        return path[own[path[:, 0]] & ~own[path[:, 1]]]
    back = np.flatnonzero(~np.append(own, True).take(mesh.corner, mode="clip"))
    back = back[np.append(own, False).take(mesh.corner[mesh.twin[back]], mode="clip")]
    return quadrilaterals(mesh, mesh.twin[back])


def _stars(points: Coordinates, mesh: Mesh, row: Any, owner: Any, refuted: Keys) -> Outbox:
    """For each tile with a wrong claim, the neighbours of the sites that it claimed."""
    if not len(refuted):
        return {}
    by_row = row.argsort()
    claimed, claimant = (by_row[np.searchsorted(row, r, sorter=by_row)] for r in unpack(refuted))
    edges = delaunay_edges(points, mesh)
    edges = edges[np.isin(edges, claimed).any(axis=1)]
    return {
        other: edges[np.isin(edges, sites).any(axis=1)]
        for other, sites in addressed(owner[claimant], claimed).items()
    }
