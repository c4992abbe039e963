"""Exact geometric predicates in the plane.

Each takes points as pairs of numbers, in any mix of ``int``, ``float``, NumPy scalars,
``Fraction``, ``Decimal``, gmpy2 numbers, SymPy rationals and text, and answers for the
rationals that they denote. Zero means exactly zero. All of them can also be called from a
Numba function, on integers and floats.

>>> orientation((0, 0), (1e308, 1e308), (5e-324, 0))
-1

The names in ``__all__`` are public. The submodules serve robustspanner, and may change.
"""

import sys

from predicates.pointwise import (
    compare_angle_to_pi_2,
    compare_angle_to_pi_4,
    compare_distance,
    cones,
    incircle,
    orientation,
    perturbed_incircle,
)

__robustspanner__ = True  # tells this package from a user's module of the same name

if sys.modules.get("numba"):  # otherwise its entry point does this, when it first compiles
    from predicates.compiled import extension  # noqa: F401

__all__ = [
    "compare_angle_to_pi_2",
    "compare_angle_to_pi_4",
    "compare_distance",
    "cones",
    "incircle",
    "orientation",
    "perturbed_incircle",
]
