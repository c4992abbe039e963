"""Judges the other graphs: by their guarantees, and against other builds of the same sites."""

from robustspanner import Delaunay, plane_graph
from robustspanner.other_graphs import GRAPHS
from robustspanner.runtime.execution import forced
from robustspanner.testing.families import PointList
from robustspanner.testing.findings import Answer, Finding, raised
from robustspanner.testing.subjects import SUBJECTS

OTHER_GRAPHS = [name for name in GRAPHS if name != "degree7"]


def judge_graph(name: str, points: PointList) -> Finding | None:
    """The kind of a finding begins with the graph's name."""
    try:
        found = _judge(name, points)
    except Exception as error:
        found = raised(error).finding
    return found and Finding(f"{name}-{found.kind}", found.detail)


def _judge(name: str, points: PointList) -> Finding | None:
    with forced(compiled=True):
        graph, backwards = plane_graph(points, name), plane_graph(points[::-1], name).edges
        edges, cells = graph.edges, graph.simplices if isinstance(graph, Delaunay) else graph.edges
    if broken := SUBJECTS[name].judge(points, Answer(cells)):
        return broken
    with forced(compiled=False):
        if plane_graph(points, name).edges.tolist() != edges.tolist():
            return Finding("engines", "the compiled and interpreted edges differ")
    renamed = graph.representative[len(points) - 1 - backwards]
    if sorted(map(sorted, renamed.tolist())) != edges.tolist():
        return Finding("order", "the edges depend on the order of the rows")
    return None
