"""The commands that report on a spanner. Each docstring is its help."""

import json
import math
import sys
import warnings
from argparse import Namespace
from typing import Any

import gmpy2

from robustspanner.checking import stretching, verification
from robustspanner.checking.given import MalformedEdgeError, site_edges
from robustspanner.cli.inputs import given_edges, given_points, given_row
from robustspanner.cli.pictures import PICTURES, picture
from robustspanner.drawing.canvas import draw_construction
from robustspanner.errors import InputError
from robustspanner.files.destination import output_kind
from robustspanner.graphs.lengths import measure
from robustspanner.spanner import Spanner
from robustspanner.stamp import stamp


def verify(arguments: Namespace) -> int:
    """Check anyone's edges for each guarantee, with a witness for each failure."""
    file = given_points(arguments)
    given = given_edges(arguments, file)
    report = verification.verify(file.points, given.edges)
    print(json.dumps(report.to_dict(given.name)) if arguments.json else report.describe(given.name))
    return 0 if report.ok else 1


def stretch(arguments: Namespace) -> int:
    """Find the worst ratio of path length to distance, over all pairs."""
    file = given_points(arguments)
    given = given_edges(arguments, file) if arguments.edges else None
    method = stretching.stretch_bound if arguments.bound else stretching.stretch
    edges = given.edges if given else Spanner(file.points).edges
    try:
        found = method(file.points, edges, strong=arguments.strong)
    except MalformedEdgeError as error:
        assert given is not None
        raise InputError(
            f"{arguments.edges}: {error.args[0].to_dict(given.name)['message']}"
        ) from None
    pair = found.pair and [file.name(row) for row in found.pair]
    if arguments.json:
        factor = found.factor if math.isfinite(found.factor) else None
        _print_json(
            "stretch", factor=factor, pair=pair, strong=arguments.strong, bound=arguments.bound
        )
    else:
        claim = (
            f"{'strong ' * arguments.strong}stretch {'at most ' * arguments.bound}{found.factor}"
        )
        place = "; the worst Delaunay detour is" if arguments.bound else ""
        print(claim + (f"{place} between {pair[0]} and {pair[1]}" if pair else ""))
    return 0


def path(arguments: Namespace) -> int:
    """Find the shortest path that uses no edge longer than the distance between its ends."""
    file = given_points(arguments)
    source, target = (given_row(file, name) for name in (arguments.source, arguments.target))
    rows = Spanner(file.points).path(source, target)
    lengths = measure(file.points, [source, *rows[:-1]], [target, *rows[1:]])
    distance, length = gmpy2.mpfr(lengths[0]), gmpy2.fsum(lengths[1:].tolist())
    names, ratio = [file.name(row) for row in rows], float(length / distance) if distance else 1.0
    if arguments.json:
        total = float(length) if math.isfinite(float(length)) else None
        _print_json("path", path=names, length=total, ratio=ratio)
    else:
        print(*names, sep="\n", flush=True)
        print(f"length {length:.15g}, {ratio:.6g} times the distance", file=sys.stderr)
    return 0


def plot(arguments: Namespace) -> int:
    """Draw the spanner, or other edges, over the triangulation."""
    output_kind(arguments.output, PICTURES, *filter(None, [arguments.points, arguments.edges]))
    if arguments.edges and arguments.path:
        raise InputError("--path draws a path of our spanner; leave out EDGES")
    file = given_points(arguments)
    spanner = Spanner(file.points, trim=arguments.trim)
    sites = spanner._sites
    edges = given_edges(arguments, file).edges if arguments.edges else spanner.edges
    apex = None if arguments.cones is None else spanner._site(given_row(file, arguments.cones))
    route = (
        spanner.path(*(given_row(file, name) for name in arguments.path)) if arguments.path else ()
    )
    failures = verification.verify(file.points, edges).failures if arguments.witness else ()
    other = None
    if arguments.edges:
        other, well_formed = site_edges(sites, edges)
        if not well_formed:
            warnings.warn("malformed edges are not drawn; verify names them", stacklevel=1)
    with picture(arguments.output, file, sites) as canvas:
        draw_construction(canvas, spanner._built, apex, route, failures, other)
    return 0


def _print_json(kind: str, **fields: Any) -> None:
    print(json.dumps(stamp(kind) | fields))
