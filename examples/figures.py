"""Draws the manual's figures. Usage: python -m examples.figures FOLDER [.svg or .png]"""

import sys
from pathlib import Path
from typing import Any

from robustspanner import Spanner, plane_graph
from robustspanner.catalogue import GRAPHS
from robustspanner.cli.commands.compare import side_by_side
from robustspanner.drawing.canvas import new_axes, save
from robustspanner.files import Options, read_points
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


def _axes(width: float, height: float) -> Any:
    ax = new_axes()
    ax.figure.set_size_inches(width, height)
    return ax


def overview() -> Any:
    points = generate("uniform", 160, 4)
    return Spanner(points * (2.6, 1)).plot(_axes(8, 3.3))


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


if __name__ == "__main__":
    kind = sys.argv[2] if len(sys.argv) > 2 else ".svg"
    for draw in (overview, cones_and_wedge, degree_9, compare):
        axes = draw()
        for each in axes.figure.axes:
            each.set_axis_off()
        with Path(sys.argv[1], draw.__name__.replace("_", "-") + kind).open("wb") as stream:
            save(axes, stream, kind)
