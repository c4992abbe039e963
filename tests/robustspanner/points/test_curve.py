"""The order along the curve, and the sites that are gathered in it."""

import numpy as np

from predicates.grids import from_integers
from robustspanner.points import along_curve, as_coordinates, curve, find_sites
from robustspanner.runtime import BLOCK, call, on_threads


def test_each_cell_is_beside_the_one_before(either_way):
    for side, step in ((64, 1), (32, 64), (64, 1024)):
        for corner in {0, 2**16 - side * step, 2**15 // (side * step) * side * step}:
            x, y = (np.indices((side, side), np.uint32) * step + corner).reshape(2, -1)
            cells = x << 16 | y
            call(curve._follow_curve, curve._four_levels(), cells, 0, len(cells))
            order = cells.argsort()
            assert (np.diff(cells[order] // step**2) == 1).all()
            steps = np.diff(np.column_stack([x, y])[order].astype(int), axis=0)
            assert (abs(steps).sum(axis=1) == step).all()


def test_a_cluster_gets_a_curve_of_its_own():
    grid = np.random.default_rng(0).permutation(np.indices((16, 16)).reshape(2, -1).T)
    order = along_curve(as_coordinates(np.vstack([grid, [(10**9, 10**9)]])))
    assert (abs(np.diff(grid[order[order < len(grid)]], axis=0)).sum(axis=1) == 1).all()


def test_threads_gather_both_parts_of_wide_integers():
    rows = from_integers(np.random.default_rng(0).integers(2**62, size=(2 * BLOCK + 5, 2)))
    with on_threads(5):
        sites = find_sites(rows)
    assert np.array_equal(sites.row, find_sites(rows).row)
    assert np.array_equal(sites.rows.high, rows.high) and np.array_equal(sites.rows.low, rows.low)
