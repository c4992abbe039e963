"""The construction on one tile with its halo. Marks near its border are shared by mail."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from robustspanner.cluster.batch import Batch, Outbox, addressed, delivered
from robustspanner.cluster.boundary import (
    LOCAL,
    WAITING,
    Progress,
    Standing,
    Summary,
    Undecided,
    settle,
)
from robustspanner.cluster.halo import Knowledge, negotiate
from robustspanner.construction import (
    CROWDED,
    GREEDY,
    NEEDED,
    SERVED,
    WEDGE,
    Construction,
    add_wedge_edges,
    find_cones,
    find_wedges,
    in_order,
    kept_edges,
    settle_leading_edges,
    trim_crowded_sites,
)
from robustspanner.errors import import_extra
from robustspanner.paths import rounded_lengths
from robustspanner.runtime import Bytes, Counts, Keys, pack, undirected_keys
from robustspanner.triangulation import GHOST, ends, lower_halves

Store: TypeAlias = Callable[[int, Batch], None]  # takes a tile and its frame of edges


class Tile(NamedTuple):
    """Tasks never change it. The marks, which do change, travel apart."""

    sites: Batch  # without coordinates
    built: Construction
    border: Counts  # the half-edges of triangles with a foreign corner, and their twins
    border_keys: Keys  # their rows, sorted


def begin(
    tile: int, senders: list[Knowledge], own: Batch, known: Knowledge | None
) -> tuple[list[int], Knowledge, Tile, Standing, Summary]:
    """A round of `negotiate`, and then everything that depends on no other tile.

    The first halo is nearly always right, so the work goes ahead before that is proved.
    """
    (batch, points, mesh), known = negotiate(tile, senders, own, known)
    built = find_cones(points, mesh)
    row, owner = batch["row"].to_numpy(), batch["tile"].to_numpy()
    foreign = np.append(owner != tile, False).take(mesh.corner, mode="clip")
    cones = built.stars.cones
    cones[foreign] = 0  # a foreign site's star is incomplete here
    crossing = np.flatnonzero((cones != 0) & foreign[mesh.twin]).astype(np.uint32)
    inner, filled = (cones != 0) & ~foreign[mesh.twin], np.zeros(len(points), np.uint8)
    settle_leading_edges(built, inner, filled)
    sequence = in_order(points, mesh, np.append(lower_halves(mesh, inner), crossing))
    pairs = ends(mesh, sequence)
    p, q = pairs.T.copy()
    undecided = Undecided(
        sequence,
        p,
        q,
        cones[sequence],
        cones[mesh.twin[sequence]],
        np.full(len(sequence), WAITING, np.uint8),
        np.full(len(sequence), WAITING, np.uint8),
        np.where(owner == tile, LOCAL, owner)[q].astype(np.int64),
        undirected_keys(row[pairs]),
    )
    no_edges = np.empty(0, np.uint32)
    progress, outbox = settle(tile, [], Progress(undecided, no_edges), filled)
    built.marks[progress.taken] = built.marks[mesh.twin[progress.taken]] = GREEDY
    border = np.ravel((np.flatnonzero(foreign) & ~3)[:, None] + np.arange(3))
    border = np.union1d(border, mesh.twin[border])
    border = border[(ends(mesh, border) != GHOST).all(axis=1)]
    keys = pack(*row[ends(mesh, border)].T)
    by_key = keys.argsort()
    state = Tile(
        batch.drop(columns=["x", "y"]).reset_index(drop=True), built, border[by_key], keys[by_key]
    )
    standing = Standing({tile: progress._replace(taken=no_edges)}, outbox)
    return sorted(known.outbox), known, state, standing, standing.summary()


def add_wedges(tile: int, state: Tile, standing: Standing) -> tuple[Bytes, Outbox]:
    progress = standing.progress[tile]
    assert not len(progress.undecided.edge), "the first undecided edge is free at both ends"
    built = _with_marks(tile, [], state, state.built.marks)
    built.marks[progress.taken] = built.marks[built.mesh.twin[progress.taken]] = GREEDY
    find_wedges(built)
    add_wedge_edges(built)
    built.marks[:] &= ~np.uint8(NEEDED)  # that depends on what other tiles serve
    return built.marks, _shared(tile, state, built.marks)


def trim(tile: int, inbox: list[Outbox], state: Tile, marks: Bytes) -> tuple[Bytes, Outbox]:
    built = _with_marks(tile, inbox, state, marks)
    add_wedge_edges(built)
    trim_crowded_sites(built)
    return built.marks, _shared(tile, state, built.marks)


def finish(
    tile: int, inbox: list[Outbox], state: Tile, marks: Bytes, store: Store | None
) -> tuple[tuple[int, ...], Batch]:
    """The sites, halo, edges and maximum degree; and the edges whose first row is here.

    With a `store` the edges go there at once, and take no room on the cluster.
    """
    built = _with_marks(tile, inbox, state, marks)
    pairs = kept_edges(built)
    row, own = state.sites["row"].to_numpy(), state.sites["tile"].to_numpy() == tile
    degree = np.bincount(pairs.ravel(), minlength=len(own))[own].max(initial=0)
    pairs = np.where((row[pairs[:, 0]] < row[pairs[:, 1]])[:, None], pairs, pairs[:, ::-1])
    source, target = pairs[own[pairs[:, 0]]].T
    names = state.sites["id" if "id" in state.sites else "row"].array
    columns = {
        "source": names.take(source),
        "target": names.take(target),
        "length": rounded_lengths(built.points, np.column_stack([source, target])),
    }
    counts = int(own.sum()), int((~own).sum()), len(source), int(degree)
    edges = import_extra("pandas", "cluster").DataFrame(columns, copy=False)
    return counts, store(tile, edges) if store else edges


def _with_marks(tile: int, inbox: list[Outbox], state: Tile, marks: Bytes) -> Construction:
    marks = marks.copy()
    for letter in delivered(tile, inbox):
        keys, bits = letter.T
        marks[state.border[np.searchsorted(state.border_keys, keys)]] |= bits.astype(np.uint8)
    return state.built._replace(marks=marks)


def _shared(tile: int, state: Tile, marks: Bytes) -> Outbox:
    """The marks on the border, for the owners of both ends."""
    bits = marks[state.border] & (WEDGE | NEEDED | CROWDED | SERVED)
    marked = np.flatnonzero(bits)
    owners = state.sites["tile"].to_numpy()[ends(state.built.mesh, state.border[marked])]
    values = np.column_stack([state.border_keys[marked], bits[marked]]).repeat(2, axis=0)
    outbox = addressed(owners.ravel(), values)
    outbox.pop(tile, None)
    return outbox
