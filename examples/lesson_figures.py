"""The pictures of the lessons. Each is drawn from what the lesson's own code computes."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from examples.pages import run_page
from examples.sketch import BLUE, FAINT, ORANGE, PURPLE, RED, Sketch

ROOT = Path(__file__).resolve().parents[1]


def _lesson(name: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        for folder in ("examples", "conformance"):
            shutil.copytree(ROOT / folder, folder)
        return run_page(ROOT / "docs" / "lessons" / f"{name}.md")


def survey_to_map() -> Iterator[tuple[str, Axes]]:
    yield "survey-map", _lesson("survey-to-map")["ax"]


def find_a_bug() -> Iterator[tuple[str, Axes]]:
    names = _lesson("find-a-bug")
    lost = names["lost"] - names["lost"][0]
    panels = Figure((5.5, 5)).subplots(1, 2)
    answers = {"the suspect": names["wrong"], "exact": names["Delaunay"](names["lost"]).simplices}
    for ax, (title, triangles) in zip(panels, answers.items(), strict=True):
        sketch = Sketch(ax, lost)
        for a, b, c in triangles:
            sketch.fill([a, b, c], BLUE)
            sketch.edges([(a, b), (b, c), (c, a)], BLUE, 1)
        sketch.sites(range(len(lost)))
        ax.set_title(title, size=10)
    yield "lost-site", panels[0]

    sketch = Sketch(Figure((4.5, 4.5)).add_subplot(), names["tied"], 0.12)
    for a, b, c in names["overlapping"]:
        sketch.edges([(a, b), (b, c), (c, a)], "grey", 1)
    witness = names["verify_triangulation"](names["tied"], names["overlapping"]).tiling.witness
    sketch.fill(witness["triangle"], BLUE)
    sketch.fill(witness["other"], ORANGE)
    sketch.circle(witness["triangle"])
    sketch.sites(range(len(names["tied"])))
    yield "overlap", sketch.ax


def write_the_spanner() -> Iterator[tuple[str, Axes]]:
    names = _lesson("write-the-spanner")
    points, greedy, printed = names["points"], names["greedy"], names["printed"]

    def rows(edges: Any) -> list[list[int]]:
        return sorted([points.index(p), points.index(q)] for p, q in edges)

    def begin() -> Sketch:
        sketch = Sketch(Figure((8.5, 6.4)).add_subplot(), points, 0.03)
        sketch.edges(rows(names["edges"]), FAINT, 1)
        sketch.sites(f"{row:^2}" for row in range(len(points)))
        return sketch

    sketch = begin()
    sketch.edges(rows(names["edges"]), "darkgrey", 1)
    for place, ends in enumerate(names["edges"], 1):
        x, y = np.mean(ends, axis=0)
        clear = {"fc": "white", "lw": 0, "pad": 0.3}
        sketch.ax.text(x, y, str(place), color=BLUE, size=8, ha="center", va="center", bbox=clear)
    yield "step-order", sketch.ax

    sketch = begin()
    sketch.cones(0, 11, 15)
    sketch.edges(rows(e for e in names["edges"] if points[0] in e), "dimgrey", 1.2)
    for k, part in enumerate((0.5, 0.7, 0.35, 0.7, 0.6, 0.5, 0.5, 0.2)):  # clear of the edges
        turn = complex(*points[11]) * np.exp(-1j * np.pi / 4 * (k + part)) * 0.95
        sketch.say(f"cone {k}", turn.real, turn.imag, PURPLE, 8)
    yield "step-cones", sketch.ax

    sketch = begin()
    sketch.cones(0, 11, 15)
    sketch.edges(rows(greedy), BLUE)
    yield "step-greedy", sketch.ax

    sketch = begin()
    sketch.cones(7, 9, 62, [0])
    sketch.edges(rows(greedy), BLUE)
    sketch.edges(rows(printed - greedy), ORANGE, 2.5)
    sketch.point_out("the cone of 7 whose fan is\n9, 0, 5, 6", (2, 11), (12, 19))
    yield "step-wedges", sketch.ax

    sketch = begin()
    sketch.edges(rows(greedy), BLUE)
    sketch.edges(rows(names["trimmed"] - greedy), ORANGE, 2.5)
    sketch.edges(rows(printed - names["trimmed"]), RED, 1.5, "--")
    sketch.point_out("trimmed", (-16.1, 12.6), (-17, 7))
    yield "step-trim", sketch.ax
