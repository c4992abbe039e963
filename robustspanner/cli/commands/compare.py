"""Tabulate every graph on the same points, and draw them side by side."""

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from itertools import permutations
from random import Random
from statistics import mean
from typing import TYPE_CHECKING

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.by_name import plane_graph
from robustspanner.checking import stretch
from robustspanner.cli.flags import add_json
from robustspanner.cli.inputs import add_points, given_points
from robustspanner.cli.outputs import PICTURES, print_json, site_count, summarise, write_picture
from robustspanner.cli.scene import add_no_walls
from robustspanner.drawing import new_axes
from robustspanner.files import output_kind
from robustspanner.graph import PlaneGraph
from robustspanner.other_graphs import GRAPHS
from robustspanner.paths import walk_length

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure, SubFigure

STRETCH_UP_TO = 5_000  # sites: it takes quadratic time
_PAIRS, _STEPS = 200, 20_000  # packets in a graph, unless they take more steps than this in all
_LINE = "{:<11}  {:>9}  {:>10}  {:>12}  {:>8}  {:>10}"


def add_flags(parser: ArgumentParser) -> None:
    add_points(parser)
    add_no_walls(parser, "most of its graphs are not defined among walls")
    add = parser.add_argument
    add("-o", "--output", help="also draw them, in a .svg or .png file")
    add(
        "--stretch",
        action="store_true",
        help=f"and routes, even above {STRETCH_UP_TO:,} sites",
    )
    add_json(parser)


def run(arguments: Namespace) -> int:
    if arguments.output is not None:
        output_kind(arguments.output, PICTURES, arguments.points)
    ax = None if arguments.output is None else new_axes()  # so that a missing extra shows at once
    file, table, drawn = given_points(arguments), {}, {}
    for name in GRAPHS:
        graph = plane_graph(file.points, name)
        sites = site_count(graph)
        wanted = arguments.stretch or sites <= STRETCH_UP_TO
        table[name] = _figures(graph) | {
            "stretch": stretch(file.points, graph.edges).factor if wanted else None,
            "route": _mean_route(graph, file.points) if wanted else None,
        }
        if ax is not None:
            drawn[name] = graph
    if ax is not None:
        write_picture(arguments.output, side_by_side(ax.figure, drawn))
    if arguments.json:
        finite = {
            name: {key: None if value == math.inf else value for key, value in figures.items()}
            for name, figures in table.items()
        }
        print_json("comparison", graphs=finite)
    else:
        print(_LINE.format("graph", "edges", "max degree", "total length", "stretch", "mean route"))
        for name, figures in table.items():
            edges, degree, length, *ratios = figures.values()
            shown = ("-" if ratio is None else f"{ratio:.3f}" for ratio in ratios)
            print(_LINE.format(name, edges, degree, f"{length:.6g}", *shown))
    summarise(
        file, sites, f"{len(table)} graphs" + "; add --stretch for the stretch" * (not wanted)
    )
    return 0


def _figures(graph: PlaneGraph) -> dict[str, float | None]:
    with np.errstate(over="ignore"):
        length = float(graph.lengths.sum())
    degree = int(graph.degrees.max(initial=0))
    return {"edges": len(graph.edges), "max_degree": degree, "length": length}


def _mean_route(graph: PlaneGraph, points: Coordinates) -> float:
    """Of length over distance, on a sample of pairs that the order of rows does not change."""
    order = points.lexicographic_order()
    rows, random = order[graph.representative[order] == order].tolist(), Random(0)
    if len(rows) * (len(rows) - 1) <= _PAIRS:
        pairs = list(map(list, permutations(rows, 2)))
    else:
        pairs = [random.sample(rows, 2) for _ in range(_PAIRS)]
    ratios, steps = [], 0
    for source, target in pairs:
        route = graph.route(source, target)
        ratios.append(walk_length(points, route)[1])
        if (steps := steps + len(route)) > _STEPS:
            break
    return mean(ratios or [1.0])


def side_by_side(figure: "Figure | SubFigure", graphs: Mapping[str, PlaneGraph]) -> "Axes":
    """Fill the figure with a panel for each graph, and return the last."""
    figure.clear()
    figure.figure.set_size_inches(16, 9)
    for ax, (name, graph) in zip(figure.subplots(2, 4).flat, graphs.items(), strict=True):
        PlaneGraph.plot(graph, ax)  # a `Spanner` would draw its triangulation too
        if legend := ax.get_legend():
            legend.remove()
        ax.set_title(name, fontsize=20)
        ax.set_axis_off()
    return figure.axes[-1]
