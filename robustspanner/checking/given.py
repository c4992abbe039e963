"""Someone's edges: the well-formed ones as pairs of sites, and the first that is not."""

import numbers
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from robustspanner.checking.report import Check
from robustspanner.errors import InputError
from robustspanner.points import Sites
from robustspanner.runtime import Indices, sorted_keys, undirected_keys, unpack

EdgesLike: TypeAlias = Any


class MalformedEdgeError(InputError):
    """Its one argument is the failed check."""


def site_edges(sites: Sites, edges: EdgesLike) -> tuple[Indices, Check]:
    """Any row at a site may stand for it. The result is sorted, with the lower site first."""
    rows = _whole_pairs(edges)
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


def _whole_pairs(edges: EdgesLike) -> NDArray[Any]:
    if not np.iterable(edges) or isinstance(edges, str | bytes):
        raise InputError(f"edges must be pairs of rows, not {type(edges).__name__}")
    if hasattr(edges, "__array__"):
        edges = np.asarray(edges)
        if edges.dtype.kind in "iu" and edges.shape[1:] == (2,):
            return edges  # type: ignore[no-any-return]
        edges = edges.tolist()
    pairs = []
    for position, edge in enumerate(edges):
        pair = tuple(edge) if np.iterable(edge) else ()
        if len(pair) != 2 or not all(isinstance(v, numbers.Real) and v % 1 == 0 for v in pair):
            raise InputError(f"edge {position}: {str(edge)[:60]} is not a pair of row numbers")
        pairs.append((int(pair[0]), int(pair[1])))
    return np.array(pairs, object).reshape(-1, 2)
