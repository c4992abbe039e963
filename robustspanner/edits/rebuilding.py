"""Makes a `Plane` or a `Line`, whichever suits the sites."""

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.construction import Construction, construct
from robustspanner.edits.line import Line
from robustspanner.edits.live_rows import LiveRows
from robustspanner.edits.plane import Change, Plane
from robustspanner.points import find_sites
from robustspanner.runtime import Indices, undirected_keys
from robustspanner.triangulation import triangulate


def built_shape(live: LiveRows) -> Plane | Line:
    sites = live.sites()
    ordered = find_sites(live.points.take(sites))
    built = construct(ordered.points, triangulate(ordered.points), trim=True)
    return _shape(live.points, sites[ordered.row], built)


def resized(live: LiveRows, shape: Plane | Line) -> tuple[LiveRows, Plane | Line]:
    """Copies with a fitting amount of room. No geometry is done."""
    packed, sites = live.packed()
    return packed, _shape(packed.points, packed.sites(), shape.packed(sites))


def difference(before: Indices, after: Indices) -> Change:
    old, new = undirected_keys(before), undirected_keys(after)
    return after[~np.isin(new, old)], before[~np.isin(old, new)]


def _shape(points: Coordinates, sites: Indices, built: Construction) -> Plane | Line:
    return Plane(points, sites, built) if len(built.marks) else Line(points, sites)
