"""Write the exact Delaunay triangles, counterclockwise."""

from argparse import ArgumentParser, Namespace

from robustspanner.cli.flags import add_duplicates
from robustspanner.cli.inputs import add_points
from robustspanner.cli.outputs import PICTURES, add_output, summarise_scene, write_graph
from robustspanner.cli.scene import Scene, add_walls, input_files
from robustspanner.files import TRIANGLE_KINDS, output_kind


def add_flags(parser: ArgumentParser) -> None:
    add_walls(parser, add_points(parser))
    add_output(parser, [*TRIANGLE_KINDS, *PICTURES])
    add_duplicates(parser)


def run(arguments: Namespace) -> int:
    kind = output_kind(arguments.output, [*TRIANGLE_KINDS, *PICTURES], *input_files(arguments))
    scene = Scene.given(arguments)
    delaunay = scene.delaunay(arguments.duplicates)
    corners = delaunay.edges if kind == ".graphml" else delaunay.simplices
    write_graph(arguments, kind, scene, delaunay, corners)
    summarise_scene(scene, delaunay, f"{len(delaunay.simplices)} triangles")
    return 0
