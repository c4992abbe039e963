"""Draws the manual's figures. Usage: python -m examples.figures FOLDER [.svg or .png]"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from examples.lesson_figures import find_a_bug, survey_to_map, write_the_spanner
from examples.pages import run_page
from examples.sketch import BLUE, FAINT, GREEN, ORANGE, Sketch
from robustspanner import Delaunay, Spanner, plane_graph
from robustspanner.cli.commands.compare import side_by_side
from robustspanner.drawing.canvas import new_axes, save
from robustspanner.files import Options, read_points
from robustspanner.other_graphs import GRAPHS
from robustspanner.testing.families import generate

DEGREE_9 = [
    (0, 0), (3, 20), (4, 11), (4, 9), (8, 12), (11, 14), (14, 17),
    (-1, -20), (-2, -17), (-4, -15), (-9, -13), (-12, -13), (-18, -19), (-14, -14),
]  # fmt: skip
WEDGE = {
    "p": (0, 0),
    "nearest": (0, 10),
    "q₀": (20, 18),
    "q₁": (23, 16),
    "r": (27, 14),
    "q₂": (29, 9),
    "q₃": (31, 3),
    "s": (-14, -12),
}
_WHITE = {"fc": "white", "lw": 0, "pad": 1}


def _axes(width: float, height: float) -> Axes:
    ax = new_axes()
    ax.figure.figure.set_size_inches(width, height)
    return ax


def overview() -> Any:
    points = generate("uniform", 160, 4)
    return Spanner(np.multiply(points, (2.6, 1))).plot(_axes(8, 3.3))


def cones_and_wedge() -> Any:
    ax = Spanner(list(WEDGE.values())).plot(_axes(6.5, 6.5), cones=0)
    for name, place in WEDGE.items():
        ax.annotate(name, place, (5, 5), textcoords="offset points")
    return ax


def degree_9() -> Any:
    figure = _axes(9, 5.2).figure
    figure.clear()
    for ax, trim in zip(figure.subplots(1, 2), (False, True), strict=True):
        spanner = Spanner(DEGREE_9, trim=trim)
        spanner.plot(ax)
        ax.set_title(f"{'trimmed' if trim else 'as printed'}: degree {spanner.degrees[0]}", y=-0.06)
        for row, place in enumerate(DEGREE_9):
            ax.annotate(str(row), place, (5, -8), textcoords="offset points", fontsize=8)
    return ax


def compare() -> Any:
    points = read_points(str(Path(__file__).with_name("points.csv")), Options()).points
    return side_by_side(new_axes().figure, {name: plane_graph(points, name) for name in GRAPHS})


def route() -> Axes:
    """Radios round a bay."""
    points = np.multiply(generate("uniform", 330, 2), (2.2, -1))
    points = points[np.hypot(*((points - (1.15, -0.45)) / (0.3, 0.36)).T) > 1]
    mesh, ax = Delaunay(points), _axes(8, 4)
    source, target = mesh.nearest([(0.1, -0.2), (2.1, -0.3)]).tolist()
    mesh.within(0.17).plot(ax, route=(source, target))
    for name, row in (("source", source), ("target", target)):
        ax.annotate(name, points[row], (0, 8), textcoords="offset points", ha="center", bbox=_WHITE)
    return ax


def cells() -> Axes:
    """A grid, a ring round a hub, a ring without one, and strays."""
    ring = [(x, y) for x in range(-5, 6) for y in range(-5, 6) if x * x + y * y == 25]
    grid = [(x, y) for x in range(-21, -8, 4) for y in range(-6, 7, 4)]
    strays = np.multiply(generate("uniform", 14, 3), (9, 16)) + np.array([22, -8])
    points = np.vstack([grid, ring, [(0, 0)], np.add(ring, (14, 0)), strays])
    return Delaunay(points).voronoi((-23, -8, 32, 8)).plot(_axes(9, 3))


def outline() -> Axes:
    """A horseshoe of soundings, with a pond."""
    x, y = spread = np.multiply(generate("uniform", 520, 5), (20, 12)).T
    is_land = (np.hypot(x - 12, (y - 11) / 2) > 3.6) & (np.hypot(x - 4, y - 5) > 2)
    whole = Delaunay(spread.T[is_land])
    axes = Figure((9, 3), layout="constrained").subplots(1, 2)
    for ax, part in zip(axes, (whole, whole.alpha_shape(1)), strict=True):
        sketch = Sketch(ax, whole.points, 0.02)
        sketch.edges(part.edges, FAINT, 0.6)
        sketch.edges(part.outline, BLUE, 1.6)
    return sketch.ax


def lake() -> Axes:
    names: dict[str, Any] = run_page(Path(__file__).parents[1] / "docs/guides/walls.md")
    (figure := Figure((9, 2.8), layout="constrained")).subplots(1, 2)
    left, right = figure.axes
    names["water"].plot(left)
    names["lanes"].plot(right, path=(0, 1))
    for ax in (left, right):
        for island in names["lake"].interiors:
            ax.fill(*island.xy, color=FAINT, zorder=0)
    return left


def words() -> Axes:
    left, right = Figure((8.6, 4.2), layout="constrained").subplots(1, 2, width_ratios=(3, 2))
    spanner, star = Spanner(list(WEDGE.values())), Sketch(left, list(WEDGE.values()), 0.12)
    delaunay = Delaunay(star.xy).edges
    star.cones(0, 1, 33, [1])
    star.edges(delaunay, FAINT, 1)
    star.edges(delaunay[delaunay[:, 0] == 0], "dimgrey", 1.2)
    star.edges([(2, 3), (3, 5), (5, 6)], GREEN, 6)
    for edge, colour in (((0, 3), BLUE), ((3, 5), ORANGE)):
        assert spanner.explain(*edge).status == ("greedy" if colour == BLUE else "wedge")
        star.edges([edge], colour, 2.5)
    star.sites(["p", " ", "q₀", "q₁", "r", "q₂", "q₃", " "])
    star.point_out("site", (-1, 0.3), (-8, 2))
    star.point_out("nearest", (-1, 10.3), (-9, 13))
    star.point_out("spoke", (-7, -6), (0, -9))
    star.point_out("cone, with the\nfan q₀ … q₃", (18, 1), (17, -7))
    star.point_out("greedy edge", (12, 8.3), (4, 17))
    star.point_out("rim, in green", (21.5, 17.2), (30, 22))
    star.point_out("wedge edge", (27, 11.4), (33, 18))
    star.point_out("arms: q₁ q₀\nand q₁ q₂ q₃", (30.2, 6), (32, -7))

    mesh = Sketch(right, [(0, 0), (10, 0), (5, 8), (5, -8), (15, 9)], 0.1)
    mesh.fill([0, 1, 2], BLUE)
    mesh.fill([1, 0, 3], BLUE)
    mesh.fill([2, 1, 4], FAINT)
    mesh.edges([(0, 1), (1, 2), (2, 0), (0, 3), (3, 1)], "dimgrey", 1.2)
    mesh.edges([(1, 4), (2, 4)], "dimgrey", 1.2, ":")
    for x, y, run in ((2.5, 0.6, 5), (7.5, -0.6, -5)):
        right.arrow(x, y, run, 0, head_width=0.35, length_includes_head=True, color="black")
    mesh.sites([" ", " ", " ", " ", "∞"])
    mesh.say("half-edge", 5, 1.6)
    mesh.say("its twin", 5, -1.6)
    mesh.say("ghost", 10, 5.7)
    mesh.point_out("hull", (7.5, -4), (12, -5.5))
    return star.ax


def pictures() -> Iterator[tuple[str, Axes]]:
    for draw in (overview, cones_and_wedge, degree_9, compare, route, cells, outline, lake, words):
        ax = draw()
        for each in ax.figure.axes:
            each.set_axis_off()
        yield draw.__name__.replace("_", "-"), ax
    for lesson in (survey_to_map, find_a_bug, write_the_spanner):
        yield from lesson()


if __name__ == "__main__":
    kind = sys.argv[2] if len(sys.argv) > 2 else ".svg"
    for name, axes in pictures():
        with Path(sys.argv[1], name + kind).open("wb") as stream:
            save(axes, stream, kind)
