"""Picks a few values out of each item of a long JSON list, and makes no objects of the rest.

This is the quick way to what `json_input` defines. It checks the whole grammar, and gives up on
anything that is wrong, which is then read the slow way to name the fault.
"""

import json
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from robustspanner.runtime import Bytes, Counts, bind

Route: TypeAlias = tuple[str | int, ...]  # keys and positions, from an item down to a value

_QUOTE, _BACKSLASH, _COMMA, _COLON, _BLANK, _TAB, _LINE_FEED, _RETURN = b'"\\,: \t\n\r'
_LIST, _LIST_END, _OBJECT, _OBJECT_END = b"[]{}"
_PLUS, _MINUS, _POINT, _ZERO, _NINE, _E, _CAPITAL_E, _A, _F, _U, _Z = b"+-.09eEafuz"
_TRUE, _FALSE, _NULL = (int.from_bytes(word) for word in (b"true", b"false", b"null"))
_ESCAPES = sum(1 << (letter - _A) for letter in b"bfnrt")
_SLASH, _LOWER_CASE = b"/ "
_DEEPEST = 100
_UNWANTED = _BAD = -1


class Picked(NamedTuple):
    items: int
    end: int  # just past the list
    columns: list[bytes | None]  # as written, with a NUL after each; None unless each item has one


def pick(data: bytes, start: int, routes: Sequence[Route]) -> Picked | None:
    """The list opens at `start`, and `data` ends in a NUL. A route in no item gives no cells."""
    steps = list(dict.fromkeys(route[:k] for route in routes for k in range(len(route) + 1)))
    keys = [_spelled(step[-1]) if step else b"" for step in steps]
    tree = np.array(
        [
            [steps.index(step[:-1]) if step else -2 for step in steps],
            [step[-1] if step and type(step[-1]) is int else -1 for step in steps],
            np.cumsum([0, *map(len, keys[:-1])]),
            list(map(len, keys)),
        ],
        np.int64,
    )
    text, room = np.frombuffer(data, np.uint8), len(data) - start
    out = np.empty(room * len(routes), np.uint8)  # of which few pages are ever touched
    seen, written = np.zeros(len(steps), np.int64), np.full(len(steps), _UNWANTED, np.int64)
    written[list(map(steps.index, routes))] = room * np.arange(len(routes))
    begins = written.copy()
    stack, names = np.empty((3, _DEEPEST), np.int64), np.frombuffer(b"".join(keys), np.uint8)
    end = bind(_walk, room // 100, text, names, *tree, *stack, seen, written, out)(start)
    if end == _BAD:
        return None
    whole = [seen[k] in (0, seen[0]) for k in range(len(steps))]
    columns = [
        out[begins[steps.index(route)] : written[steps.index(route)]].tobytes()
        if all(whole[steps.index(route[:j])] for j in range(len(route) + 1))
        else None
        for route in routes
    ]
    return Picked(int(seen[0]), end, columns)


def _spelled(key: str | int) -> bytes:
    return b"" if type(key) is int else json.dumps(key, ensure_ascii=False).encode(errors="replace")


def _walk(
    text: Bytes, names: Bytes, parents: Counts, positions: Counts, starts: Counts, sizes: Counts,
    closers: Counts, owners: Counts, counts: Counts, seen: Counts, written: Counts, out: Bytes,
    at: int,
) -> int:  # fmt: skip
    """A *step* is a node in the tree of routes, whose root is the item. Gives the list's end."""
    depth, step = 0, _UNWANTED
    while True:
        if step != _UNWANTED:  # a step that is missed or repeated spoils its count for good
            seen[step] = seen[step] + 1 if not step or seen[step] + 1 == seen[0] else _BAD
        opened = text[at] == _LIST or text[at] == _OBJECT
        end = at + 1 if opened else _scalar_end(text, at)
        if end == _BAD or depth == _DEEPEST:
            return _BAD
        if step != _UNWANTED and written[step] != _UNWANTED:  # of a container, just its bracket
            for k in range(end - at):
                out[written[step] + k] = text[at + k]
            out[written[step] + end - at] = 0
            written[step] += end - at + 1
        if opened:
            closers[depth] = _LIST_END if text[at] == _LIST else _OBJECT_END
            owners[depth], counts[depth], depth = step, 0, depth + 1
        at = _after_spaces(text, end)
        while text[at] == closers[depth - 1]:
            depth, opened = depth - 1, False
            if not depth:
                return at + 1
            at = _after_spaces(text, at + 1)
        if not opened:
            if text[at] != _COMMA:
                return _BAD
            at, counts[depth - 1] = _after_spaces(text, at + 1), counts[depth - 1] + 1
        step, owner = 0 if depth == 1 else _UNWANTED, owners[depth - 1]
        if closers[depth - 1] == _LIST_END:
            for k in range(len(parents)):
                if parents[k] == owner and positions[k] == counts[depth - 1]:
                    step = k
            continue
        end = _string_end(text, at) if text[at] == _QUOTE else _BAD
        if end == _BAD:
            return _BAD
        for k in range(len(parents)):
            if parents[k] == owner and sizes[k] == end - at:
                same = 0
                while same < sizes[k] and text[at + same] == names[starts[k] + same]:
                    same += 1
                step = k if same == sizes[k] else step
        at = _after_spaces(text, end)
        if text[at] != _COLON:
            return _BAD
        at = _after_spaces(text, at + 1)


def _after_spaces(text: Bytes, at: int) -> int:
    while text[at] == _BLANK or text[at] == _LINE_FEED or text[at] == _TAB or text[at] == _RETURN:
        at += 1
    return at


def _scalar_end(text: Bytes, at: int) -> int:
    if text[at] == _QUOTE:
        return _string_end(text, at)
    if not _A <= text[at] <= _Z:
        return _number_end(text, at)
    word, start = 0, at
    while _A <= text[at] <= _Z and at < start + 5:
        word, at = 256 * word + text[at], at + 1
    return at if word == _TRUE or word == _FALSE or word == _NULL else _BAD  # noqa: SIM109


def _string_end(text: Bytes, at: int) -> int:
    at += 1
    while text[at] != _QUOTE:
        if text[at] < _BLANK:
            return _BAD
        if text[at] == _BACKSLASH:
            at += 1
            if text[at] == _U:
                for k in range(at + 1, at + 5):
                    if not (_ZERO <= text[k] <= _NINE or _A <= text[k] | _LOWER_CASE <= _F):
                        return _BAD
            elif not (
                text[at] == _QUOTE
                or text[at] == _BACKSLASH
                or text[at] == _SLASH
                or (_A <= text[at] <= _Z and _ESCAPES >> (text[at] - _A) & 1)
            ):
                return _BAD
        at += 1
    return at + 1


def _number_end(text: Bytes, at: int) -> int:
    at += text[at] == _MINUS
    at = at + 1 if text[at] == _ZERO else _digits_end(text, at)
    if at != _BAD and text[at] == _POINT:
        at = _digits_end(text, at + 1)
    if at != _BAD and (text[at] == _E or text[at] == _CAPITAL_E):
        at = _digits_end(text, at + 1 + (text[at + 1] == _PLUS or text[at + 1] == _MINUS))
    return at


def _digits_end(text: Bytes, start: int) -> int:
    at = start
    while _ZERO <= text[at] <= _NINE:
        at += 1
    return at if at > start else _BAD
