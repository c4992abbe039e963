"""Sites, edges and witnesses on Matplotlib axes."""

import math
from collections.abc import Sequence, Sized
from typing import IO, TYPE_CHECKING

import numpy as np

from robustspanner.checking import Check, site_edges, site_triangles
from robustspanner.construction import precedes
from robustspanner.drawing.framing import circle_through, frame, near_ones, window
from robustspanner.errors import InputError, import_extra, warn
from robustspanner.points import Sites
from robustspanner.runtime import Doubles, Indices

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# But for the grey and the red, Okabe and Ito's colours, which colour-blind readers tell apart.
FAINT, BLUE, ORANGE, GREEN, RED, PURPLE = (
    "#d4d4d4", "#0072b2", "#e69f00", "#009e73", "#d5001e", "#cc79a7",
)  # fmt: skip
MAX_LABELS = 40
_SEGMENTS_PER_LINE = 5_000  # the raster backend fails on very long paths


def new_axes() -> "Axes":
    """Axes on a figure that no window system knows about."""
    figure = import_extra("matplotlib.figure", "plot").Figure((8, 8), layout="constrained")
    ax: Axes = figure.add_subplot()
    return ax


def panels(ax: "Axes", count: int) -> list["Axes"]:
    """`ax` and more axes beside it, two to a row."""
    if count < 2:
        return [ax] * count
    grid = ax.figure.add_gridspec((count + 1) // 2, 2)
    ax.figure.figure.set_size_inches(13, 7 * grid.nrows)
    ax.set_subplotspec(grid[0])
    return [ax, *(ax.figure.add_subplot(grid[k]) for k in range(1, count))]


def save(ax: "Axes", stream: IO[bytes], kind: str) -> None:
    settings = {"svg.fonttype": "none", "svg.hashsalt": "robustspanner"}
    with import_extra("matplotlib", "plot").rc_context(settings):
        metadata = {"Date": None} if kind == ".svg" else {}
        figure = ax.figure.figure  # not a subfigure
        figure.savefig(stream, format=kind[1:], dpi=150, bbox_inches="tight", metadata=metadata)


class Canvas:
    """Collects what to draw. `finish` draws it, zoomed to the cones, paths and witnesses."""

    def __init__(self, ax: "Axes | None", sites: Sites) -> None:
        self.ax: Axes = import_extra("matplotlib.pyplot", "plot").gca() if ax is None else ax
        self.sites = sites
        self._layers: list[tuple[Indices, str, str, float]] = []
        self._chains: list[tuple[list[int], str, str]] = []
        self._circles: list[Indices] = []
        self._star: list[int] = []  # for cones: the apex, its nearest, and its near neighbours

    def segments(self, edges: Indices, colour: str, label: str, weight: float = 1) -> None:
        self._layers.append((edges, colour, label, weight))

    def walls(self, edges: Indices) -> None:
        self.segments(edges, "black", "walls", 1.6)

    def given_edges(self, edges: object) -> None:
        """Someone's edges, or the sides of their triangles."""
        if np.iterable(edges) and not isinstance(edges, str | bytes):
            edges = rows = np.asarray(edges) if hasattr(edges, "__array__") else list(edges)
            if len(rows) and isinstance(rows[0], Sized) and len(rows[0]) == 3:
                corners, well_formed = site_triangles(self.sites, edges)
                sides = corners[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
                return self._given(sides, well_formed, "triangles")
        self._given(*site_edges(self.sites, edges), "edges")

    def _given(self, pairs: Indices, well_formed: Check, noun: str) -> None:
        if not well_formed:
            warn(f"malformed {noun} are not drawn; verify names them")
        self.segments(pairs, BLUE, f"given {noun}")

    def highlight(self, chain: list[int], colour: str, label: str) -> None:
        """A bold line through some rows, or a ring around one."""
        self._chains.append((self.sites.of_row[chain].tolist(), colour, label))

    def cones(self, apex: int, delaunay: Indices) -> None:
        if neighbours := _neighbours(delaunay, apex):
            nearest = neighbours[0]
            for site in neighbours[1:]:
                nearest = site if precedes(self.sites.points, apex, site, nearest) else nearest
            self._star = [apex, nearest, *near_ones(self.sites.points, apex, neighbours)]

    def finish(self, witness: Sequence[Check], labels: Sequence[object] | None) -> "Axes":
        """Add the failed checks, the sites, their rows' labels and the legend."""
        if labels is not None and len(labels) <= self.sites.row.max(initial=0) and len(self.sites):
            raise InputError(
                f"{len(labels):,} labels are too few for {self.sites.row_count:,} rows"
            )
        for check in witness:
            self._witness(check)
        marked = [site for chain, *_ in self._chains for site in chain] + self._star[:1]
        focus = marked + (self._star or self._surroundings(marked))
        xy, axis_labels, far = frame(self.sites.points, focus)
        fans = self._fans(xy)
        view = window(xy, np.vstack([xy[focus], *fans]), 0.1 if fans else 0.35)
        shown = np.arange(len(xy))
        if view is not None:
            shown = shown[((view[0] <= xy) & (xy <= view[1])).all(axis=1)]
        width = float(np.clip(40 / math.sqrt(len(shown) + 1), 0.2, 1.8))
        for edges, colour, label, weight in self._layers:
            placed = edges[~far[edges].all(axis=1)] if far.any() else edges
            self._draw_segments(xy, placed, label, colour, width * weight)
        self._draw_marks(xy, fans)
        self.ax.plot(*xy.T, ".", color="black", ms=3.5 * width, mew=0, zorder=3)
        self.ax.set(aspect="equal", adjustable="datalim" if view is None else "box", **axis_labels)
        if view is not None:
            self.ax.set(xlim=(view[0][0], view[1][0]), ylim=(view[0][1], view[1][1]))
        self._draw_legend()
        if labels is not None:
            named = shown.tolist()
            if (marked or witness) and len(named) > MAX_LABELS:
                named = list(dict.fromkeys(marked))
                named = named if len(named) <= MAX_LABELS else [named[0], named[-1]]
            backing = {"fc": "white", "lw": 0, "alpha": 0.7, "pad": 0.5}  # against the bold lines
            for site in named:
                name = str(labels[self.sites.row[site]])
                text = self.ax.annotate(name, xy[site], (4, 4), textcoords="offset points")
                text.set(fontsize=8, parse_math=False, bbox=backing if marked else None)
        return self.ax

    def _witness(self, check: Check) -> None:
        label, rows = f"fails: {check.name}", {}
        for key in ("triangle", "other", "edge", "pair", "path", "vertex", "site", "opposite"):
            named = [check.witness[key]] if key in check.witness else []
            rows[key] = [row for row in np.ravel(named) if 0 <= row < self.sites.row_count]
            if rows[key]:
                closing = rows[key][:1] if key != "path" and len(rows[key]) == 3 else []
                self.highlight(rows[key] + closing, GREEN if key == "path" else RED, label)
                label = "_"
        if check.name == "delaunay":
            corners = rows["triangle"] + rows["edge"] + rows["opposite"]
            self._circles += [self.sites.of_row[corners]] * (len(corners) == 3)

    def _surroundings(self, marked: list[int]) -> list[int]:
        """One site alone has no size to zoom to."""
        if len(set(marked)) != 1:
            return []
        neighbours = [q for edges, *_ in self._layers for q in _neighbours(edges, marked[0])]
        return near_ones(self.sites.points, marked[0], neighbours)

    def _fans(self, xy: Doubles) -> list[Doubles]:
        """The outline of each cone."""
        if not self._star:
            return []
        centre, arms = xy[self._star[0]], xy[self._star[1:]] - xy[self._star[0]]
        (px, py), (qx, qy) = (self.sites.points[site] for site in self._star[:2])
        size = max(abs(qx - px), abs(qy - py))  # the nearest may be too near for doubles
        first = math.atan2((qy - py) / size, (qx - px) / size)
        radius = 1.25 * np.hypot(*arms.T).max()
        angles = (first - np.linspace(cone, cone + 1, 13) * math.pi / 4 for cone in range(8))
        arcs = (centre + radius * np.column_stack([np.cos(a), np.sin(a)]) for a in angles)
        return [np.vstack([centre, arc]) for arc in arcs]

    def _draw_segments(
        self, xy: Doubles, edges: Indices, label: str, colour: str, width: float
    ) -> None:
        for start in range(0, len(edges), _SEGMENTS_PER_LINE):
            pairs = xy[edges[start : start + _SEGMENTS_PER_LINE]]
            line = np.pad(pairs, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2)
            self.ax.plot(*line.T, label="_" if start else label, color=colour, lw=width)

    def _draw_marks(self, xy: Doubles, fans: list[Doubles]) -> None:
        for cone, fan in enumerate(fans):
            label = "cones" if cone == 1 else "_"
            self.ax.fill(*fan.T, color=PURPLE, alpha=0.22 if cone % 2 else 0.08, label=label)
            x, y = fan[0] + 0.92 * (fan[7] - fan[0])
            self.ax.text(x, y, f"C{cone}", color="#8e4585", ha="center", va="center")
        for chain, colour, label in self._chains:
            (line,) = self.ax.plot(*xy[chain].T, color=colour, lw=3, alpha=0.8, label=label)
            line.set(marker="o", mfc="none", ms=9 if len(chain) < 3 else 0)
        for corners in self._circles:
            if circle := circle_through(xy[corners]):
                outline = import_extra("matplotlib.patches", "plot").Circle
                self.ax.add_artist(
                    outline(*circle, fill=False, color=RED, ls="--", in_layout=False)
                )

    def _draw_legend(self) -> None:
        if self.ax.get_legend_handles_labels()[0]:
            legend = self.ax.legend(
                loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False
            )
            for line in legend.get_lines():
                line.set_linewidth(2)


def _neighbours(edges: Indices, site: int) -> list[int]:
    return list(map(int, edges[:, ::-1][edges == site]))
