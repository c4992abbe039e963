"""The order of the steps. The client sees who has mail for whom, and never the mail itself."""

from collections.abc import Callable
from typing import NamedTuple

from robustspanner.cluster import tile as steps
from robustspanner.cluster.boundary import Summary, settle_together
from robustspanner.cluster.fringes import guess_halos, introduce, open_tile, pool
from robustspanner.cluster.halo import with_news
from robustspanner.cluster.tasks import Later, Remote, fetch, grouped, later, senders_to, start
from robustspanner.points import Duplicates

# The most that one task takes on from several tiles.
_FRINGE_SITES_TOGETHER = 500_000
_EDGES_TOGETHER = 2_000_000
_INBOXES_TOGETHER = 32


class Totals(NamedTuple):
    rows: int
    sites: int
    exchanged: int  # the sum of the tiles' halos
    edges: int
    max_degree: int
    tiles: int
    rounds: int


class _Agreement(NamedTuple):
    outputs: list[Remote]
    neighbours: dict[int, list[int]]
    rounds: int


def build_tiles(
    batches: list[Later], rows: int, duplicates: Duplicates, trim: bool, store: steps.Store | None
) -> tuple[list[Later], Totals]:
    """From a delayed batch for each tile to a delayed frame of edges for each that has sites.

    It empties `batches`, so that the cluster can forget the input once the tiles hold it.
    """
    alone = len(batches) == 1
    sizes, own, fringe = start(
        open_tile, 3, {tile: (part, tile, duplicates, alone) for tile, part in enumerate(batches)}
    )
    batches.clear()
    sizes = {tile: size for tile, size in fetch(sizes).items() if size}
    tiles = list(sizes) or [0]
    first, rounds = _first_mail(tiles, sizes, fringe)
    (state, standing, left), neighbours, more = _agree(steps.begin, 3, own, first)
    del own, fringe, first
    rounds += more + _settle_borders(standing, fetch(left)) + 1 + trim

    def with_mail(tile: int) -> tuple[int, list[Later], Later, Later]:
        return tile, [outbox[other] for other in neighbours.get(tile, [])], state[tile], marks[tile]

    marks, outbox = start(steps.add_wedges, 2, {t: (t, state[t], standing[t]) for t in tiles})
    if trim:
        marks, outbox = start(steps.trim, 2, {t: with_mail(t) for t in tiles})
    counts, edges = start(steps.finish, 2, {t: (*with_mail(t), store) for t in tiles})
    state.clear()
    sites, halos, lengths, degrees = zip(*fetch(counts).values(), strict=True)
    totals = Totals(rows, sum(sites), sum(halos), sum(lengths), max(degrees), len(tiles), rounds)
    return list(edges.values()), totals


def _first_mail(tiles: list[int], sizes: dict[int, int], fringe: Remote) -> tuple[Remote, int]:
    """For each tile, the senders of a common site and of a guess at its halo; and the rounds."""
    common = later(introduce)([fringe[tiles[0]]], tiles, 1)
    if len(tiles) == 1:
        return {tiles[0]: [common]}, 0
    districts = dict(enumerate(grouped(sizes, _FRINGE_SITES_TOGETHER)))
    own, outermost = start(
        pool, 2, {k: (k, [fringe[t] for t in ts]) for k, ts in districts.items()}
    )
    seeds = later(introduce)(list(outermost.values()), list(districts))
    (guess,), _, rounds = _agree(guess_halos, 1, own, {k: [seeds] for k in districts})
    return {tile: [common, guess[k]] for k in districts for tile in districts[k]}, rounds


def _agree(step: Callable[..., object], outputs: int, own: Remote, mail: Remote) -> _Agreement:
    """Repeat a step that negotiates, at each tile with news, until none has any.

    The step gives its receivers, its knowledge, and `outputs` more. The latest of those are kept.
    """
    kept: list[Remote] = [{} for _ in range(outputs)]
    known: Remote = {}
    receivers: Remote = {}
    rounds = 0
    while mail:
        arguments = {tile: (tile, mail[tile], own[tile], known.get(tile)) for tile in mail}
        told, *results = start(step, 2 + outputs, arguments)
        for old, new in zip([known, *kept], results, strict=True):
            old.update(new)
        receivers |= (told := fetch(told))
        senders, rounds = senders_to(receivers), rounds + 1
        inbox = {tile: [known[sender] for sender in senders[tile]] for tile in senders_to(told)}
        checks = {
            group[0]: later(with_news)({t: known[t] for t in group}, {t: inbox[t] for t in group})
            for group in grouped(dict.fromkeys(inbox, 1), _INBOXES_TOGETHER)
        }
        mail = {tile: inbox[tile] for tiles in fetch(checks).values() for tile in tiles}
    return _Agreement(kept, senders_to(receivers), rounds)


def _settle_borders(standing: Remote, summaries: dict[int, Summary]) -> int:
    """Update each tile's standing until no edge is undecided, and count the rounds.

    The groups are formed anew as edges are decided, so a long chain ends up within one task.
    """
    latest, left, rounds = dict(standing), {}, 0
    while True:
        for its_left, _ in summaries.values():
            left.update(its_left)
        senders = senders_to({sender: told for sender, (_, told) in summaries.items()})
        arguments = {}
        for group in grouped({tile: n for tile, n in left.items() if n}, _EDGES_TOGETHER):
            if heard := sorted({sender for tile in group for sender in senders.get(tile, [])}):
                arguments[group[0]] = {t: standing[t] for t in group}, [latest[s] for s in heard]
        if not arguments:
            return rounds
        latest, summaries = start(settle_together, 2, arguments)
        standing.update({tile: latest[k] for k, (group, _) in arguments.items() for tile in group})
        summaries, rounds = fetch(summaries), rounds + 1
