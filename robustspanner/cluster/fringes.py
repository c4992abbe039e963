"""A guess at every halo, from the few sites that can have a neighbour in another tile.

Those are a tile's *fringe*. The fringes of many tiles are pooled into a *district*, and one
triangulation of it shows the edges between them. Districts negotiate with each other as tiles do.
The guess uses rounded arithmetic: it saves time, and `halo` lets it decide nothing.
"""

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.cluster.batch import Batch, addressed, coordinates, joined
from robustspanner.cluster.halo import Knowledge, introduction, negotiate
from robustspanner.points import DuplicateError, Duplicates, find_sites
from robustspanner.runtime import Doubles, Flags, Indices, pack, sweep, unpack
from robustspanner.triangulation import GHOST, delaunay_edges, triangulate


def open_tile(
    batch: Batch, tile: int, duplicates: Duplicates, alone: bool
) -> tuple[int, Batch, Batch]:
    """The size of a tile's fringe; its distinct sites; and the fringe, which has one at least."""
    batch = batch.sort_values("row", kind="stable", ignore_index=True).assign(tile=np.int32(tile))
    try:
        sites = find_sites(coordinates(batch), duplicates)
    except DuplicateError as error:
        raise DuplicateError(*batch["row"][list(error.args)].tolist()) from None
    own = batch.take(sites.row).reset_index(drop=True)
    fringe = np.zeros(len(own), np.bool_) if alone or not len(own) else _fringe(sites.points)
    fringe[:1] = True
    return int(fringe.sum()), own, own[fringe]


def pool(district: int, fringes: list[Batch]) -> tuple[Batch, Batch]:
    """A district as if it were one tile; and a few outermost sites to tell every district about."""
    own = joined(*fringes)
    own = own.assign(home=own["tile"], tile=np.int32(district))
    with np.errstate(all="ignore"):
        x, y = coordinates(own).vectors(0).T
        outermost = [pick(v) for v in (x + y, x - y) for pick in (np.argmin, np.argmax)]
    return own, own.take(np.unique(outermost))


def introduce(sites: list[Batch], receivers: list[int], most: int | None = None) -> Knowledge:
    """Tells all the receivers of the same sites, as the proof in `halo` requires."""
    return introduction(dict.fromkeys(receivers, joined(*sites).iloc[:most].copy()))


def guess_halos(
    district: int, senders: list[Knowledge], own: Batch, known: Knowledge | None
) -> tuple[list[int], Knowledge, Knowledge]:
    """A round of `negotiate`, and the introduction that it gives to the district's tiles."""
    (batch, points, mesh), known = negotiate(district, senders, own, known)
    home, here = batch["home"].to_numpy(), batch["tile"].to_numpy() == district
    edges = delaunay_edges(points, mesh)
    p, q = np.concatenate([edges, edges[:, ::-1]]).T
    crossing = here[p] & (home[p] != home[q])
    tiles, neighbours = unpack(np.unique(pack(home[p[crossing]], q[crossing])))
    sites = batch.assign(tile=home).drop(columns="home")
    halos = {tile: sites.take(halo) for tile, halo in addressed(tiles, neighbours).items()}
    return sorted(known.outbox), known, introduction(halos)


def _fringe(points: Coordinates) -> Flags:
    """The sites with a triangle whose circle seems to leave the bounding box."""
    count, corner = len(points), triangulate(points).corner
    fringe = np.full(count + 1, not len(corner))
    with np.errstate(all="ignore"):
        x, y = (column - column.min() for column in points.vectors(0).T)
        span = max(x.max(), y.max())
        x, y = x / span, y / span  # so that sixth powers stay in range
    box = float(x.max()), float(y.max())
    sweep(_mark_fringe, len(corner) // 4, x, y, *box, corner, fringe)
    return fringe[:-1]


def _mark_fringe(
    x: Doubles,
    y: Doubles,
    width: float,
    height: float,
    corner: Indices,
    fringe: Flags,
    start: int,
    stop: int,
) -> None:
    for first in range(4 * start, 4 * stop, 4):
        a, b, c = corner[first], corner[first + 1], corner[first + 2]
        if max(a, b, c) != GHOST:
            ux, uy, vx, vy = x[b] - x[a], y[b] - y[a], x[c] - x[a], y[c] - y[a]
            uu, vv, scale = ux * ux + uy * uy, vx * vx + vy * vy, 2 * (ux * vy - uy * vx)
            dx, dy = vy * uu - uy * vv, ux * vv - vx * uu  # from a to the centre, times `scale`
            cx, cy = x[a] * scale + dx, y[a] * scale + dy
            room = min(cx, width * scale - cx, cy, height * scale - cy)
            if room > 0 and room * room > 1.002 * (dx * dx + dy * dy):
                continue
        for site in (a, b, c):
            fringe[min(site, len(x))] = True
