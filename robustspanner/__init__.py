"""The planar spanner of maximum degree 7, decided with exact predicates.

The names in ``__all__`` are public, and so are those that `docs/reference/api.md` lists from
`protocol`, `cluster` and `testing`. Everything else is internal.
"""

from robustspanner import clash  # noqa: F401
from robustspanner.checking import (
    Check,
    Report,
    Stretch,
    stretch,
    stretch_bound,
    verify,
    verify_triangulation,
)
from robustspanner.delaunay import Delaunay
from robustspanner.dynamic import DynamicSpanner
from robustspanner.errors import InputError, PlanarWarning
from robustspanner.explanation import Explanation
from robustspanner.loading import PointTable, read_points
from robustspanner.named import plane_graph
from robustspanner.spanner import Spanner

__version__ = "0.1.0"

__all__ = [
    "Check",
    "Delaunay",
    "DynamicSpanner",
    "Explanation",
    "InputError",
    "PlanarWarning",
    "PointTable",
    "Report",
    "Spanner",
    "Stretch",
    "plane_graph",
    "read_points",
    "stretch",
    "stretch_bound",
    "verify",
    "verify_triangulation",
]
