"""From the caller's partitions to batches: checked, numbered, and all of the same types.

Dask does not promise that a partition has the types of its frame's `meta`, nor that it is the
same when it is computed again. So each is computed once, kept, and surveyed as it is.
"""

import itertools
import warnings
import zlib
from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from robustspanner.cluster.batch import MAX_ROWS, Batch, coordinates
from robustspanner.cluster.tasks import Later, fetch, start
from robustspanner.errors import InputError, InputTypeError, import_extra

if TYPE_CHECKING:
    from pandas import DataFrame, Series
    from pandas.api.extensions import ExtensionDtype

Names: TypeAlias = dict[str, str]  # the caller's column for "x", "y" and perhaps "id"
Dtype: TypeAlias = "np.dtype[np.generic] | ExtensionDtype"

_TEXT = "string[pyarrow]"
_WHOLE_RANGES = {"f8": (-(2**53), 2**53), "i8": (-(2**63), 2**63 - 1), "u8": (0, 2**64 - 1)}


class Column(NamedTuple):
    dtype: Dtype
    first_null: int | None
    extremes: tuple[int, ...]  # of integers


class Survey(NamedTuple):
    rows: int
    columns: dict[str, Column]
    digest: int
    doubts: list[Warning]  # of the reader


def read_batches(parts: Sequence[Later], names: Names) -> tuple[list[Later], Batch, int]:
    """A kept batch for each delayed frame that has rows; an empty batch like them; all the rows."""
    surveys, tables = start(survey, 2, {k: (part, names) for k, part in enumerate(parts)})
    surveys = fetch(surveys)
    for doubt in {str(one): one for found in surveys.values() for one in found.doubts}.values():
        warnings.warn(doubt, stacklevel=1)
    *firsts, rows = itertools.accumulate((found.rows for found in surveys.values()), initial=0)
    if rows > MAX_ROWS:
        raise InputError(f"{rows:,} rows are more than the limit of {MAX_ROWS:,}")
    used = [k for k, found in surveys.items() if found.rows] or [0]
    types = {
        key: _common_type(key, name, {firsts[k]: surveys[k].columns[key] for k in used}, rows)
        for key, name in names.items()
    }
    arguments = {k: (tables[k], surveys[k].digest, firsts[k], types) for k in used}
    pandas = import_extra("pandas", "cluster")
    empty = {key: pandas.Series(dtype=dtype) for key, dtype in (types | {"row": "i8"}).items()}
    return list(start(as_batch, 1, arguments)[0].values()), pandas.DataFrame(empty), rows


def survey(part: "DataFrame", names: Names) -> tuple[Survey, tuple[Batch, int]]:
    """What the client needs to know; and the wanted columns, with their digest."""
    pandas = import_extra("pandas", "cluster")
    table = pandas.DataFrame({key: _decoded(part[name]) for key, name in names.items()})
    columns, digest = {}, 0
    for key, values in table.items():
        null = int(values.isna().to_numpy().argmax()) if values.hasnans else None
        whole = values.dtype.kind in "iu" and len(values) and null is None
        extremes = (int(values.min()), int(values.max())) if whole else ()
        columns[key] = Column(values.dtype, null, extremes)
        plain = isinstance(values.dtype, np.dtype) and not values.dtype.hasobject
        words = values if plain else pandas.util.hash_pandas_object(values, index=False)
        digest = zlib.crc32(np.ascontiguousarray(words).view(np.uint8).data, digest)
    return Survey(len(table), columns, digest, part.attrs.get("doubts", [])), (table, digest)


def as_batch(
    kept: tuple[Batch, int], digest: int, first: int, types: dict[str, "Dtype | str"]
) -> Batch:
    table, its_digest = kept
    if its_digest != digest:
        raise InputError(
            f"the partition that starts at row {first} was lost, and differed when Dask computed "
            "it again; write the points to Parquet first, and leave them unchanged during the run"
        )
    for key in "xy":
        if types[key] == _TEXT and table[key].dtype.kind == "f":  # str() would round
            table = table.assign(**{key: [str(Decimal(value)) for value in table[key].tolist()]})
    batch = table.astype(types).assign(row=np.arange(first, first + len(table)))
    coordinates(batch)  # refuses infinity, and text that is no number
    return batch


def _decoded(column: "Series") -> "Series":
    """The values themselves, without the index. Each partition may have its own categories."""
    pandas, arrow = import_extra("pandas", "cluster"), import_extra("pyarrow", "cluster")
    dtype, values = column.dtype, column.array
    if isinstance(dtype, pandas.CategoricalDtype):
        values = dtype.categories.array.take(values.codes, allow_fill=column.hasnans)
    elif isinstance(dtype, pandas.ArrowDtype) and arrow.types.is_dictionary(dtype.pyarrow_dtype):
        values = pandas.arrays.ArrowExtensionArray(
            arrow.array(values).cast(dtype.pyarrow_dtype.value_type)
        )
    decoded = pandas.Series(values)
    is_text = decoded.dtype == object and pandas.api.types.infer_dtype(decoded) == "string"
    return decoded.astype(_TEXT) if is_text else decoded


def _common_type(key: str, name: str, columns: dict[int, Column], rows: int) -> "Dtype | str":
    """A type that holds every partition's values exactly. `columns` is keyed by first row."""
    for first, column in columns.items():
        if column.first_null is not None:
            row = first + column.first_null
            raise InputError(f"row {row}: {name!r} is null or NaN; drop or fill such rows first")
    dtype, kinds = columns[0].dtype, {_kind(column.dtype) for column in columns.values()}
    if key == "id" and all(column.dtype == dtype for column in columns.values()):
        return dtype
    for first, column in columns.items():
        kind = _kind(column.dtype)
        if key == "id" and first and (kind is None or kind != _kind(dtype)):
            raise InputTypeError(
                f"row {first}: the column {name!r} has type {column.dtype} here, and {dtype} "
                "at row 0; give the ids one type"
            )
        if key != "id" and kind is None and rows:
            raise InputTypeError(
                f"row {first}: the column {name!r} has type {column.dtype}, which the Dask engine "
                "cannot carry exactly; store it as float64, int64, an Arrow decimal, "
                "or text such as '0.1' or '1/3'"
            )
    extremes = [value for column in columns.values() for value in column.extremes]
    for machine in ["i8", "u8"] if kinds == {"whole"} else [] if "text" in kinds else ["f8"]:
        least, most = _WHOLE_RANGES[machine]
        if all(least <= value <= most for value in extremes):
            return machine
    return _TEXT


def _kind(dtype: Dtype) -> str | None:
    if str(dtype).startswith(("str", "large_string", "decimal")):
        return "text"
    if dtype.kind in ("i", "u", "f") and dtype.itemsize <= 8:
        return "float" if dtype.kind == "f" else "whole"
    return None
