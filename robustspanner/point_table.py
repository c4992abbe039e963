"""The commands' file readers, for Python."""

import os
from collections.abc import Iterator, Sequence
from typing import Literal, overload

import numpy as np
from numpy.typing import NDArray

from predicates.rationals import Point
from robustspanner.errors import InputError
from robustspanner.points import Labelled, as_coordinates, listed
from robustspanner.runtime import read_only
from robustspanner.storage import State, from_stored, to_stored


class PointTable:
    """The exact points of a file, with all that it says of them. It goes wherever points go.

    It is a sequence, and ``table[row]`` is an exact (x, y). A graph takes over its `labels` and
    `crs`, and reads its queries by its `names`.

    Attributes
    ----------
    columns
        The other columns, each of which is also ``table[name]``. They are integers, doubles with
        NaN for a gap, or else text. ``z`` is a geometry's height, if no column has that name.
    notes
        What was chosen or skipped, as in the summary of a command.
    """

    def __init__(
        self, labelled: Labelled, columns: dict[str, NDArray[np.generic]], notes: Sequence[str]
    ) -> None:
        self.labelled, self.columns, self.notes = labelled, columns, tuple(notes)

    @property
    def labels(self) -> NDArray[np.generic] | None:
        """The ids, as text; or None."""
        return self.labelled.labels

    @property
    def crs(self) -> str | None:
        """The coordinate reference system, in a form that pyproj reads; or None."""
        return None if self.labelled.crs is None else str(self.labelled.crs)

    @property
    def names(self) -> tuple[str, str] | None:
        """What the columns of x and y were called; or None."""
        return self.labelled.columns and self.labelled.columns[:2]

    def __len__(self) -> int:
        return len(as_coordinates(self.labelled.points))

    def __iter__(self) -> Iterator[Point]:
        return (self[row] for row in range(len(self)))

    @overload
    def __getitem__(self, key: int) -> Point: ...
    @overload
    def __getitem__(self, key: slice) -> list[Point]: ...
    @overload
    def __getitem__(self, key: str) -> NDArray[np.generic]: ...
    def __getitem__(self, key: int | slice | str) -> object:
        if isinstance(key, str):
            if key not in self.columns:
                raise KeyError(f"{key!r} is not among the columns {listed(list(self.columns))}")
            return self.columns[key]
        rows, points = range(len(self))[key], as_coordinates(self.labelled.points)
        return [points[row] for row in rows] if isinstance(rows, range) else points[rows]

    def __repr__(self) -> str:
        columns = f", with {listed(list(self.columns))}" if self.columns else ""
        return f"<PointTable: {len(self)} points{columns}>"

    def __getstate__(self) -> State:
        return to_stored(self.labelled) | {"others": self.columns, "notes": self.notes}

    def __setstate__(self, state: State) -> None:
        self.labelled = from_stored(state)
        self.columns, self.notes = state["others"], state["notes"]


def read_points(
    path: str | os.PathLike[str],
    *,
    x: str | int | None = None,
    y: str | int | None = None,
    id: str | int | None = None,
    layer: str | None = None,
    sheet: str | None = None,
    float: bool = False,
    delimiter: str | None = None,
    decimal: Literal[".", ","] | None = None,
    comment: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    skip: int = 0,
) -> PointTable:
    """Read any file that the commands read. Text is exact: ``0.1`` is one tenth.

    Each keyword is the flag of that name, and by default is detected. A column is given by its
    name, or by its number from 1. Where a file could mean two sets of points, the `InputError`
    names the flag that settles it.
    """
    from robustspanner import files  # which most programs never need

    if layer is not None and sheet is not None:
        raise InputError("layer and sheet mean the same; pass one of them")
    if decimal not in (None, ".", ","):
        raise InputError(f'decimal must be "." or ",", not {decimal!r}')
    if not isinstance(skip, int | np.integer) or skip < 0:
        raise InputError(f"skip must be a count of lines, not {skip!r}")
    if header is not None and not isinstance(header, bool | np.bool_):
        raise InputError(f"header must be True or False, not {header!r}; skip passes over lines")
    x, y, id = (None if column is None else str(column) for column in (x, y, id))
    options = files.Options(
        x=x,
        y=y,
        id=id,
        layer=sheet if layer is None else layer,
        floats=float,
        delimiter=None if delimiter is None else files.delimiter_named(delimiter),
        decimal=decimal,
        comment=comment,
        header=None if header is None else bool(header),
        encoding=encoding,
        skip=skip,
    )
    with files.naming_errors(name := os.fsdecode(path)):
        records = files.read_records(name, options)
        file, columns = files.point_file(records, options), files.other_columns(records)
    labels = None if file.ids is None else read_only(np.array(file.ids, object))
    return PointTable(Labelled(file.points, labels, file.crs, file.columns), columns, file.notes)
