"""File formats.

In: a name and `Options`. Out: a `PointFile`, or the rows of an edge file; and the way back, for
results. Imports `walls` and what is below it.
"""

from robustspanner.files.cells import other_columns, plain_cells
from robustspanner.files.evidence import doubts
from robustspanner.files.graph_files import read_edges, read_triangles
from robustspanner.files.numbered import SEGMENTS_UNUSED, read_poly
from robustspanner.files.output.contents import (
    Cells,
    Places,
    Polygons,
    are_doubles,
    exact_text,
    warn_if_rounded,
)
from robustspanner.files.output.destination import open_output, output_kind, staged
from robustspanner.files.output.text_formats import check_xml_text
from robustspanner.files.output.writers import (
    EDGE_KINDS,
    POINT_KINDS,
    POLYGON_KINDS,
    TRIANGLE_KINDS,
    encoded,
    write_output,
)
from robustspanner.files.parquet_data import Dataset, files_below, open_parquet
from robustspanner.files.parquet_points import parquet_columns, parquet_records
from robustspanner.files.point_files import (
    PointFile,
    naming_errors,
    point_file,
    read_points,
    read_records,
)
from robustspanner.files.records import Choice, id_texts
from robustspanner.files.source import Options, delimiter_named, suffix
from robustspanner.files.wall_files import Role, WallFile, read_walls
