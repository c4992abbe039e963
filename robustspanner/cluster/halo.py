"""Finds each tile's halo: the foreign sites that make the stars of its own sites exact.

A tile triangulates its own sites with the foreign ones that it knows. For each edge from an own
site to a foreign one, it sends the foreign site's owner that *claim*, and the corners of the
edge's triangles. An owner whose triangulation lacks a claimed edge answers with its site's
star, which disproves the claim. This repeats until no tile has anything to send.

At that point every edge between tiles has the same two triangles in both, so the stars fit
together into a surface that is Delaunay at every edge and convex at its boundary. All tiles
know a common site, so it is connected. By Delaunay's lemma it is the triangulation of all the
sites. Only exact predicates took part, so it does not matter what halo a tile starts from.
"""

from typing import NamedTuple

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.cluster.batch import (
    Batch,
    Outbox,
    Triangulated,
    addressed,
    delivered,
    joined,
    triangulated,
)
from robustspanner.runtime import Counts, Flags, Indices, Keys, pack, unpack
from robustspanner.triangulation import GHOST, Mesh, delaunay_edges, quadrilaterals

_NO_KEYS = np.empty(0, np.uint64)


class Letter(NamedTuple):
    sites: Batch
    claims: Keys = _NO_KEYS  # as (the receiver's row, the sender's)


class Knowledge(NamedTuple):
    """What a tile knew at its last triangulation, and what it then had to say."""

    halo: Batch
    answered: Keys  # the claims that this upholds, or that its letters disprove
    outbox: dict[int, Letter]


def introduction(halos: dict[int, Batch]) -> Knowledge:
    """A sender that is no tile, and gives tiles the halos to start from."""
    return Knowledge(None, _NO_KEYS, {tile: Letter(sites) for tile, sites in halos.items()})


def negotiate(
    tile: int, senders: list[Knowledge], own: Batch, known: Knowledge | None
) -> tuple[Triangulated, Knowledge]:
    """One round at one tile."""
    sites, claims = _read(tile, senders)
    halo = joined(*sites, *([known.halo] if known else [])).drop_duplicates("row")
    halo = halo[halo["tile"] != tile]
    batch, points, mesh = local = triangulated(joined(own, halo))
    row, owner = batch["row"].to_numpy(), batch["tile"].to_numpy()
    crossing = _crossing(points, mesh, owner == tile)
    here, there = crossing[:, 0], crossing[:, 1]
    edges = pack(row[here], row[there])
    refuted = claims[~np.isin(claims, edges)]
    # A new triangulation may change the triangles of an old edge, so all are sent again.
    corners: Outbox = addressed(owner[there], crossing)
    new_claims = addressed(owner[there], pack(row[there], row[here]))
    stars = _stars(points, mesh, row, owner, refuted)
    outbox = {}
    for other in sorted(corners.keys() | stars.keys()):
        told = np.unique(np.concatenate(delivered(other, [corners, stars]), axis=None))
        told = told[told != GHOST]
        news = batch.take(told[owner[told] != other])
        outbox[other] = Letter(news, new_claims.get(other, _NO_KEYS))
    return local, Knowledge(halo, np.append(edges, refuted), outbox)


def with_news(known: dict[int, Knowledge], senders: dict[int, list[Knowledge]]) -> list[int]:
    """Those of these tiles that are told of a new site or claim, and so need another round."""

    def has_news(tile: int) -> bool:
        sites, claims = _read(tile, senders[tile])
        rows = np.concatenate([batch["row"].to_numpy() for batch in sites])
        halo, answered, _ = known[tile]
        return not (np.isin(rows, halo["row"].to_numpy()).all() and np.isin(claims, answered).all())

    return list(filter(has_news, known))


def _read(tile: int, senders: list[Knowledge]) -> tuple[list[Batch], Keys]:
    sites, claims = zip(*delivered(tile, [sender.outbox for sender in senders]), strict=True)
    return list(sites), np.concatenate(claims)


def _crossing(points: Coordinates, mesh: Mesh, own: Flags) -> Indices:
    """For each edge from an own site to a foreign one: its ends, and any corners across it."""
    if not len(mesh.corner):
        path = delaunay_edges(points, mesh)
        path = np.concatenate([path, path[:, ::-1]])
        return path[own[path[:, 0]] & ~own[path[:, 1]]]
    back = np.flatnonzero(~np.append(own, True).take(mesh.corner, mode="clip"))
    back = back[np.append(own, False).take(mesh.corner[mesh.twin[back]], mode="clip")]
    return quadrilaterals(mesh, mesh.twin[back])


def _stars(points: Coordinates, mesh: Mesh, row: Counts, owner: Counts, refuted: Keys) -> Outbox:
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
