"""Judges whether the types that hold a set's numbers make any difference to its spanner."""

import json
from random import Random
from typing import Any, TypeAlias
from unittest import mock

from fuzz.numbers import WIDTHS, of_width, retyped, spellings
from fuzz.oracle import Finding, build_both_ways, judge
from predicates.rationals import rational
from robustspanner.points import BULK_FROM, conversion

# Each number is its type's name and its exact value, since a file of points would lose the type.
Row: TypeAlias = tuple[str, str]


def typed_rows(random: Random) -> list[Row]:
    points = retyped(of_width(random.choice(WIDTHS), random), random)
    return [(_tagged(x), _tagged(y)) for x, y in points]


def as_json(rows: list[Row]) -> bytes:
    return f"{json.dumps(rows)}\n".encode()


def judge_types(rows: list[Row]) -> Finding | None:
    """Many rows of text are read in bulk, so these few are read in both ways."""
    typed = [(_untagged(x), _untagged(y)) for x, y in rows]
    plain = [(rational(x), rational(y)) for x, y in typed]
    for least in (BULK_FROM, 0):
        with mock.patch.object(conversion, "BULK_FROM", least):
            if found := judge(lambda _: _build(typed, plain), plain):
                return Finding(f"types-{found.kind}", found.detail)
    return None


def _build(typed: list[Any], plain: list[Any]) -> Any:
    if conversion.as_coordinates(typed).exact != plain:
        raise AssertionError("the conversion changed a value")
    return build_both_ways(typed)


def _tagged(number: Any) -> str:
    return f"{type(number).__name__} {number if isinstance(number, str) else rational(number)}"


def _untagged(text: str) -> Any:
    return next(number for number in spellings(text.split()[1]) if _tagged(number) == text)
