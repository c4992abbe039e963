"""Generated points as CSV, JSON, `.npy` and Parquet."""

import io
import json
import sys
from collections.abc import Iterator
from typing import IO, Any

import gmpy2
import numpy as np

from predicates.rationals import rational
from robustspanner.errors import InputError
from robustspanner.files.binary import import_parquet
from robustspanner.stamp import stamp


def exact_text(value: Any) -> str:
    """A numeral that denotes `value` exactly: a decimal if there is one, or else a fraction."""
    number = gmpy2.mpq(rational(value))
    rest, twos = gmpy2.remove(number.denominator, 2)
    rest, fives = gmpy2.remove(rest, 5)
    places = max(twos, fives)
    if rest != 1 or not places:
        return str(number)
    digits = str(abs(number * 10**places)).zfill(places + 1)
    return f"{'-' * (number < 0)}{digits[:-places]}.{digits[-places:]}"


def machine_array(points: Any) -> Any:
    """The points as int64 or as doubles, or None if neither holds them exactly."""
    if isinstance(points, np.ndarray):
        return points
    values = [value for point in points for value in point]
    if all(type(value) is int and abs(value) < 2**63 for value in values):
        return np.array(values, np.int64).reshape(-1, 2)
    return np.array(values, np.float64).reshape(-1, 2) if are_doubles(points) else None


def are_doubles(points: Any) -> bool:
    values = (value for point in points for value in point)
    return all(abs(value) <= sys.float_info.max and float(value) == value for value in values)


def _texts(points: Any) -> Iterator[tuple[str, str]]:
    """An array holds random doubles, for which the shortest numerals do as well."""
    if isinstance(points, np.ndarray):
        return ((repr(x), repr(y)) for x, y in points.tolist())
    return ((exact_text(x), exact_text(y)) for x, y in points)


def _binary(points: Any) -> Any:
    if (array := machine_array(points)) is None:
        raise InputError("these points fit neither int64 nor doubles; write CSV or JSON")
    return array


def write_csv(stream: IO[bytes], points: Any) -> None:
    stream.write(("x,y\n" + "".join(f"{x},{y}\n" for x, y in _texts(points))).encode())


def _write_json(stream: IO[bytes], points: Any) -> None:
    rows = ",\n".join(
        "[{}, {}]".format(*(f'"{text}"' if "/" in text else text for text in pair))
        for pair in _texts(points)
    )
    head = json.dumps(stamp("points"))[1:-1]
    stream.write(f'{{{head}, "points": [\n{rows}\n]}}\n'.encode())


def _write_npy(stream: IO[bytes], points: Any) -> None:
    np.save(whole := io.BytesIO(), _binary(points), allow_pickle=False)  # NumPy seeks in a file
    stream.write(whole.getbuffer())


def _write_parquet(stream: IO[bytes], points: Any) -> None:
    parquet, arrow = import_parquet()
    parquet.write_table(arrow.table(list(_binary(points).T), names=["x", "y"]), stream)


POINT_WRITERS = {
    ".csv": write_csv,
    ".json": _write_json,
    ".npy": _write_npy,
    ".parquet": _write_parquet,
}
