"""Prints the tables of `docs/reference/performance.md`, as Markdown."""

import argparse

from benchmarks.among_walls import walls
from benchmarks.calls import small
from benchmarks.cliffs import cliffs, interrupts
from benchmarks.cluster import cluster
from benchmarks.cold import cold
from benchmarks.command_line import command
from benchmarks.graphs import checks, graphs
from benchmarks.in_memory import degenerate, peers, protocol, scale, stages
from benchmarks.measures import measures
from benchmarks.queries import edits, queries
from benchmarks.uses import cells, outlines, routes
from native.kernels import KERNELS
from robustspanner.runtime.library import is_prebuilt

_LIBRARY = (
    peers,
    stages,
    small,
    degenerate,
    cliffs,
    interrupts,
    walls,
    scale,
    queries,
    measures,
    cells,
    outlines,
    routes,
    edits,
    graphs,
    checks,
)
PARTS = {part.__name__: part for part in (cold, *_LIBRARY, command, protocol, cluster)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--size", type=int, default=1_000_000, help="points in the usual case")
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--plot", metavar="SVG", help="also draw the hard inputs' times")
    options = parser.parse_args()
    if not all(map(is_prebuilt, KERNELS)):  # which would time the loading of a compiler
        parser.error("some kernels have changed; run python -m native first")
    for name in options.only:
        PARTS[name](options)
