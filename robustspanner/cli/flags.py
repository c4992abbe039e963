"""The flags that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable


def add_duplicates(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--duplicates",
        choices=["merge", "error"],
        default="merge",
        help="equal rows; default: merge",
    )


def add_trim(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--no-trim", dest="trim", action="store_false", help="the paper's graph, of degree up to 9"
    )


def add_max_length(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--max-length", metavar="LENGTH", help="leave out longer edges; read as a coordinate is"
    )


def add_part(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--alpha", metavar="RADIUS", help="keep the triangles whose circumradius is at most this")
    add("--within", metavar="LENGTH", help="keep the triangles with no side longer than this")


def add_local(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--local", action="store_true", help="the route of a packet, by local decisions alone"
    )


def add_missing(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--missing",
        choices=["nan", "skip"],
        help="a point with no value: spread nan around it, or leave it out; default: stop",
    )


def add_optional_edges(parser: ArgumentParser) -> None:
    parser.add_argument("edges", metavar="EDGES", nargs="?", help="default: our spanner")


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, for scripts")


def at_least(least: int) -> Callable[[str], int]:
    def integer(text: str) -> int:
        if int(text) < least:
            raise ArgumentTypeError(f"must be at least {least}")
        return int(text)

    return integer
