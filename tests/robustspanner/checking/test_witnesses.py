"""What a report says about small faults, and what is refused before there is one."""

import numpy as np
import pytest

from robustspanner import InputError, verify, verify_triangulation

SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]


def test_an_edge_over_one_site_of_a_line():
    report = verify([(0, 0), (2, 2), (1, 1)], [(0, 1), (0, 2), (1, 2)])
    assert report.planar.witness == report.delaunay.witness == {"edge": [0, 1], "site": 2}


@pytest.mark.parametrize("turns", range(4))
def test_a_site_on_a_side_with_nothing_beyond(turns):
    half = [(k + turns) % 4 for k in range(3)]
    witness = verify_triangulation([*SQUARE, (1, 1)], [half]).tiling.witness
    assert (witness["site"], sorted(witness["edge"])) == (4, sorted(half[::2]))


def test_one_missing_triangle_is_a_difference_from_ours():
    witness = verify_triangulation(SQUARE, [(0, 1, 3)]).canonical.witness
    assert (sorted(witness["triangle"]), witness["extra"], witness["missing"]) == ([1, 2, 3], 0, 1)


def test_each_line_of_a_description_has_its_verdict():
    lines = verify(SQUARE, [(0, 2), (1, 3), (0, 1)]).describe().splitlines()
    verdicts = dict(line.split()[:2] for line in lines)
    assert [verdicts[key] for key in ("degree", "planar", "canonical")] == ["yes", "FAILED", "no"]


@pytest.mark.parametrize("shape", [(2, 3), (1, 2, 2), (4,)])
def test_integer_arrays_of_other_shapes_are_no_edges(shape):
    with pytest.raises(InputError, match="not a pair"):
        verify(SQUARE, np.zeros(shape, int))


def test_a_corner_may_be_a_whole_float_but_no_fraction():
    assert verify_triangulation(SQUARE, [(0, 1.0, 2), (0, 2, 3)]).ok
    with pytest.raises(InputError, match="triangle 0"):
        verify_triangulation(SQUARE, [(0, 1.5, 2), (0, 2, 3)])
