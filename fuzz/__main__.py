"""Fuzz robustspanner, or another implementation, on degenerate sets of points.

Exit status 1 means a broken guarantee or a crash. For robustspanner itself it also means edges
that differ from the reference's, a fault in another graph or among walls, a reader's crash, or a
branch that was never reached.
"""

import argparse
import itertools
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from random import Random

from fuzz.campaign import CORPUS, Campaign, drawn_sets, grid_subsets
from fuzz.faults import FAULTS
from fuzz.oracle import DIFFERENT, Builder, build_both_ways
from fuzz.walled import draw_scene
from robustspanner import InputError
from robustspanner.files import are_doubles
from robustspanner.runtime.execution import forced
from robustspanner.testing.running import Command
from robustspanner.testing.subjects import SUBJECTS

_TIMEOUT = 30  # seconds


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m fuzz", description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    length = parser.add_mutually_exclusive_group()
    length.add_argument("--seconds", type=float, default=60, help="default: 60")
    length.add_argument(
        "--sets", type=int, help="a number of sets instead, to repeat a run exactly"
    )
    parser.add_argument(
        "--sweep", action="store_true", help="then all 65,536 subsets of the 4×4 grid"
    )
    subject = parser.add_mutually_exclusive_group()
    subject.add_argument("--against", type=_command, metavar="'COMMAND {}'", help=Command.__doc__)
    subject.add_argument(
        "--fault", choices=FAULTS, help="plant a fault, and stop when it is caught"
    )
    parser.add_argument(
        "--doubles", action="store_true", help="only sets that doubles hold exactly"
    )
    parser.add_argument(
        "--out",
        type=Path,
        help="for shrunk failures; default: our corpus, or findings/ for others'",
    )
    return parser.parse_args(argv)


def _command(text: str) -> Builder:
    try:
        command = Command(text, SUBJECTS["spanner"], _TIMEOUT)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return lambda points: command.ask(points).value


def main(argv: Sequence[str] | None = None) -> int:
    options = _parse(argv)
    ours = not (options.against or options.fault)
    build = options.against or FAULTS.get(options.fault, build_both_ways)
    folder = options.out or (CORPUS if ours else Path("findings"))
    campaign, random = Campaign(build, folder), Random(options.seed)
    with forced(compiled=True):
        deadline = time.monotonic() + options.seconds
        sets = (
            drawn
            for drawn in drawn_sets(options.seed)
            if not options.doubles or are_doubles(drawn[1])
        )
        timed = itertools.takewhile(lambda _: time.monotonic() < deadline, sets)
        chosen = timed if options.sets is None else itertools.islice(sets, options.sets)
        for source, points in itertools.chain(chosen, grid_subsets() if options.sweep else ()):
            campaign.try_points(source, points)
            if ours:
                campaign.try_graph(points)
            if ours and campaign.sets.total() % 2:
                campaign.try_file(random)
            if ours and campaign.sets.total() % 4 == 0:
                campaign.try_types(Random(f"{options.seed} {campaign.retyped}"))
            if ours and (campaign.sets.total() % 15 == 0 or source.startswith("annealing")):
                campaign.try_edits(points)
            if ours and campaign.sets.total() % 7 == 0:
                campaign.try_routes(points)
            if ours and campaign.sets.total() % 7 == 3:
                campaign.try_cells(points)
                campaign.try_shapes(points)
            if ours and campaign.sets.total() % 7 == 5:
                campaign.try_scene(draw_scene(points, options.seed << 32 | campaign.walled))
            if options.fault and campaign.tally.counts:
                break
    print(campaign.summary())
    if options.against:
        different = campaign.tally.counts[DIFFERENT]
        broken = campaign.tally.counts.total() - different
        print(f"{broken:,} sets break a guarantee; {different:,} are valid but differ from ours")
        return int(broken > 0)
    if ours and campaign.unreached():
        print("never reached:", ", ".join(campaign.unreached()))
        return 1
    return int(bool(campaign.tally.counts))


if __name__ == "__main__":
    sys.exit(main())
