"""Cells on Matplotlib axes, each with its site."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from robustspanner.drawing.canvas import BLUE
from robustspanner.errors import import_extra
from robustspanner.runtime import Doubles

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_cells(
    ax: "Axes | None", rings: list[Doubles], sites: Doubles, names: Sequence[object] | None
) -> "Axes":
    """The view is that of the cells, which leaves out any site beyond them."""
    axes: Axes = import_extra("matplotlib.pyplot", "plot").gca() if ax is None else ax
    width = float(np.clip(40 / math.sqrt(len(rings) + 1), 0.2, 1.8))
    collection = import_extra("matplotlib.collections", "plot").PolyCollection
    axes.add_collection(collection(rings, facecolor=(BLUE, 0.08), edgecolor=BLUE, lw=width))
    axes.autoscale_view()
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    axes.set(aspect="equal", xlim=(left, right), ylim=(bottom, top))
    shown = np.flatnonzero((((left, bottom) <= sites) & (sites <= (right, top))).all(axis=1))
    axes.plot(*sites[shown].T, ".", color="black", ms=3.5 * width, mew=0)
    if names is not None:
        for k in shown.tolist():
            text = axes.annotate(str(names[k]), sites[k], (4, 4), textcoords="offset points")
            text.set(fontsize=8, parse_math=False)
    return axes
