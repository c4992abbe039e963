"""Someone's edges: the well-formed ones as pairs of sites, and the first that is not."""

import numpy as np

from robustspanner.checking.report import Check
from robustspanner.errors import InputError
from robustspanner.points import Sites, whole_rows
from robustspanner.runtime import Indices, sorted_keys, undirected_keys, unpack


class MalformedEdgeError(InputError):
    """Its one argument is the failed check."""


def site_edges(sites: Sites, edges: object) -> tuple[Indices, Check]:
    """Any row at a site may stand for it. The result is sorted, with the lower site first."""
    rows = whole_rows(edges, 2)
    known = (rows >= 0) & (rows < sites.row_count)
    known = known[:, 0] & known[:, 1]
    ends = sites.of_row.take(rows.compress(known, axis=0).astype(np.intp, copy=False))
    keys = undirected_keys(ends)
    loop = ends[:, 0] == ends[:, 1]
    proper = sorted_keys(keys[~loop])
    repeats = np.flatnonzero(proper[1:] == proper[:-1])
    pairs = np.column_stack(unpack(np.delete(proper, repeats)))
    if not known.all():
        position, fault = known.argmin(), "names a point that does not exist"
    elif loop.any():
        position, fault = loop.argmax(), "is a loop: both ends are at one place"
    elif len(repeats):
        position, fault = np.flatnonzero(keys == proper[repeats[0]])[1], "repeats an earlier edge"
    else:
        return pairs, Check("well_formed", True, f"{len(pairs):,} distinct edges")
    witness = {"edge": [int(row) for row in rows[position]]}
    return pairs, Check("well_formed", False, "edge {edge} " + fault, witness)
