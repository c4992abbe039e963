"""The order of the steps. The client sees who has mail for whom, and never the mail itself."""

import itertools
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

from robustspanner.cluster import tile as steps
from robustspanner.cluster.batch import joined
from robustspanner.cluster.boundary import settle, settle_together
from robustspanner.cluster.halo import first_knowledge, negotiate, open_tile
from robustspanner.errors import import_extra
from robustspanner.points import Duplicates
from robustspanner.runtime import shown, tracked

Remote: TypeAlias = dict[int, Any]  # a Dask value for each tile
Mail: TypeAlias = dict[int, list[Any]]  # for a tile, the outboxes that have something for it

# A round costs tens of milliseconds. If this many do not settle the borders, and few enough
# edges are undecided, one worker runs the rest.
_ROUNDS_APART = 12
_EDGES_TOGETHER = 2_000_000


class Totals(NamedTuple):
    rows: int
    sites: int
    exchanged: int  # the sum of the tiles' halos
    edges: int
    max_degree: int
    tiles: int
    rounds: int


class _Post:
    """Runs a step on some tiles as Dask tasks, and routes what they send."""

    def __init__(self) -> None:
        self.dask = import_extra("dask", "cluster")
        self.rounds = 0

    def run(self, step: Callable[..., Any], outputs: int, arguments: Remote) -> list[Remote]:
        calls = [self.dask.delayed(step, nout=outputs)(*given) for given in arguments.values()]
        kept = self.dask.persist(*(part for call in calls for part in call), optimize_graph=False)
        if shown():  # only the command line shows progress, and it always has a client
            for part in tracked(kept[::outputs], len(calls), step.__name__):
                import_extra("distributed", "cluster").wait(part)
        return [dict(zip(arguments, kept[k::outputs], strict=True)) for k in range(outputs)]

    def gather(self, summary: Callable[[Any], Any], values: Remote) -> Remote:
        found = self.dask.compute(*map(self.dask.delayed(summary), values.values()))
        return dict(zip(values, found, strict=True))

    def round(
        self,
        step: Callable[..., Any],
        tiles: Iterable[int],
        mail: Mail,
        *states: Remote,
        outputs: int = 2,
    ) -> tuple[list[Remote], Mail]:
        *results, outboxes = self.run(step, outputs, _arguments(tiles, mail, states))
        self.rounds += 1
        sent: Mail = {}
        for sender, receivers in self.gather(sorted, outboxes).items():
            for receiver in receivers:
                sent.setdefault(receiver, []).append(outboxes[sender])
        return results, sent


def _find_halos(post: _Post, tiles: list[int], sites: Remote, known: Remote) -> None:
    mail: Mail = {}
    while tiles:
        (changed,), mail = post.round(negotiate, tiles, mail, sites, known)
        known.update(changed)
        tiles = sorted(mail)


def _settle_borders(post: _Post, mail: Mail, progress: Remote) -> None:
    for number in itertools.count(1):
        if not mail:
            return
        if number % _ROUNDS_APART == 0:
            left = post.gather(lambda state: len(state.undecided.edge), progress)
            if sum(left.values()) <= _EDGES_TOGETHER:
                settled = post.run(settle_together, len(progress), {0: (dict(progress), mail)})
                progress.update(zip(list(progress), (part[0] for part in settled), strict=True))
                return
        (changed,), mail = post.round(settle, sorted(mail), mail, progress)
        progress.update(changed)


def _arguments(tiles: Iterable[int], mail: Mail, states: Iterable[Remote]) -> Remote:
    return {tile: (tile, mail.get(tile, []), *(state[tile] for state in states)) for tile in tiles}


def build_tiles(
    batches: list[Any], rows: int, duplicates: Duplicates, trim: bool
) -> tuple[list[Any], Totals]:
    """From a delayed batch for each tile to a delayed frame of edges for each that has sites."""
    post = _Post()
    opening = {tile: (batch, tile, duplicates) for tile, batch in enumerate(batches)}
    own, rim, outermost = post.run(open_tile, 3, opening)
    tiles = [tile for tile, count in post.gather(len, outermost).items() if count] or [0]
    seeds = post.dask.delayed(joined)(*outermost.values())
    known = {tile: post.dask.delayed(first_knowledge)(tile, seeds) for tile in tiles}
    if len(tiles) > 1:
        _find_halos(post, tiles, rim, known)  # cheap rounds that find the halo
        _find_halos(post, tiles, own, known)  # the proof, which seldom adds to it
    (state, progress), mail = post.round(steps.begin, tiles, {}, own, known, outputs=3)
    del own, rim, known
    _settle_borders(post, mail, progress)
    (marks,), mail = post.round(steps.add_wedges, tiles, {}, state, progress)
    if trim:
        (marks,), mail = post.round(steps.trim, tiles, mail, state, marks)
    edges, counts = post.run(steps.finish, 2, _arguments(tiles, mail, (state, marks)))
    del state, marks
    sites, halos, sizes, degrees = zip(*post.gather(tuple, counts).values(), strict=True)
    totals = Totals(rows, sum(sites), sum(halos), sum(sizes), max(degrees), len(tiles), post.rounds)
    return list(edges.values()), totals
