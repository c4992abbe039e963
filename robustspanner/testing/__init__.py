"""Degenerate families of points.

In: a family's name, a count and a seed. Out: points.
"""

from robustspanner.testing.families import DEGENERATE, RANDOM, generate

__all__ = ["DEGENERATE", "RANDOM", "generate"]
