"""Arrays and tables in binary files: `.npy` and Parquet."""

import io
import json
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from robustspanner.errors import InputError, import_extra
from robustspanner.files.limits import NPY_ERRORS, check_row_count, npy_size
from robustspanner.files.records import Records, present, table_records
from robustspanner.files.records import id_texts as id_texts
from robustspanner.files.source import PARQUET_MAGIC, Options, suffix
from robustspanner.points import row_number


def load_npy(data: bytes) -> Any:
    """The header is checked against the size first, so it cannot ask for memory at will."""
    if (size := npy_size(data)) != len(data):
        raise InputError(
            f"this .npy file has {len(data):,} bytes, not its announced size, {size:,}"
        )
    try:
        with warnings.catch_warnings(action="ignore"):
            return np.load(io.BytesIO(data), allow_pickle=False)
    except NPY_ERRORS as error:
        raise InputError(f"cannot read this .npy file: {error}") from None


def read_npy_points(data: bytes, options: Options) -> Records:
    array = load_npy(data)
    names = array.dtype.names
    if array.ndim != (1 if names else 2) or (not names and array.shape[1] > 1000):
        raise InputError(f"points must have shape (n, 2), not {array.shape}")
    columns = [array[name] for name in names] if names else list(array.T)

    def column(k: int) -> Any:
        if columns[k].ndim != 1:
            raise InputError("the fields that are used must hold single numbers")
        return columns[k]

    return table_records(names or len(columns), column, options, row_number)


def import_parquet() -> tuple[Any, Any]:
    return import_extra("pyarrow.parquet", "parquet"), import_extra("pyarrow", "parquet")


@contextmanager
def parquet_errors() -> Iterator[None]:
    arrow = import_extra("pyarrow", "parquet")
    try:
        yield
    except (arrow.ArrowException, OSError, UnicodeError) as error:
        raise InputError(f"cannot read this as Parquet: {error}") from None


def parquet_parts(name: str) -> list[str]:
    """A file, or a folder's files in the order of their rows: part 2 comes before part 10."""
    path = Path(name).resolve(strict=True)
    if not path.is_dir():
        return [str(path)]
    files = (part.relative_to(path) for part in path.rglob("*") if part.is_file())
    found = (path / part for part in files if not any(step[0] in "._" for step in part.parts))
    parts = sorted(map(str, found), key=lambda part: re.sub(r"\d+", lambda n: n[0].zfill(30), part))
    if not parts:
        raise InputError("this folder holds no Parquet files")
    return parts


def is_parquet(name: str, data: bytes) -> bool:
    return suffix(name) == ".parquet" or data[:4] == data[-4:] == PARQUET_MAGIC


def load_parquet(name: str, data: bytes) -> Any:
    parquet, arrow = import_parquet()
    with parquet_errors():
        sources = parquet_parts(name) if Path(name).is_dir() else [arrow.py_buffer(data)]
        check_row_count(sum(parquet.read_metadata(source).num_rows for source in sources))
        parts = [parquet.ParquetFile(source).read() for source in sources]
        if len(parts) > 1 and len(set(map(_systems, parts))) > 1:
            raise InputError("its parts differ in their CRS")
        table = arrow.concat_tables(parts)
        table.validate(full=True)
        named = table.rename_columns(table.column_names)  # decodes them while errors are caught
        return named.replace_schema_metadata(table.schema.metadata)


def parquet_metadata(table: Any, key: str) -> dict[str, Any]:
    try:
        found = json.loads((table.schema.metadata or {}).get(key.encode(), b"{}"))
    except (ValueError, RecursionError):
        found = None
    if not isinstance(found, dict):
        raise InputError(f"its {key!r} metadata is damaged")
    return found


def geometry_columns(table: Any) -> dict[str, dict[str, Any]]:
    """What GeoParquet says of each."""
    found = parquet_metadata(table, "geo").get("columns", {})
    if not isinstance(found, dict) or not all(isinstance(one, dict) for one in found.values()):
        raise InputError("its 'geo' metadata is damaged")
    return found


def _systems(table: Any) -> str:
    return repr([about.get("crs", "") for about in geometry_columns(table).values()])


def column_values(table: Any, index: int) -> Any:
    return present(column_cells(table, index), table.column_names[index], row_number)


def column_cells(table: Any, index: int) -> Any:
    """With None for a null."""
    column = table.column(index)
    with parquet_errors():
        if column.null_count:
            return np.fromiter(column.to_pylist(), object, len(column))
        return column.to_numpy()
