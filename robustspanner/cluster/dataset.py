"""A Parquet file or folder as delayed frames, by PyArrow's rules for a data set.

Whatever starts with `_` or `.` is no part of it, at any depth. A folder `key=value` gives its
files a column. Files come in natural order, and each is read by name, with its own types.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import unquote

from robustspanner.cluster.partitions import Names
from robustspanner.cluster.storage import Place
from robustspanner.cluster.tasks import grouped, later
from robustspanner.errors import InputError, import_extra
from robustspanner.files import Options, choose_columns, parquet_errors
from robustspanner.points import names_coordinates

_ROWS_PER_READ = 1_000_000
_HIVE_NULL = "__HIVE_DEFAULT_PARTITION__"
_UNNAMED_INDEX = re.compile(r"__index_level_\d+__|__null_dask_index__")


def open_dataset(place: Place, options: Options) -> tuple[list[Any], Names]:
    """Reads only the files' footers."""
    files = [file for file in place.files() if not re.search("/[._]", _below(place, file))]
    if not files:
        raise InputError("this folder holds no Parquet files")
    files.sort(key=lambda file: re.sub(r"\d+", lambda number: number[0].zfill(30), file))
    names: Names = {}
    parts: list[Any] = []
    for file in files:
        with _opened(place, file) as reader:
            schema, footer = reader.schema_arrow, reader.metadata
            if parts and not footer.num_rows:
                continue
            columns = list(schema.names)
            columns += [key for key in _hive_values(place, file) if key not in columns]
            names = names or _chosen(columns, schema.pandas_metadata or {}, options)
            for name in names.values():
                if columns.count(name) != 1:
                    many = "more than one" if name in columns else "no"
                    raise InputError(f"there is {many} column {name!r}")
        sizes = {k: footer.row_group(k).num_rows for k in range(footer.num_row_groups)}
        for row_groups in grouped(sizes, _ROWS_PER_READ) or [[]]:
            parts.append(later(read_part)(place, file, row_groups, set(names.values())))
    return parts, names


def read_part(place: Place, file: str, row_groups: list[int], names: set[str]) -> Any:
    pandas, arrow = import_extra("pandas", "cluster"), import_extra("pyarrow", "cluster")
    with _opened(place, file) as reader:
        stored = sorted(names.intersection(reader.schema_arrow.names))
        table = reader.read_row_groups(row_groups, stored, use_threads=False)
        table.validate(full=True)
    columns = {name: table[name] for name in stored}
    for name in names.difference(stored):
        columns[name] = arrow.repeat(_hive_values(place, file)[name], len(table))
    return pandas.DataFrame(
        {
            name: column.to_numpy()
            if arrow.types.is_floating(column.type)
            else pandas.arrays.ArrowExtensionArray(column)
            for name, column in columns.items()
        }
    )


def _chosen(columns: list[str], about_pandas: dict[str, Any], options: Options) -> Names:
    """A stored pandas index is used only where a flag names it."""
    index = about_pandas.get("index_columns", [])
    flagged = {name.casefold() for name in (options.x, options.y, options.id) if name}
    hidden = [
        (name in index or bool(_UNNAMED_INDEX.fullmatch(name))) and name.casefold() not in flagged
        for name in columns
    ]
    shown = ["" if hide else name for name, hide in zip(columns, hidden, strict=True)]
    if options.x is None and names_coordinates(columns) and not names_coordinates(shown):
        raise InputError("a coordinate seems to be a pandas index; choose them with --x and --y")
    axes, label = choose_columns(shown, [not hide for hide in hidden], options)
    found = (*axes.places, label)
    return {
        key: columns[k] for key, k in zip(("x", "y", "id"), found, strict=True) if k is not None
    }


@contextmanager
def _opened(place: Place, file: str) -> Iterator[Any]:
    """An error names the file, if it is one of several."""
    parquet = import_extra("pyarrow.parquet", "cluster")
    try:
        with parquet_errors(), place.system().open_input_file(file) as stream:
            yield parquet.ParquetFile(stream)
    except InputError as error:
        if file == place.path:
            raise
        raise InputError(f"{_below(place, file)[1:]}: {error}") from None


def _below(place: Place, file: str) -> str:
    return file.removeprefix(place.path)


def _hive_values(place: Place, file: str) -> dict[str, str | None]:
    pairs = re.findall(r"/([^/=]+)=([^/]*)(?=/)", _below(place, file))
    return {unquote(key): None if text == _HIVE_NULL else unquote(text) for key, text in pairs}
