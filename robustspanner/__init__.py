"""The planar spanner of maximum degree 7, decided with exact predicates.

The names in ``__all__`` are public, and so are those that `docs/reference/api.md` lists from
`protocol`, `cluster` and `testing`. Everything else is internal.
"""

from robustspanner import runtime  # noqa: F401  # first: it checks that `predicates` is ours
from robustspanner.by_name import plane_graph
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
from robustspanner.point_table import PointTable, read_points
from robustspanner.spanner import Spanner
from robustspanner.storage import keep_old_modules
from robustspanner.tessellation import Voronoi

keep_old_modules()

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
    "Voronoi",
    "plane_graph",
    "read_points",
    "stretch",
    "stretch_bound",
    "verify",
    "verify_triangulation",
]
