"""JSON with its numbers kept as text."""

import json
import re
from collections.abc import Iterator
from typing import TypeVar

from robustspanner.errors import InputError
from robustspanner.files.limits import MAX_NESTING, check_nesting
from robustspanner.files.source import split_lines
from robustspanner.storage import FORMAT_VERSION

Kind = TypeVar("Kind")

_SEPARATOR = "\x1e"  # which RFC 8142 puts before each document
_FIRST_LINE = re.compile(r"\s*+([\[{].*+)\s*+[\[{]")


def load_json(text: str, line: int = 1) -> object:
    """The text starts at this `line` of its file."""
    if text.count("[") + text.count("{") > MAX_NESTING:
        check_nesting(text.encode(errors="replace"))
    try:
        document = _DECODER.decode(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {line + error.lineno - 1}, column {error.colno}: bad JSON: {error.msg}"
        ) from None
    if isinstance(document, dict) and str(document.get("format")).startswith("robustspanner-"):
        version = str(document.get("version")).removesuffix(".0")[:20]
        if version != str(FORMAT_VERSION):
            raise InputError(f"format version {version} needs a newer robustspanner")
    return document


def _members(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise InputError(f"a JSON object repeats a key, among {', '.join(members)[:80]}")
    return members


_DECODER = json.JSONDecoder(
    parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_members
)


def has_json_lines(text: str) -> bool:
    """In one document, no value follows another without a comma."""
    match = _FIRST_LINE.match(text)
    return text.startswith(_SEPARATOR) or bool(match and match[1].rstrip().endswith(("]", "}")))


def json_lines(text: str) -> Iterator[tuple[int, object]]:
    """Each document, and the line that it starts on."""
    separated, line = text.startswith(_SEPARATOR), 1
    for part in text.split(_SEPARATOR) if separated else split_lines(text):
        if part.strip():
            yield line, load_json(part.rstrip(), line)
        line += part.count("\n") if separated else 1


def cell(record: object, key: str, where: str) -> object:
    """None if it is null or left out."""
    return record.get(key) if isinstance(record, dict) else member(record, key, str, where)


def member(value: object, key: str, kind: type[Kind], where: str) -> Kind:
    found = value.get(key) if isinstance(value, dict) else None
    if not isinstance(found, kind):
        expected = "list" if kind is list else "object" if kind is dict else "number or string"
        raise InputError(f"{where}: expected an object with the {expected} {key[:40]!r}")
    return found
