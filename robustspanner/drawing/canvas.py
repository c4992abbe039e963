"""Sites, edges and witnesses on Matplotlib axes."""

import math
import warnings
from collections.abc import Sequence
from typing import IO, Any

import gmpy2
import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.checking import Check, EdgesLike, site_edges
from robustspanner.construction import precedes
from robustspanner.errors import import_extra
from robustspanner.points import Sites
from robustspanner.runtime import Indices

# But for the grey and the red, Okabe and Ito's colours, which colour-blind readers tell apart.
FAINT, BLUE, ORANGE, GREEN, RED, PURPLE = (
    "#d4d4d4", "#0072b2", "#e69f00", "#009e73", "#d5001e", "#cc79a7",
)  # fmt: skip
MAX_LABELS = 40
_SEGMENTS_PER_LINE = 5_000  # the raster backend fails on very long paths


def new_axes() -> Any:
    """Axes on a figure that no window system knows about."""
    figure = import_extra("matplotlib.figure", "plot").Figure((8, 8), layout="constrained")
    return figure.add_subplot()


def save(ax: Any, stream: IO[bytes], kind: str) -> None:
    settings = {"svg.fonttype": "none", "svg.hashsalt": "robustspanner"}
    with import_extra("matplotlib", "plot").rc_context(settings):
        metadata = {"Date": None} if kind == ".svg" else {}
        ax.figure.savefig(stream, format=kind[1:], dpi=150, bbox_inches="tight", metadata=metadata)


class Canvas:
    """Sites on axes, moved and scaled if doubles could not tell them apart."""

    def __init__(self, ax: Any, sites: Sites) -> None:
        self.ax = import_extra("matplotlib.pyplot", "plot").gca() if ax is None else ax
        self.sites = sites
        self.xy, labels = _frame(sites.points)
        self.width = float(np.clip(40 / math.sqrt(len(sites) + 1), 0.2, 1.8))
        self.ax.set(aspect="equal", adjustable="datalim", **labels)

    def segments(self, edges: Any, colour: str, label: str, weight: float = 1) -> None:
        for start in range(0, len(edges), _SEGMENTS_PER_LINE):
            pairs = self.xy[edges[start : start + _SEGMENTS_PER_LINE]]
            line = np.pad(pairs, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2)
            name = "_" if start else label
            self.ax.plot(*line.T, color=colour, lw=self.width * weight, label=name)

    def highlight(self, chain: Any, colour: str, label: str) -> None:
        """A bold line through some rows, or a ring around one."""
        style = {"marker": "o", "mfc": "none", "ms": 9 if len(chain) < 3 else 0, "alpha": 0.8}
        self.ax.plot(*self.xy[self.sites.of_row[chain]].T, color=colour, lw=3, label=label, **style)

    def cones(self, apex: int, delaunay: Indices) -> None:
        neighbours = delaunay[:, ::-1][delaunay == apex].tolist()
        if not neighbours:
            return
        nearest = neighbours[0]
        for site in neighbours[1:]:
            nearest = site if precedes(self.sites.points, apex, site, nearest) else nearest
        centre, (dx, dy) = self.xy[apex], self.xy[nearest] - self.xy[apex]
        radius = 1.25 * np.hypot(*(self.xy[neighbours] - centre).T).max()
        for cone in range(8):
            angle = math.atan2(dy, dx) - np.linspace(cone, cone + 1, 13) * math.pi / 4
            arc = centre + radius * np.column_stack([np.cos(angle), np.sin(angle)])
            shade = {"alpha": 0.22 if cone % 2 else 0.08, "label": "_" if cone != 1 else "cones"}
            self.ax.fill(*np.vstack([centre, arc]).T, color=PURPLE, **shade)
            place = centre + 0.92 * (arc[6] - centre)
            self.ax.text(*place, f"C{cone}", color="#8e4585", ha="center", va="center")

    def _witness(self, check: Check) -> None:
        label = f"fails: {check.name}"
        for key in ("edge", "other", "pair", "path", "vertex", "site", "opposite"):
            rows = np.ravel(check.witness.get(key, []))
            if len(rows) and all(0 <= row < self.sites.row_count for row in rows):
                self.highlight(rows, GREEN if key == "path" else RED, label)
                label = "_"

    def given_edges(self, edges: EdgesLike) -> None:
        pairs, well_formed = site_edges(self.sites, edges)
        if not well_formed:
            warnings.warn("malformed edges are not drawn; verify names them", stacklevel=3)
        self.segments(pairs, BLUE, "given edges")

    def finish(self, witness: Sequence[Check], labels: Sequence[object] | None) -> Any:
        """Add the failed checks, the sites, their rows' labels and the legend."""
        for check in witness:
            self._witness(check)
        self.ax.plot(*self.xy.T, ".", color="black", ms=3.5 * self.width, mew=0, zorder=3)
        if self.ax.get_legend_handles_labels()[0]:
            legend = self.ax.legend(
                loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False
            )
            for line in legend.get_lines():
                line.set_linewidth(2)
        if labels is not None:
            style = {"textcoords": "offset points", "fontsize": 8, "parse_math": False}
            for row, place in zip(self.sites.row, self.xy, strict=True):
                self.ax.annotate(str(labels[row]), place, (4, 4), **style)
        return self.ax


def _frame(points: Coordinates) -> tuple[Any, dict[str, str]]:
    """Positions to draw at, and axis labels if they are not the coordinates themselves."""
    doubles = points.rounded()
    size = np.abs(doubles).max(initial=0)
    if not len(points) or (1e-100 < size < 1e100 and np.ptp(doubles, axis=0).max() > 1e-9 * size):
        return doubles, {}
    exact = np.array([points[k] for k in range(len(points))], object)
    corner = exact.min(axis=0)
    with gmpy2.context():
        power = int(gmpy2.floor(gmpy2.log10(gmpy2.mpfr((exact - corner).max() or 1))))
        power = power if abs(power) > 5 else 0
        unit = f" in units of 1e{power}" if power else ""
        labels = {
            f"{axis}label": f"{axis} − {axis}₀{unit}, where {axis}₀ ≈ {gmpy2.mpfr(origin):.10g}"
            for axis, origin in zip("xy", corner, strict=True)
        }
    return ((exact - corner) / gmpy2.mpq(10) ** power).astype(np.float64), labels
