import pickle

import pytest
from matplotlib.figure import Figure

from robustspanner import Delaunay, InputError, Spanner, plane_graph
from robustspanner.other_graphs import GRAPHS

POINTS = [(0, 0), (3, 0), (3, 0), ("3", "4"), (3, 100)]


def test_two_names_give_the_richer_classes():
    assert type(plane_graph(POINTS, "degree7")) is Spanner
    assert type(plane_graph(POINTS, "delaunay")) is Delaunay


@pytest.mark.parametrize("name", ["Gabriel", None, ["mst"]])
def test_an_unknown_name_is_refused_with_the_choices(name):
    with pytest.raises(InputError, match="choose from delaunay, half-theta6"):
        plane_graph(POINTS, name)


@pytest.mark.parametrize("name", GRAPHS)
def test_every_graph_has_the_shared_members_and_pickles(name):
    with pytest.raises(InputError, match="rows 1 and 2"):
        plane_graph(POINTS, name, duplicates="error")
    whole = plane_graph(POINTS, name)
    assert whole.within(4).edges.tolist() == [[0, 1], [1, 3]]
    for made in (whole, whole.within(4), whole.within(5).within(0)):
        graph, edges = pickle.loads(pickle.dumps(made)), made.edges.tolist()
        assert (graph.edges.tolist(), repr(graph)) == (edges, repr(made))
        assert not graph.edges.flags.writeable
        assert graph.representative.tolist() == [0, 1, 1, 3, 4]
        assert graph.degrees.sum() == graph.to_scipy().nnz == 2 * len(edges)
        assert sorted(map(sorted, graph.to_networkx().edges)) == edges
        assert graph.to_shapely().length == pytest.approx(graph.lengths.sum())
        assert graph.plot(Figure().add_subplot()).lines


def test_reprs():
    tree = plane_graph(POINTS, "mst")
    assert repr(tree) == "<mst: 4 sites, 3 edges, maximum degree 2>"
    assert repr(tree.within(3)) == "<mst, cut: 4 sites, 1 edges, maximum degree 1>"
