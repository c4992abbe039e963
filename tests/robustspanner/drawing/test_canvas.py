import numpy as np
import pytest

from robustspanner import Delaunay, Spanner, verify, verify_triangulation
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


def in_view(ax):
    """The positions of the sites that the axes show."""
    ax.figure.draw_without_rendering()
    low, high = np.transpose([ax.get_xlim(), ax.get_ylim()])
    places = ax.lines[-1].get_xydata()
    return places[((low <= places) & (places <= high)).all(axis=1)]


def test_cones_zoom_to_their_site_on_the_hull_too():
    points = np.array(family("uniform", 500))
    spanner = Spanner(points)
    assert len(in_view(spanner.plot(new_axes()))) == 500
    for row in (7, points[:, 0].argmin()):
        ax = spanner.plot(new_axes(), cones=row, labels=range(500))
        assert 3 < len(in_view(ax)) < 80 and points[row].tolist() in in_view(ax).tolist()
        assert str(row) in {text.get_text() for text in ax.texts} and len(ax.texts) <= 48


def test_a_path_is_shown_whole_and_little_else():
    points = np.array(family("uniform", 500))
    goal = np.hypot(*(points - points[0]).T).argsort()[12]
    spanner = Spanner(points)
    shown = in_view(spanner.plot(new_axes(), path=(0, goal))).tolist()
    assert len(shown) < 60 and all(points[row].tolist() in shown for row in spanner.path(0, goal))


@pytest.mark.parametrize("far", [1000, 10**30, 10**400])
def test_a_triangles_witness_is_told_apart_however_small(far):
    points = [(far + x, far + y) for x, y in [(0, 0), (4, -1), (8, 0), (4, 1)]] + [(0, 0), (0, 9)]
    triangles = [(0, 1, 2), (0, 2, 3)]
    failure = verify_triangulation(points, triangles).delaunay
    ax = Delaunay(points).plot(new_axes(), witness=[failure], edges=triangles)
    assert len(np.unique(in_view(ax), axis=0)) == 4
    outline, (circle,) = drawn(ax)["fails: delaunay"], ax.patches
    assert len(outline) == 4 and len(drawn(ax)["given triangles"]) == 3 * 6
    assert np.hypot(*(outline - circle.center).T) == pytest.approx(circle.radius)


def test_added_rows_need_labels_too():
    fenced = Delaunay([(1, 1)], region=[[(0, 0), (5, 0), (0, 5)]])
    with pytest.raises(ValueError, match="1 labels are too few for 4 rows"):
        fenced.plot(new_axes(), labels=["well"])
