"""What each release stored still opens, whole. The samples were written by that release."""

import pickle
from fractions import Fraction

import pytest

import robustspanner
from robustspanner import protocol
from tests.inputs import ROOT, case

STORED = ROOT / "tests" / "stored"
TRIANGLE = [(0, 0), (4, 0), (4, 3), (0, 0)]


def load(name):
    return pickle.loads((STORED / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize(
    ("name", "points"),
    [
        ("spanner-decimals-1", [(x + Fraction(1, 10), y + Fraction(1, 4)) for x, y in TRIANGLE]),
        ("spanner-wide-1", [(x * 2**90 + 1, y * 2**90) for x, y in TRIANGLE]),
        ("spanner-rationals-1", [(x + Fraction(y == 3, 3**99), y) for x, y in TRIANGLE]),
    ],
)
def test_spanners_keep_their_exact_points(name, points):
    spanner = load(name)
    assert type(spanner) is robustspanner.Spanner
    assert spanner._sites.rows.exact == points
    assert spanner.edges.tolist() == [[0, 1], [1, 2]]
    assert spanner.representative.tolist() == [0, 1, 2, 0]


def test_a_spanner_keeps_its_options():
    assert load("untrimmed-1").degrees[0] == 9


def test_a_triangulation():
    assert sorted(*load("delaunay-1").simplices.tolist()) == [0, 1, 2]


def test_voronoi_cells_keep_their_box():
    cells = load("voronoi-3")
    assert (type(cells), cells.box) == (robustspanner.Voronoi, (0, 0, 4, Fraction(1, 2)))
    assert cells.areas.tolist() == [1, 1, 0, 0]


def test_a_spanner_keeps_its_walls_its_region_and_its_crossings():
    spanner = load("walled-3")
    assert spanner.added.tolist() == [[-1, 0], [2, 0], [1, 2], [Fraction(1, 3)] * 2]
    assert [edge for edge in spanner.walls.tolist() if 7 in edge] == [[k, 7] for k in range(4)]
    assert (len(spanner.edges), len(spanner.walls)) == (14, 9)


def test_a_packet_goes_on_round_its_face():
    packet = load("packet-1")
    assert packet == protocol.forward((0, 0), [(0, 2)], protocol.Packet((0, 0), (3, 0)))[1]
    assert protocol.forward((0, 2), [(0, 0), (0, 4)], packet)[0] == 1


def test_a_named_graph_and_a_cut_one():
    whole, cut = load("named-2"), load("cut-2")
    assert repr(whole) == "<mst: 3 sites, 2 edges, maximum degree 2>"
    assert (whole.edges.tolist(), cut.edges.tolist()) == ([[0, 1], [1, 2]], [[1, 2]])
    assert cut.representative.tolist() == [0, 1, 2, 0]


def test_labels_and_the_crs():
    spanner = load("labelled-2")
    assert (spanner.labels.tolist(), spanner.crs.to_epsg()) == (list("abcd"), 27700)
    assert spanner.edges.tolist() == [[0, 1], [1, 2]]


def test_the_names_of_the_columns():
    delaunay = load("columns-3")
    assert delaunay._sites.columns == ("across", "up", True)
    assert delaunay._sites.rows.exact == TRIANGLE


def test_a_dynamic_spanner_goes_on_where_it_was():
    live = load("dynamic-2")
    assert (live.rows.tolist(), live.edges.tolist()) == ([1, 2, 3], [[1, 2], [1, 3]])
    assert [edges.tolist() for edges in live.changes] == [[[1, 3]], [[0, 1]]]
    assert live.insert((9, 9)) == 4


def test_a_report_on_a_named_graph():
    report = load("graph-report-1")
    assert report.failures == [report.minimal]
    assert report.minimal.witness == {"pair": [0, 1]}


def test_an_explanation():
    explanation = load("explanation-1")
    assert explanation == robustspanner.Spanner(case("degree_9_as_printed")).explain(0, 4)
    assert "trimmed" in str(explanation)


def test_a_report_and_a_check():
    report, check = load("report-1"), load("check-1")
    assert type(report) is robustspanner.Report
    assert report.failures == [check]
    assert (str(check), check.witness) == ("vertex 0 has degree 9", {"vertex": 0, "degree": 9})
    assert len(report.describe().splitlines()) == len(report.to_dict()["checks"]) == 7


def test_a_stretch():
    assert load("stretch-1") == robustspanner.Stretch(1.4, (0, 2))


def test_the_protocols_classes():
    run = load("run-1")
    assert (type(run), run.edges.tolist(), run.messages) == (protocol.Run, [[0, 1], [1, 2]], 18)
    assert load("message-1") == protocol.Message("a", "b", "verdict", True)


def test_errors_and_warnings():
    assert repr(load("input-error-1")) == "InputError('row 1: nan is not finite')"
    assert type(load("planar-warning-1")) is robustspanner.PlanarWarning
