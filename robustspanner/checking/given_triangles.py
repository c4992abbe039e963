"""Someone's triangles: the well-formed ones as triples of sites, and the first that is not."""

import numpy as np

from robustspanner.checking.report import Check
from robustspanner.points import Sites, whole_rows
from robustspanner.runtime import Indices


def site_triangles(sites: Sites, triangles: object) -> tuple[Indices, Check]:
    """Any row at a site may stand for it."""
    rows = known = whole_rows(triangles, 3)
    wrong, fault = None, ""
    if len(rows) and (rows.min() < 0 or rows.max() >= sites.row_count):
        exists = ((rows >= 0) & (rows < sites.row_count)).all(axis=1)
        known, wrong = rows[exists], rows[exists.argmin()]
        fault = "names a point that does not exist"
        if (rows.min(), rows.max()) == (1, sites.row_count):
            fault += "; rows count from 0, and these seem to count from 1"
    corners = sites.of_row.take(known.astype(np.intp, copy=False))
    a, b, c = corners.T
    pinched = (a == b) | (b == c) | (c == a)
    if pinched.any():
        corners = corners[~pinched]
        if wrong is None:
            wrong, fault = known[pinched.argmax()], "has two corners at one place"
    if wrong is None:
        return corners, Check("well_formed", True, f"{len(corners):,} triangles")
    witness = {"triangle": [int(row) for row in wrong]}
    return corners, Check("well_formed", False, "triangle {triangle} " + fault, witness)
