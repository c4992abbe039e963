"""The Voronoi cells, as users see them."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from predicates.lazy import cached_property
from predicates.rationals import NumberLike, rational
from robustspanner.drawing import draw_cells, frame
from robustspanner.dual import Box, Diagram, box_around, exact_box
from robustspanner.errors import import_extra, warn
from robustspanner.points import Labelled, Rows, Sites, as_coordinates, find_sites
from robustspanner.runtime import Doubles, read_only
from robustspanner.storage import State, from_stored, to_stored
from robustspanner.triangulation import Mesh, triangulate

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes


class Voronoi:
    """The Voronoi cells within a closed box, as `Delaunay.voronoi` gives them.

    The cell of a site is the part of the box that is no nearer to any other. One that has no area
    is empty, and so is that of a merged row. Which cells there are, and which touch, is exact.
    """

    def __init__(self, sites: Sites, mesh: Mesh, box: Iterable[NumberLike] | None) -> None:
        self._sites, self._mesh = sites, mesh
        self._box = box_around(sites.points) if box is None else exact_box(box)
        self._diagram = Diagram(sites.points, mesh, self._box)

    @property
    def box(self) -> tuple[Fraction, ...]:
        """(xmin, ymin, xmax, ymax), exactly."""
        bounds = *self._box.low, *self._box.high
        return tuple(Fraction(int(bound.numerator), int(bound.denominator)) for bound in bounds)

    @cached_property
    def edges(self) -> Rows:
        """(m, 2) the rows whose cells share a side of positive length, with i < j in each, sorted.

        Cells that meet at a corner share no side, and an empty cell has none.
        """
        return read_only(self._sites.as_rows(self._diagram.edges()))

    @cached_property
    def areas(self) -> Doubles:
        """(n,) each exact cell's area, to a relative 10⁻¹⁰; infinite or 0 beyond doubles."""
        areas = np.zeros(self._sites.row_count)
        areas[self._sites.row] = self._diagram.areas
        return read_only(areas)

    def to_arrays(self) -> tuple[Doubles, Rows]:
        """(corners, indptr). Row i has the closed ring ``corners[indptr[i]:indptr[i+1]]``, if any.

        Each is a valid polygon, counterclockwise, with its corners at the nearest doubles.
        Neighbours have the very same corners, unless rounding folds one over itself: that becomes
        its convex hull. One that rounding collapses, or makes infinite, is empty, with a warning.
        """
        rings, rows = self._diagram.rings(), self._sites.row
        if len(lost := rows[self._diagram.present & (rings.sizes() == 0)]):
            warn(
                f"doubles cannot hold {len(lost):,} of the cells, which are left empty; "
                f"the first is that of row {lost.min()}"
            )
        sites = np.full(self._sites.row_count, -1)
        sites[rows] = np.arange(len(rows))
        corners, first = rings.closed(sites)
        return corners, first

    def to_shapely(self) -> NDArray[np.object_]:
        """(n,) the polygons of `to_arrays`."""
        shapely, (corners, first) = import_extra("shapely", "shapely"), self.to_arrays()
        filled = np.flatnonzero(np.diff(first))
        polygons = np.full(self._sites.row_count, shapely.Polygon(), object)
        if len(filled):
            offsets = np.append(first[filled], len(corners)), np.arange(len(filled) + 1)
            polygons[filled] = shapely.from_ragged_array(
                shapely.GeometryType.POLYGON, corners, offsets
            )
        return polygons

    def to_geopandas(self) -> "GeoDataFrame":
        """A frame of `areas`, as ``area``, and `to_shapely`, with the input's labels and CRS."""
        geopandas, labels = import_extra("geopandas", "gis"), self._sites.labels
        index = None if labels is None else import_extra("pandas", "gis").Index(labels.tolist())
        return geopandas.GeoDataFrame(
            {"area": self.areas.copy()}, index, geometry=self.to_shapely(), crs=self._sites.crs
        )

    def plot(self, ax: "Axes | None" = None, *, labels: Sequence[object] | None = None) -> "Axes":
        """Draw the cells on Matplotlib axes, and return them. `labels` has a name for each row."""
        diagram, points = self._diagram, self._sites.points
        view, axis_labels, _ = frame(as_coordinates(self._box), [])
        if axis_labels:  # doubles would not show the box where it is, so all is moved
            (x, y), (right, top) = self._box
            scale = rational(view[1].max()) / max(right - x, top - y)
            *moved, far = (
                ((a - x) * scale, (b - y) * scale) for a, b in [*points.exact, (right, top)]
            )
            points = as_coordinates(moved)
            diagram = Diagram(points, self._mesh, Box((0, 0), far))
        corners, first = diagram.rings()
        rings = [ring for ring in np.split(corners, first[1:-1]) if len(ring)]
        names = None if labels is None else [labels[row] for row in self._sites.row.tolist()]
        ax = draw_cells(ax, rings, points.rounded(), names)
        ax.set(**axis_labels)
        return ax

    def __repr__(self) -> str:
        cells = np.count_nonzero(self._diagram.present)
        return f"<Voronoi: {len(self._sites):,} sites, {cells:,} cells in the box>"

    def __getstate__(self) -> State:
        sites = self._sites
        given = Labelled(sites.rows, sites.labels, sites.crs, sites.columns)
        return {**to_stored(given), "options": {"box": self.box}}

    def __setstate__(self, state: State) -> None:
        sites = find_sites(from_stored(state))
        Voronoi.__init__(self, sites, triangulate(sites.points), **state["options"])
