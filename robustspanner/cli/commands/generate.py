"""Write a seeded set of points: random, or degenerate on purpose."""

from argparse import ArgumentParser, Namespace

from robustspanner.cli.flags import at_least
from robustspanner.cli.outputs import add_output
from robustspanner.files import POINT_KINDS, Places, output_kind, write_output
from robustspanner.testing import DEGENERATE, RANDOM, generate


def add_flags(parser: ArgumentParser) -> None:
    families = [*RANDOM, *DEGENERATE]
    parser.add_argument("family", choices=families, metavar="FAMILY", help=", ".join(families))
    parser.add_argument("-n", "--count", type=at_least(0), default=100, help="default: 100")
    parser.add_argument("--seed", type=at_least(0), default=0, help="default: 0")
    add_output(parser, POINT_KINDS)


def run(arguments: Namespace) -> int:
    kind = output_kind(arguments.output, POINT_KINDS)
    points = generate(arguments.family, arguments.count, arguments.seed)
    write_output(arguments.output, kind, Places.generated(points))
    return 0
