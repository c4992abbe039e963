"""The subject "constrained": its inputs, its failures, and its files."""

import pickle
import shlex
import sys
from itertools import islice
from random import Random

import numpy as np
import pytest

from robustspanner import Delaunay, InputError, testing, verify_triangulation
from robustspanner.testing.subjects import SUBJECTS

SUBJECT = SUBJECTS["constrained"]


def ours(points, walls):
    return Delaunay(points, "error", walls=walls).simplices


def wall_blind(points, walls):
    return Delaunay(points).simplices


@pytest.mark.parametrize("extreme", [False, True])
def test_our_own_passes_with_no_repeated_point_and_no_crossing(extreme):
    found = testing.fuzz(ours, "constrained", 40, extreme=extreme)
    assert found.ok and found.sets == 40, found


def test_the_walls_pass_through_sites_overlap_and_displace_edges():
    cut = overlap = displace = 0
    for ends in islice(SUBJECT.draw(Random(0), extreme=False), 40):
        points, walls = SUBJECT.arrays(ends)
        pieces = set(map(tuple, Delaunay(points, walls=walls).walls.tolist()))
        counts = [len(Delaunay(points, walls=[wall]).walls) for wall in walls]
        cut, overlap = cut + (max(counts, default=0) > 1), overlap + (sum(counts) > len(pieces))
        displace += not pieces <= set(map(tuple, Delaunay(points).edges.tolist()))
    assert min(cut, overlap, displace) >= 3


def test_an_ignored_wall_is_shrunk_saved_and_replayed(tmp_path):
    [failure] = testing.fuzz(wall_blind, "constrained", 6, out=tmp_path).failures
    assert (failure.kind, failure.points.shape, failure.walls.shape) == ("walls", (4, 2), (1, 2))
    report = verify_triangulation(
        failure.points, wall_blind(failure.points, []), walls=failure.walls
    )
    assert str(report.walls) == failure.detail and "walls: [(" in str(failure)
    [again] = testing.fuzz(wall_blind, "constrained", replay=failure.path).failures
    assert failure.path.suffix == ".poly" and np.array_equal(again.points, failure.points)
    assert np.array_equal(pickle.loads(pickle.dumps(again)).walls, failure.walls)
    assert testing.fuzz(ours, "constrained", replay=failure.path).ok


def test_a_command_gets_a_poly_file(tmp_path):
    kite = "4 2 0 0\n1 0 0\n2 4 -1\n3 8 0\n4 4 1\n{} 0\n1 1 3\n{}0\n"
    (path := tmp_path / "kite.poly").write_text(kite.format(1, ""))
    command = shlex.join([sys.executable, "-m", "robustspanner", "triangulate"]) + " {}"
    assert testing.fuzz(command + " --walls {}", "constrained", 2, timeout=60).ok
    [failure] = testing.fuzz(command, "constrained", timeout=60, replay=path).failures
    assert failure.detail == "edge (1, 3) crosses wall (0, 2)"
    path.write_text(kite.format(2, "2 2 4\n"))
    with pytest.raises(InputError, match=r"kite\.poly: two segments cross"):
        testing.fuzz(ours, "constrained", replay=path)
