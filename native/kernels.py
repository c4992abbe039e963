"""Every kernel in the library. Each takes exactly the types that its annotations name.

`python -m native --list` prints them. Each group shares helpers, so one process compiles it.
"""

from robustspanner.checking import (
    certificate,
    covering,
    crossings,
    detours,
    obstacles,
    placement,
    proximity,
    spanning,
    triangles,
)
from robustspanner.cluster import boundary, fringes
from robustspanner.construction import cones, greedy, listing, order, shortcuts, trim, wedge
from robustspanner.dual import diagram, rings
from robustspanner.edits import marking, plane
from robustspanner.files.output import edge_lines
from robustspanner.files.tables import splitting
from robustspanner.other_graphs import degree4, forest, gabriel, half_theta6, relative
from robustspanner.outlines import loops, polygons
from robustspanner.paths import dijkstra, lengths, ties
from robustspanner.points import curve, decimals
from robustspanner.queries import chains, collinear, hubs, hull, location, nearest, reach
from robustspanner.runtime import Kernel, pairs
from robustspanner.triangulation import insertion, mesh, removal, sections
from robustspanner.walls import bays, embedding, regions

GROUPS: dict[str, tuple[Kernel, ...]] = {
    "construction": (
        cones._find_first_edges,
        cones._place_spokes,
        greedy._take_edges_that_fit,
        listing._list_keys,
        order._merge_edges,
        shortcuts._drop_blocked_edges,
        shortcuts._find_leaders,
        shortcuts._find_long_fans,
        shortcuts._fill_cones,
        trim._mark_crowded,
        trim._mark_rims,
        wedge._find_wedges,
    ),
    "edits": (marking.enter_edges, plane._insert, plane._nearest, plane._repair),
    "checking": (
        certificate._inspect_line,
        certificate._inspect_triangles,
        crossings._sweep_for_crossings,
        detours._offer_paths,
        detours._spread_paths,
        obstacles._follow_segments,
        obstacles._trace_walls,
        placement._place_edges,
        proximity._find_intruder,
        spanning._clear_pairs,
        covering._find_intruders,
        covering._find_site_on_side,
        covering._link_stars,
        covering._match_sides,
        triangles._look_from_sides,
        triangles._look_up_triangles,
        triangles._orient_triangles,
    ),
    "queries": (
        hubs._count_spokes,
        hubs._list_spokes,
        hull._follow_hull,
        collinear.search_line,
        location.locate,
        location.lowest_triangles,
        nearest.descend,
        nearest.jump,
        nearest.nearest_corners,
    ),
    "walls": (bays._close_bays, bays._tell_fans_apart, embedding._embed_walls, regions._tour),
    "cells": (diagram._list_triangles, diagram._mark_sides, rings._look_from_middles),
    "outlines": (
        chains._bisect_chains,
        chains._find_quadrants,
        loops._trace,
        mesh._find_border,
        polygons._find_holes,
        reach._drop_farther_sites,
        reach._narrow,
    ),
    "paths": (
        dijkstra._search,
        lengths._compare_lengths,
        ties._list_tight_edges,
        ties._sum_lengths,
        ties._tell_apart,
    ),
    "triangulation": (
        insertion._insert_sites,
        insertion._off_the_line,
        removal._glue,
        removal._list_sides,
        sections._insert_section,
        mesh._find_leaving,
        mesh._name_triangles,
        mesh._select_edges,
    ),
    "other graphs": (
        degree4._compare_anchors,
        degree4._follow_hulls,
        degree4._settle_contests,
        gabriel._test_disks,
        half_theta6._merge_by_height,
        half_theta6._sweep_cones,
        forest._join_components,
        relative._walk_through_lunes,
    ),
    "reading and writing": (
        curve._follow_curve,
        curve._place_on_grid,
        decimals._rescale,
        decimals._scan,
        edge_lines._interleave,
        pairs._count,
        pairs._deal,
        splitting._split,
    ),
    "cluster": (boundary._judge_edges, fringes._mark_fringe),
}

KERNELS = [kernel for group in GROUPS.values() for kernel in group]
