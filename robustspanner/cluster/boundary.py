"""Algorithm 1 across tiles, by the protocol's rule.

At each end an edge is EXCLUDED if a greedy edge fills one of its cones, FREE if no earlier edge
could still do so, and WAITING otherwise. It is dropped once either end excludes it, and taken
once it is free at both. For an edge between tiles, each tells the other its own end's verdict.
"""

from typing import NamedTuple, TypeAlias

import numpy as np

from robustspanner.cluster.batch import Outbox, addressed, delivered
from robustspanner.runtime import Bytes, Counts, Indices, Keys, sweep

WAITING, FREE, EXCLUDED = 0, 1, 2
LOCAL = -1  # in place of the other end's tile

Summary: TypeAlias = tuple[dict[int, int], list[int]]


class Undecided(NamedTuple):
    """Edges {p, q} in order, where p is one of the tile's own sites."""

    edge: Indices  # the half-edge from p
    p: Indices
    q: Indices
    p_cones: Bytes
    q_cones: Bytes
    p_verdict: Bytes
    q_verdict: Bytes
    q_tile: Counts
    key: Keys  # the same in both tiles


class Progress(NamedTuple):
    undecided: Undecided
    taken: Indices


class Standing(NamedTuple):
    """How far some tiles have come, and the verdicts that they have for other tiles."""

    progress: dict[int, Progress]
    outbox: Outbox

    def summary(self) -> Summary:
        """The undecided edges of each tile, and who has mail."""
        left = {tile: len(state.undecided.edge) for tile, state in self.progress.items()}
        return left, sorted(self.outbox)


def settle(
    tile: int, inbox: list[Outbox], before: Progress, filled: Bytes | None = None
) -> tuple[Progress, Outbox]:
    """Decide what can be decided, and report each new verdict on an edge to another tile."""
    edges = Undecided._make(column.copy() for column in before.undecided)
    if letters := delivered(tile, inbox):
        keys, verdicts = np.concatenate(letters).T
        for verdict in (FREE, EXCLUDED):
            edges.q_verdict[np.isin(edges.key, keys[verdicts == verdict])] = verdict
    # After the first round a filled cone has no undecided edge left, so `filled` can start empty.
    count, sites = len(edges.edge), int(max(edges.p.max(initial=0), edges.q.max(initial=0))) + 1
    filled = np.zeros(sites, np.uint8) if filled is None else filled
    sweep(_judge_edges, count, edges, filled, np.zeros(sites, np.uint8))
    news = np.flatnonzero((edges.p_verdict != before.undecided.p_verdict) & (edges.q_tile != LOCAL))
    outbox = addressed(
        edges.q_tile[news], np.column_stack([edges.key[news], edges.p_verdict[news]])
    )
    taken = (edges.p_verdict == FREE) & (edges.q_verdict == FREE)
    left = np.flatnonzero(~taken & (edges.p_verdict != EXCLUDED) & (edges.q_verdict != EXCLUDED))
    undecided = Undecided._make(column[left] for column in edges)
    return Progress(undecided, np.append(before.taken, edges.edge[taken])), outbox


def settle_together(
    standings: dict[int, Standing], senders: list[Standing]
) -> tuple[Standing, Summary]:
    """Rounds among some tiles within one task, until their only mail is for other tiles."""
    progress = {tile: standing.progress[tile] for tile, standing in standings.items()}
    mail: dict[int, list[Outbox]] = {}

    def post(outbox: Outbox) -> None:
        for receiver in outbox:
            mail.setdefault(receiver, []).append(outbox)

    for sender in senders:
        post({tile: letter for tile, letter in sender.outbox.items() if tile in progress})
    while receivers := sorted(mail.keys() & progress.keys()):
        for tile in receivers:
            progress[tile], outbox = settle(tile, mail.pop(tile), progress[tile])
            post(outbox)
    outbox = {tile: np.concatenate(delivered(tile, inbox)) for tile, inbox in mail.items()}
    standing = Standing(progress, outbox)
    return standing, standing.summary()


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
