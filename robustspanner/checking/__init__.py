"""Judges anyone's edges: the guarantees, with witnesses, and the stretch.

In: points and edges. Out: a `Report` or a `Stretch`. Imports `construction`, `graphs` and what
is below them.
"""

from robustspanner.checking.given import EdgesLike, MalformedEdgeError, site_edges
from robustspanner.checking.report import Check, Report
from robustspanner.checking.stretching import Stretch, stretch, stretch_bound
from robustspanner.checking.verification import verify

__all__ = [
    "Check",
    "EdgesLike",
    "MalformedEdgeError",
    "Report",
    "Stretch",
    "site_edges",
    "stretch",
    "stretch_bound",
    "verify",
]
