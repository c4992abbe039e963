"""The graphs that users ask for by name."""

from robustspanner.delaunay import Delaunay
from robustspanner.errors import without_walls
from robustspanner.graph import PlaneGraph
from robustspanner.other_graphs import graph_kind
from robustspanner.points import Duplicates, PointsLike, find_sites
from robustspanner.runtime import read_only
from robustspanner.spanner import Spanner


@without_walls
def plane_graph(points: PointsLike, name: str, duplicates: Duplicates = "merge") -> PlaneGraph:
    """A plane graph on the points, exactly, with the members that `Spanner` and `Delaunay` share.

    ===========  =================================================================
    name         edges
    ===========  =================================================================
    delaunay     those of `Delaunay`, which is what is returned
    half-theta6  a spanner of stretch 2
    degree7      those of `Spanner`, which is what is returned
    degree6      a spanner of degree 6 and stretch 6
    degree4      a spanner of degree 4 and stretch 20
    gabriel      pq, if no other site is in the closed disk with diameter pq
    relative     pq, if no site is nearer to both p and q than they are to each other
    mst          the minimum spanning tree
    ===========  =================================================================

    `docs/theory/other-graphs.md` defines each, and says how far its bounds are confirmed.
    `points` and `duplicates` are as for `Spanner`.

    >>> plane_graph([(0, 0), (1, 0), (1, 1), (0, 1)], "gabriel").edges.tolist()
    [[0, 1], [0, 3], [1, 2], [2, 3]]
    """
    if name == "degree7":
        return Spanner(points, duplicates)
    if name == "delaunay":
        return Delaunay(points, duplicates)
    return NamedGraph(points, name, duplicates)


class NamedGraph(PlaneGraph):
    """What `plane_graph` gives where there is no richer class. It keeps no triangulation."""

    def __init__(self, points: PointsLike, name: str, duplicates: Duplicates = "merge") -> None:
        kind = graph_kind(name)
        self._title, self._options = name, {"name": name}
        self._sites = find_sites(points, duplicates)
        self._edges = read_only(self._sites.as_rows(kind.edges(self._sites.points)))
