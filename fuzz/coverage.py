"""Counts the branches of the algorithm that a set of points reaches."""

import numpy as np

from fuzz.stages import STAGE_NAMES, deciding_stages, stage_answers
from predicates import signs
from predicates.indexed import compare_angle_to_pi_2
from robustspanner import Spanner
from robustspanner.construction.state import GREEDY, WEDGE
from robustspanner.construction.steps import construct
from robustspanner.construction.trim import MAX_DEGREE, kept
from robustspanner.construction.wedge import inside_fan
from robustspanner.points.sites import find_sites
from robustspanner.testing.families import PointList
from robustspanner.triangulation.insertion import triangulate
from robustspanner.triangulation.mesh import GHOST, quadrilaterals, select_edges, target, turn

_FIRST_RIM = {1: "wedge: obtuse angle", 0: "wedge: right angle", -1: "wedge: acute angle"}
_LATER_RIM = "wedge: along a fan"

BRANCHES = (
    "no triangles",
    "merged rows",
    "cocircular tie",
    "boundary edge",
    *_FIRST_RIM.values(),
    _LATER_RIM,
    "degree 7",
    "trim",
    *(f"stage: {name}" for name in STAGE_NAMES),
)


def branches_reached(rows: PointList) -> set[str]:
    points = find_sites(rows).points
    _, mesh, (_, cones), marks = construct(points, triangulate(points), trim=True)
    facts = {
        "no triangles": not len(marks),
        "merged rows": len(points) < len(rows),
        # Each site's first edge is on a boundary by definition, so look for more than those.
        "boundary edge": np.count_nonzero(np.bitwise_count(cones) == 2) > len(points),
        "degree 7": Spanner(rows).degrees.max(initial=0) == MAX_DEGREE,
        "trim": (~kept(marks) & (marks & WEDGE != 0)).any(),
    }
    for greedy in np.flatnonzero(marks & GREEDY).tolist():
        for clockwise in (True, False):
            spoke = int(turn(mesh, greedy, clockwise))
            if inside_fan(mesh, cones, greedy, spoke, clockwise):
                q, r = target(mesh, greedy), target(mesh, spoke)
                facts[_FIRST_RIM[compare_angle_to_pi_2(points, q, mesh.corner[greedy], r)]] = True
                if inside_fan(mesh, cones, greedy, int(turn(mesh, spoke, clockwise)), clockwise):
                    facts[_LATER_RIM] = True
    # The in-circle test of each inner edge, asked again to see which stage answers it.
    quads = quadrilaterals(mesh, select_edges(mesh)[0])
    answers = stage_answers(signs.lifted_determinant, points, quads[(quads != GHOST).all(axis=1)])
    facts["cocircular tie"] = (answers[:, 2] == 0).any()
    stages = {f"stage: {name}" for name in deciding_stages(answers)}
    return {name for name, reached in facts.items() if reached} | stages
