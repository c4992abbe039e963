"""Algorithm 1 across tiles, by the protocol's rule.

At each end an edge is EXCLUDED if a greedy edge fills one of its cones, FREE if no earlier edge
could still do so, and WAITING otherwise. It is dropped once either end excludes it, and taken
once it is free at both. For an edge between tiles, each tells the other its own end's verdict.
"""

from typing import Any, NamedTuple

import numpy as np

from robustspanner.cluster.batch import Outbox, addressed
from robustspanner.runtime import Bytes, Indices, Keys, sweep

WAITING, FREE, EXCLUDED = 0, 1, 2
LOCAL = -1  # in place of the other end's tile


class Undecided(NamedTuple):
    """Edges {p, q} in order, where p is one of the tile's own sites."""

    edge: Indices  # the half-edge from p
    p: Indices
    q: Indices
    p_cones: Bytes
    q_cones: Bytes
    p_verdict: Bytes
    q_verdict: Bytes
    q_tile: Any
    key: Keys  # the same in both tiles


class Progress(NamedTuple):
    undecided: Undecided
    taken: Indices


def settle(
    tile: int, inbox: list[Outbox], before: Progress, filled: Bytes | None = None
) -> tuple[Progress, Outbox]:
    """Decide what can be decided, and report each new verdict on an edge to another tile."""
    edges = Undecided._make(column.copy() for column in before.undecided)
    for verdict in (FREE, EXCLUDED):
        told = [outbox[tile][outbox[tile][:, 1] == verdict, 0] for outbox in inbox]
        if told:
            edges.q_verdict[np.isin(edges.key, np.concatenate(told))] = verdict
    # After the first round a filled cone has no undecided edge left, so `filled` can start empty.
    count, sites = len(edges.edge), int(max(edges.p.max(initial=0), edges.q.max(initial=0))) + 1
    filled = np.zeros(sites, np.uint8) if filled is None else filled
    sweep(_judge_edges, count // 3, count, edges, filled, np.zeros(sites, np.uint8))
    news = np.flatnonzero((edges.p_verdict != before.undecided.p_verdict) & (edges.q_tile != LOCAL))
    outbox = addressed(
        edges.q_tile[news], np.column_stack([edges.key[news], edges.p_verdict[news]])
    )
    taken = (edges.p_verdict == FREE) & (edges.q_verdict == FREE)
    left = np.flatnonzero(~taken & (edges.p_verdict != EXCLUDED) & (edges.q_verdict != EXCLUDED))
    undecided = Undecided._make(column[left] for column in edges)
    return Progress(undecided, np.append(before.taken, edges.edge[taken])), outbox


def settle_together(tiles: dict[int, Progress], mail: dict[int, list[Outbox]]) -> list[Progress]:
    """The remaining rounds within one task, for a chain of decisions that zigzags over a border."""
    tiles = dict(tiles)
    while mail:
        delivered, mail = mail, {}
        for tile, inbox in delivered.items():
            tiles[tile], outbox = settle(tile, inbox, tiles[tile])
            for receiver in outbox:
                mail.setdefault(receiver, []).append(outbox)
    return list(tiles.values())


def _verdict(cones: int, filled: int, pending: int) -> int:
    return EXCLUDED if cones & filled else WAITING if cones & pending else FREE


def _judge_edges(edges: Undecided, filled: Bytes, pending: Bytes, start: int, stop: int) -> None:
    for k in range(start, stop):
        p, q = edges.p[k], edges.q[k]
        edges.p_verdict[k] = _verdict(edges.p_cones[k], filled[p], pending[p])
        if edges.q_tile[k] == LOCAL:
            edges.q_verdict[k] = _verdict(edges.q_cones[k], filled[q], pending[q])
        if edges.p_verdict[k] != EXCLUDED and edges.q_verdict[k] != EXCLUDED:
            taken = edges.p_verdict[k] == FREE and edges.q_verdict[k] == FREE
            cones = filled if taken else pending
            cones[p] |= edges.p_cones[k]
            cones[q] |= edges.q_cones[k]
