"""Arrays and tables in binary files: `.npy` and Parquet."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from robustspanner.errors import InputError, import_extra
from robustspanner.files.limits import NPY_ERRORS, npy_size
from robustspanner.files.records import Records, choose_columns, fields
from robustspanner.files.source import PARQUET_MAGIC, Options, suffix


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
    x, y, label = choose_columns(names, [True] * len(columns), options)
    if columns[x].ndim + columns[y].ndim != 2:
        raise InputError("the fields for x and y must hold single numbers")
    ids = None if label is None else id_texts(columns[label].tolist())
    field = fields(names, len(columns), columns.__getitem__)
    return Records(columns[x], columns[y], ids, field=field)


def id_texts(values: list[Any]) -> list[str]:
    return ["" if value is None else str(value) for value in values]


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
    found = (part for part in path.rglob("*") if part.is_file() and part.name[0] not in "._")
    parts = sorted(map(str, found), key=lambda part: re.sub(r"\d+", lambda n: n[0].zfill(30), part))
    if not parts:
        raise InputError("this folder holds no Parquet files")
    return parts


def is_parquet(name: str, data: bytes) -> bool:
    return suffix(name) == ".parquet" or data[:4] == data[-4:] == PARQUET_MAGIC


def load_parquet(name: str, data: bytes) -> Any:
    parquet, arrow = import_parquet()
    with parquet_errors():
        if Path(name).is_dir():
            parts = [parquet.ParquetFile(part).read() for part in parquet_parts(name)]
            return arrow.concat_tables(parts)
        table = parquet.ParquetFile(arrow.BufferReader(data)).read()
        table.validate(full=True)
        return table.rename_columns(table.column_names)  # decodes the names while errors are caught


def column_values(table: Any, index: int) -> Any:
    column = table.column(index)
    if column.null_count:
        row = column.is_null().to_numpy().argmax()
        raise InputError(f"row {row}: {table.column_names[index]!r} is null")
    with parquet_errors():
        return column.to_numpy()


def read_parquet_points(name: str, data: bytes, options: Options) -> Records:
    table = load_parquet(name, data)
    x, y, label = choose_columns(table.column_names, [True] * table.num_columns, options)
    ids = None if label is None else id_texts(column_values(table, label).tolist())
    field = fields(table.column_names, table.num_columns, lambda k: column_values(table, k))
    return Records(column_values(table, x), column_values(table, y), ids, field=field)
