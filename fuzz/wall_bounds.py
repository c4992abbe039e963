"""Anneal against the bounds among walls: 7 + c other edges at a site, and the detour.

Each climb keeps its walls between the same rows, and moves the points. Every record is held to the
reference and to `verify`. Exit status 1 means that one failed; it is shrunk and saved.
"""

import argparse
import math
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from random import Random

import numpy as np

from fuzz.annealing import climb
from fuzz.campaign import Campaign
from fuzz.oracle import build_both_ways
from fuzz.walled import REACHED, Scene
from robustspanner import Spanner
from robustspanner.checking.obstacles import Obstacles
from robustspanner.checking.placement import place_edges
from robustspanner.construction import GREEDY, WEDGE
from robustspanner.testing.barriers import Pairs
from robustspanner.testing.families import PointList
from robustspanner.walls import Bays, CrossingError, Layout, construct_among_walls, lay_out

_MOST_WALLS = 4  # at the hub, which is row 0


def _built(points: PointList, walls: Pairs, trim: bool) -> tuple[Layout, Bays]:
    layout = lay_out(np.array(points, np.float64), "merge", walls, None, "error")
    assert layout is not None
    return layout, construct_among_walls(layout, trim)


def crowding(walls: Pairs, points: PointList) -> float:
    """The hub's edges before the trim, with wedge edges scored above greedy ones."""
    try:
        layout, bays = _built(points, walls, trim=False)
    except CrossingError:
        return -math.inf
    at_hub = np.isin(bays.built.mesh.corner, bays.at(layout.sites.of_row[0])) & ~bays.is_wall
    marks = bays.built.marks[at_hub] & (GREEDY | WEDGE)
    return float(np.count_nonzero(marks) + 0.5 * np.count_nonzero(marks == WEDGE))


def worst_detour(walls: Pairs, points: PointList) -> float:
    try:
        layout, bays = _built(points, walls, trim=True)
    except CrossingError:
        return -math.inf
    if not len(layout.mesh.corner):
        return 1.0
    edges = bays.edges()
    present = place_edges(layout.sites.points, layout.mesh, edges).present
    return Obstacles(layout).detours(bays, present, edges[:0]).worst(strong=True)[0]


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m fuzz.wall_bounds", description=__doc__)
    add = parser.add_argument
    add("--seed", type=int, default=0)
    add("--climbs", type=int, default=8, help="against each bound; default: 8")
    add("--steps", type=int, default=5_000, help="in a climb; default: 5,000")
    add("--out", type=Path, default=Path("findings"), help="for failures; default: findings/")
    options = parser.parse_args(argv)
    random, campaign = Random(options.seed), Campaign(build_both_ways, options.out)
    most: dict[int, int] = {}
    detour, trimmed = 1.0, REACHED["the trim"]
    for number in range(options.climbs):
        walls = [(0, end) for end in range(1, 2 + number % _MOST_WALLS)]
        walls += [(random.randrange(5, 10), random.randrange(10)) for _ in range(number % 3)]
        for score, temperature in ((crowding, 0.2), (worst_detour, 0.03)):
            for points in climb(random, partial(score, walls), temperature, options.steps):
                campaign.try_scene(Scene(points, walls))
                detour, spanner = (
                    max(detour, worst_detour(walls, points)),
                    Spanner(points, walls=walls),
                )
                count = int(np.count_nonzero(spanner.walls == 0))
                most[count] = max(most.get(count, 0), int(spanner.degrees[0]) - count)
    print(f"{2 * options.climbs * options.steps:,} sets, of which {campaign.walled:,} were records")
    print(f"the trim removed an edge in {REACHED['the trim'] - trimmed:,} of those")
    print(f"the most other edges, by number of walls: {dict(sorted(most.items()))}")
    print(f"the worst detour: {detour:.3f}", *campaign.failures(), sep="\n")
    return int(bool(campaign.tally.counts))


if __name__ == "__main__":
    sys.exit(main())
