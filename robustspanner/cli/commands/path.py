"""Find the shortest path that uses no edge longer than the distance between its ends."""

import math
import sys
from argparse import ArgumentParser, Namespace

import gmpy2

from robustspanner.cli.flags import add_json
from robustspanner.cli.inputs import add_points, given_points, given_row
from robustspanner.cli.outputs import print_json
from robustspanner.paths import measure
from robustspanner.spanner import Spanner


def add_flags(parser: ArgumentParser) -> None:
    add_points(parser)
    parser.add_argument("source", metavar="FROM", help="a 0-based data row, or the file's own id")
    parser.add_argument("target", metavar="TO")
    add_json(parser)


def run(arguments: Namespace) -> int:
    file = given_points(arguments)
    source, target = (given_row(file, name) for name in (arguments.source, arguments.target))
    rows = Spanner(file.points).path(source, target)
    lengths = measure(file.points, [source, *rows[:-1]], [target, *rows[1:]])
    distance, length = gmpy2.mpfr(lengths[0]), gmpy2.fsum(lengths[1:].tolist())
    names, ratio = [file.name(row) for row in rows], float(length / distance) if distance else 1.0
    if arguments.json:
        total = float(length) if math.isfinite(float(length)) else None
        print_json("path", path=names, length=total, ratio=ratio)
    else:
        print(*names, sep="\n", flush=True)
        print(f"length {length:.15g}, {ratio:.6g} times the distance", file=sys.stderr)
    return 0
