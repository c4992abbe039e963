"""Write the exact Delaunay triangles, counterclockwise, or their outline."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

import numpy as np

from robustspanner.cli.flags import add_duplicates, add_missing, add_part
from robustspanner.cli.inputs import add_points, given_part, reading_options
from robustspanner.cli.outputs import (
    PICTURES,
    add_output,
    cells_of,
    summarise_scene,
    write_drawing,
)
from robustspanner.cli.scene import Scene, add_walls, input_files, using_segments
from robustspanner.delaunay import Delaunay
from robustspanner.errors import InputError, import_extra
from robustspanner.files import (
    POLYGON_KINDS,
    TRIANGLE_KINDS,
    Polygons,
    output_kind,
    read_points,
    warn_if_rounded,
    write_output,
)
from robustspanner.runtime import Doubles


def add_flags(parser: ArgumentParser) -> None:
    add_walls(parser, add_points(parser))
    add_output(parser, [*TRIANGLE_KINDS, *PICTURES])
    add_duplicates(parser)
    add_part(parser)
    add = parser.add_mutually_exclusive_group().add_argument
    add("--outline", action="store_true", help="write the polygons that the triangles cover")
    add("--value", metavar="COLUMN", help="write it as the height; z is also a geometry's height")
    add_missing(parser)


def run(arguments: Namespace) -> int:
    inputs, cut, file = input_files(arguments), given_part(arguments), None
    kind = output_kind(arguments.output, _kinds(arguments), *inputs)
    if arguments.value is not None and arguments.points is not None:
        with using_segments(arguments):
            wanted = [arguments.value], arguments.missing
            file = read_points(arguments.points, reading_options(arguments), *wanted)
    scene = Scene.given(arguments, file)
    part = cut(whole := scene.delaunay(arguments.duplicates))
    counts = f"{len(part.simplices)} triangles"
    if kind in PICTURES:
        write_drawing(arguments.output, scene, part)
    elif arguments.outline:
        write_output(arguments.output, kind, polygons := _outline(scene, part), *inputs)
        counts += f", {len(polygons.rows)} polygons"
    else:
        cells = cells_of(scene, part, part.edges if kind == ".graphml" else part.simplices)
        if arguments.value is not None:
            cells = replace(cells, heights=_heights(arguments, scene, whole))
        write_output(arguments.output, kind, cells, *inputs)
    summarise_scene(scene, part, counts, is_cut=part is not whole)
    return 0


def _kinds(arguments: Namespace) -> tuple[str, ...]:
    if arguments.value is not None:
        return tuple(kind for kind in TRIANGLE_KINDS if kind != ".npy")
    if arguments.missing:
        raise InputError("--missing needs --value")
    return POLYGON_KINDS if arguments.outline else (*TRIANGLE_KINDS, *PICTURES)


def _outline(scene: Scene, part: Delaunay) -> Polygons:
    shapely, points = import_extra("shapely", "shapely"), scene.all_rows(part).points
    polygons, rows = shapely.get_parts(part.to_polygons()), part.outline[:, 0]
    warn_if_rounded(points.take(np.unique(rows[rows >= len(scene.file.points)])), as_text=False)
    rings, polygon = shapely.get_rings(polygons, return_index=True)
    first = np.append(0, shapely.get_num_coordinates(rings).cumsum())
    first_ring = np.searchsorted(polygon, np.arange(len(polygons) + 1))
    shapes = shapely.area(polygons), shapely.get_coordinates(rings), first
    return Polygons(np.arange(len(polygons)), *shapes, None, scene.file.crs, first_ring)


def _heights(arguments: Namespace, scene: Scene, whole: Delaunay) -> Doubles:
    """For each row. A crossing has the value that it gives a query."""
    given, points = scene.values([arguments.value])[:, 0], scene.all_rows(whole).points
    corners = scene.added_corners(whole)
    if arguments.missing != "nan" and len(bare := corners[np.isnan(given[corners])]):
        raise InputError(
            f"{scene.where_corner(bare[0])}: a corner has no height; pass --missing nan to write "
            "the triangles round it without one"
        )
    crossings = points.take(np.arange(len(given), len(points)))
    return np.append(given, whole.interpolate(given, crossings) if len(crossings) else [])
