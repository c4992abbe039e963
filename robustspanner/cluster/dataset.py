"""A Parquet file or folder as delayed frames, each of which a worker reads as one machine would."""

from functools import partial

from robustspanner.cluster.batch import Batch
from robustspanner.cluster.partitions import Names
from robustspanner.cluster.storage import Place
from robustspanner.cluster.tasks import Later, grouped, later
from robustspanner.errors import import_extra
from robustspanner.files import (
    Choice,
    Dataset,
    Options,
    doubts,
    id_texts,
    open_parquet,
    parquet_columns,
    parquet_records,
    plain_cells,
)

_ROWS_PER_READ = 1_000_000


def open_dataset(place: Place, options: Options) -> tuple[list[Later], Names]:
    data = open_parquet(place.path, place.files(), place.open)
    choice = parquet_columns(data, options)
    (x, y), label = choice[0].places, choice[1]
    names: Names = {"x": data.names[x], "y": data.names[y]}
    names |= {} if label is None else {"id": data.names[label]}
    if x == y or len(set(names.values())) < len(names):
        names = {key: key for key in names}
    parts, first = [], 0
    for part in data.parts:
        sizes = {k: len(rows) for k, rows in part.groups.items()}
        for groups in grouped(sizes, _ROWS_PER_READ) or [[]]:
            piece = data.piece(part, groups)
            parts.append(later(partial(read_part, piece, choice, options, names))(first))
            first += len(piece)
    return parts, names


def read_part(piece: Dataset, choice: Choice, options: Options, names: Names, first: int) -> Batch:
    """A column keeps its type. What the reading leaves in doubt travels with the frame."""
    pandas, arrow = import_extra("pandas", "cluster"), import_extra("pyarrow", "cluster")
    (x, y), label = choice[0].places, choice[1]
    records = parquet_records(piece, (choice[0], None), options, lambda row: f"row {first + row}")
    places = {"x": records.xs, "y": records.ys}
    columns = {
        key: arrow.array(plain_cells(places[key])) if x == y else piece.chunks(k)[0]
        for key, k in (("x", x), ("y", y))
    }
    if label is not None:
        ids = piece.chunks(label)[0]
        if "binary" in str(ids.type) or hasattr(ids.type, "storage_type"):
            ids = arrow.array([text or None for text in id_texts(piece.cells(label))], "string")
        columns["id"] = ids if records.owners is None else ids.take(records.owners)
    frame = pandas.DataFrame(
        {
            names[key]: column.to_numpy(zero_copy_only=False)
            if arrow.types.is_floating(column.type)
            else pandas.arrays.ArrowExtensionArray(column)
            for key, column in columns.items()
        }
    )
    frame.attrs["doubts"] = doubts(records, options)
    return frame
