"""The plane graphs that can be asked for by name, a module each.

In: the coordinates of sites. Out: edges, as pairs of sites. Imports `construction` and what is
below it.
"""

from robustspanner.catalogue.cutting import compare_lengths, edges_within, exact_length

__all__ = [
    "compare_lengths",
    "edges_within",
    "exact_length",
]
