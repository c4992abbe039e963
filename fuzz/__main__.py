"""Fuzz robustspanner, or another implementation, on degenerate sets of points.

Exit status 1 means a broken guarantee or a crash. For robustspanner itself it also means edges
that differ from the reference's, a reader's crash, or a branch that was never reached.
"""

import argparse
import itertools
import shlex
import shutil
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from random import Random

from fuzz.campaign import CORPUS, Campaign, drawn_sets, grid_subsets
from fuzz.external import command_builder
from fuzz.faults import FAULTS
from fuzz.oracle import DIFFERENT, build_both_ways
from robustspanner.files.point_writers import are_doubles
from robustspanner.runtime.execution import forced


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m fuzz", description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    length = parser.add_mutually_exclusive_group()
    length.add_argument("--seconds", type=float, default=60, help="after compiling; default: 60")
    length.add_argument(
        "--sets", type=int, help="a number of sets instead, to repeat a run exactly"
    )
    parser.add_argument(
        "--sweep", action="store_true", help="then all 65,536 subsets of the 4×4 grid"
    )
    subject = parser.add_mutually_exclusive_group()
    subject.add_argument("--against", metavar="'COMMAND {}'", help=command_builder.__doc__)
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
    options = parser.parse_args(argv)
    if options.against is not None:
        if "{}" not in options.against:
            parser.error("--against needs {} in its command, to stand for the file of points")
        if not shutil.which(program := shlex.split(options.against)[0]):
            parser.error(f"--against: there is no program {program!r}")
    return options


def main(argv: Sequence[str] | None = None) -> int:
    options = _parse(argv)
    ours = not (options.against or options.fault)
    build = (
        command_builder(options.against)
        if options.against
        else FAULTS.get(options.fault, build_both_ways)
    )
    folder = options.out or (CORPUS if ours else Path("findings"))
    campaign, random = Campaign(build, folder), Random(options.seed)
    with forced(compiled=True):
        Campaign(build_both_ways, folder).try_points("compiling", [(0, 0), (2, 0), (2, 1)])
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
            if ours and campaign.sets.total() % 2:
                campaign.try_file(random)
            if options.fault and campaign.failures:
                break
    print(campaign.summary())
    if options.against:
        different = campaign.failures[DIFFERENT]
        broken = campaign.failures.total() - different
        print(f"{broken:,} sets break a guarantee; {different:,} are valid but differ from ours")
        return int(broken > 0)
    if ours and campaign.unreached():
        print("never reached:", ", ".join(campaign.unreached()))
        return 1
    return int(bool(campaign.failures))


if __name__ == "__main__":
    sys.exit(main())
