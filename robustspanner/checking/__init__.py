"""Judges anyone's edges or triangles: the guarantees, with witnesses, and the stretch.

In: points, and edges or triangles. Out: a `Report` or a `Stretch`. Imports `walls` and what
is below it.
"""

from robustspanner.checking.crossings import find_crossing
from robustspanner.checking.given_edges import MalformedEdgeError, site_edges
from robustspanner.checking.given_triangles import site_triangles
from robustspanner.checking.report import Check, Report
from robustspanner.checking.stretching import Stretch, stretch, stretch_bound
from robustspanner.checking.triangles import verify_triangulation
from robustspanner.checking.verification import verify
