"""Makes a `Plane` or a `Line`, whichever suits the sites."""

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.construction import Construction, construct
from robustspanner.edits.line import Line
from robustspanner.edits.plane import Change, Plane
from robustspanner.edits.register import Register
from robustspanner.points import find_sites
from robustspanner.runtime import Indices, undirected_keys
from robustspanner.triangulation import triangulate


def built_shape(register: Register) -> Plane | Line:
    sites = register.sites()
    ordered = find_sites(register.points.take(sites))
    built = construct(ordered.points, triangulate(ordered.points), trim=True)
    return _shape(register.points, sites[ordered.row], built)


def resized(register: Register, shape: Plane | Line) -> tuple[Register, Plane | Line]:
    """Copies with a fitting amount of room. No geometry is done."""
    packed, sites = register.packed()
    return packed, _shape(packed.points, packed.sites(), shape.packed(sites))


def difference(before: Indices, after: Indices) -> Change:
    old, new = undirected_keys(before), undirected_keys(after)
    return after[~np.isin(new, old)], before[~np.isin(old, new)]


def _shape(points: Coordinates, sites: Indices, built: Construction) -> Plane | Line:
    return Plane(points, sites, built) if len(built.marks) else Line(points, sites)
