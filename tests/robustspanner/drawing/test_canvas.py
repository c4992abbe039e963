import numpy as np
import pytest

from robustspanner import Spanner, verify
from robustspanner.drawing.canvas import new_axes
from tests.inputs import EXPECTED, FAMILIES, case, family


def drawn(ax):
    return {line.get_label(): line.get_xydata() for line in ax.lines}


def test_each_kind_of_edge_is_drawn_apart():
    points, expected = case("degree_9_as_printed"), EXPECTED["degree_9_as_printed"]
    spanner = Spanner(points)
    failures = verify(points, expected["untrimmed"]).failures
    ax = spanner.plot(new_axes(), cones=0, path=(1, 7), witness=failures)
    lines, places = drawn(ax), np.array(points, float)
    assert len(lines["Delaunay"]) == 3 * len(expected["delaunay"])
    assert len(lines["greedy"]) == 3 * len(expected["greedy"])
    assert len(lines["wedge"]) == 3 * (len(expected["edges"]) - len(expected["greedy"]))
    assert np.array_equal(lines["path"], places[spanner.path(1, 7)])
    assert lines["fails: degree"].tolist() == [[0, 0]]
    assert len(ax.patches) == 8


@pytest.mark.parametrize(("offset", "step"), [(10**30, 1), (10**400, 10**350), (0, 5e-324)])
def test_points_that_doubles_would_merge_stay_apart(offset, step):
    ax = Spanner([(offset + x * step, y * step) for x in range(3) for y in range(3)]).plot(
        new_axes()
    )
    assert len(np.unique(ax.lines[-1].get_xydata(), axis=0)) == 9
    assert "x₀" in ax.get_xlabel()


@pytest.mark.parametrize(
    ("name", "count"), [("grid", 0), ("grid", 1), *((f, 12) for f in FAMILIES)]
)
def test_every_family_renders(name, count):
    spanner = Spanner(family(name, count))
    ax = spanner.plot(new_axes(), cones=0 if count else None)
    ax.figure.draw_without_rendering()
    assert len(ax.lines[-1].get_xydata()) == len(set(spanner.representative))
