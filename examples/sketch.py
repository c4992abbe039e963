"""A labelled drawing of a few points, for the lessons and the glossary."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Wedge
from numpy.typing import ArrayLike

from robustspanner.drawing import BLUE, FAINT, GREEN, ORANGE

__all__ = ["BLUE", "FAINT", "GREEN", "ORANGE", "PURPLE", "RED", "Sketch"]

PURPLE, RED = "#8e4585", "#d5001e"


class Sketch:
    """Points are named by row. The view is theirs, whatever else is drawn."""

    def __init__(self, ax: Axes, points: ArrayLike, margin: float = 0.06) -> None:
        self.ax, self.xy = ax, np.array(points, float)
        pad = margin * np.ptp(self.xy, axis=0).max()
        (left, bottom), (right, top) = self.xy.min(axis=0) - pad, self.xy.max(axis=0) + pad
        ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
        ax.set_axis_off()

    def sites(self, names: Iterable[object], colour: str = "black") -> None:
        ring = {"boxstyle": "circle,pad=0.18", "fc": "white", "ec": colour, "lw": 0.8}
        for name, (x, y) in zip(names, self.xy, strict=True):
            self.ax.text(x, y, str(name), ha="center", va="center", size=8, bbox=ring, zorder=5)

    def edges(self, pairs: ArrayLike, colour: str, width: float = 2, dashes: str = "-") -> None:
        ends = self.xy[np.asarray(pairs)]
        line = np.pad(ends, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2)
        self.ax.plot(*line.T, color=colour, lw=width, ls=dashes)

    def fill(self, corners: ArrayLike, colour: str) -> None:
        self.ax.fill(*self.xy[np.asarray(corners)].T, color=colour, alpha=0.25, lw=0)

    def circle(self, corners: ArrayLike) -> None:
        a, *others = self.xy[np.asarray(corners)]
        sides = np.array(others) - a
        radius = np.linalg.solve(2 * sides, (sides**2).sum(axis=1))
        outline = Circle(tuple(a + radius), np.hypot(*radius), fill=False, ec="grey", ls="--")
        self.ax.add_artist(outline)

    def cones(
        self, site: int, nearest: int, radius: float, numbers: Iterable[int] = range(8)
    ) -> None:
        dx, dy = self.xy[nearest] - self.xy[site]
        for k in numbers:
            start = np.degrees(np.arctan2(dy, dx)) - 45 * k
            shade = Wedge(tuple(self.xy[site]), radius, start - 45, start, fc=PURPLE, lw=0)
            shade.set_alpha(0.18 if k % 2 else 0.08)
            self.ax.add_artist(shade)

    def say(self, words: str, x: float, y: float, colour: str = "black", size: int = 10) -> None:
        self.ax.text(x, y, words, color=colour, size=size, ha="center", va="center")

    def point_out(self, words: str, at: tuple[float, float], place: tuple[float, float]) -> None:
        line = {"arrowstyle": "-", "color": "grey", "lw": 0.7}
        self.ax.annotate(words, at, place, arrowprops=line, ha="center", va="center")
