"""Run your program on degenerate inputs, judge it exactly, and shrink what fails."""

from argparse import ArgumentParser, Namespace

from robustspanner.cli.flags import at_least
from robustspanner.testing import SUBJECTS, TIMEOUT, fuzz


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--against",
        required=True,
        metavar="'COMMAND {}'",
        help="{} is a CSV file with a header. It has points, and the command prints edges or "
        "triangles as 0-based rows; or a predicate's arguments on each line, and the command "
        "prints a number for each. For the subject constrained it is a .poly file. Pipes and "
        "redirections work",
    )
    add(
        "--subject",
        choices=SUBJECTS,
        default="spanner",
        metavar="NAME",
        help=f"{', '.join(SUBJECTS)}; default: spanner",
    )
    add("--sets", type=at_least(1), default=200, metavar="N", help="default: 200")
    add("--seed", type=at_least(0), default=0, metavar="N", help="default: 0")
    add(
        "--timeout",
        type=float,
        default=TIMEOUT,
        metavar="SECONDS",
        help=f"for one set; default: {TIMEOUT:g}",
    )
    add("--extreme", action="store_true", help="also doubles whose products overflow or underflow")
    add("--out", default="findings", metavar="FOLDER", help="for failures; default: findings")
    add("--replay", metavar="FILE", help="try just this input, and save nothing")


def run(arguments: Namespace) -> int:
    found = fuzz(
        arguments.against,
        arguments.subject,
        arguments.sets,
        arguments.seed,
        timeout=arguments.timeout,
        extreme=arguments.extreme,
        out=arguments.out if arguments.replay is None else None,
        replay=arguments.replay,
    )
    print(found)
    return 0 if found.ok else 1
