"""The C function through which Python enters a kernel: ``int64 entry(int64 table, tuple *)``.

`table` is `PYTHON_TABLE`. The entry holds the tuple to the kernel's signature, and turns it into
machine words: one for a number, and an address and a length for an array. Then it releases the
GIL, and runs `body` on the words. It uses only Python's stable interface.
"""

import functools
from collections.abc import Iterator

import numpy as np
from llvmlite import ir

from predicates.compiled.way_back import call_python
from robustspanner.runtime.library import FAILED, REFUSED
from robustspanner.runtime.signatures import Kind

_BIT, _CHAR, _INT, _WORD = map(ir.IntType, (1, 8, 32, 64))
_POINTER, _VOID = _WORD.as_pointer(), ir.VoidType()
_UNITS: dict[Kind, str] = {int: "L", bool: "p", float: "d"}  # for PyArg_ParseTuple
_LETTERS = {"b": b"?", "f": b"d", "i": b"bilq", "u": b"BILQ"}  # of each kind, in a buffer's format
_WITH_STRIDES_AND_FORMAT = 0x1C
_BUFFER = {
    "buf": _WORD,
    "obj": _WORD,
    "len": _WORD,
    "itemsize": _WORD,
    "readonly": _INT,
    "ndim": _INT,
    "format": _CHAR.as_pointer(),
    "shape": _POINTER,
    "strides": _POINTER,
    "suboffsets": _WORD,
    "internal": _WORD,
}


def entry_module(name: str, marker: str, kinds: tuple[Kind, ...], on_windows: bool) -> ir.Module:
    """Besides the entry, it exports an empty function called `marker`."""
    module = ir.Module()
    entry = ir.Function(module, ir.FunctionType(_WORD, [_WORD, _POINTER]), name)
    builder, table = ir.IRBuilder(entry.append_basic_block()), entry.args[0]
    result, exception = builder.alloca(_WORD), builder.alloca(_WORD)
    words = _parsed_arguments(builder, kinds)
    body = ir.Function(module, ir.FunctionType(_INT, [_POINTER] * 3), "body")  # Numba's convention
    thread = call_python(builder, table, "PyEval_SaveThread", _POINTER)
    status = builder.call(body, [result, exception, words])
    call_python(builder, table, "PyEval_RestoreThread", _VOID, thread)
    builder.ret(builder.select(_equal(builder, status, 0), builder.load(result), _WORD(FAILED)))
    mark = ir.Function(module, ir.FunctionType(_VOID, []), marker)
    ir.IRBuilder(mark.append_basic_block()).ret_void()
    if on_windows:
        entry.storage_class = mark.storage_class = "dllexport"
    return module


def _parsed_arguments(builder: ir.IRBuilder, kinds: tuple[Kind, ...]) -> ir.Value:
    leaves, (table, arguments) = list(_leaves(kinds)), builder.function.args
    starts = np.cumsum([0, *(2 if isinstance(leaf, np.dtype) else 1 for leaf in leaves)]).tolist()
    words = builder.alloca(_WORD, starts.pop())
    places = [builder.gep(words, [_WORD(start)]) for start in starts]
    for place in places:
        builder.store(_WORD(0), place)  # a truth value fills only half of its word
    units = _text(builder.module, "".join(map(_units, kinds)))
    parsed = call_python(builder, table, "PyArg_ParseTuple", _INT, arguments, units, more=places)
    _require(builder, builder.not_(_equal(builder, parsed, 0)), _WORD(REFUSED))
    reader = functools.cache(functools.partial(_array_reader, builder.module))
    for leaf, place in zip(leaves, places, strict=True):
        if isinstance(leaf, np.dtype):
            _require(builder, builder.call(reader(leaf), [table, place]), _WORD(REFUSED))
    return words


def _array_reader(module: ir.Module, dtype: np.dtype[np.generic]) -> ir.Function:
    """Replaces an object by its address and length, if it is a flat, contiguous array of `dtype`.

    The buffer can be released at once, since the caller's tuple keeps the array alive.
    """
    reader = ir.Function(module, ir.FunctionType(_BIT, [_WORD, _POINTER]), f"read_{dtype.name}")
    reader.attributes.add("noinline")
    builder, (table, place) = ir.IRBuilder(reader.append_basic_block()), reader.args
    view = builder.alloca(ir.LiteralStructType(_BUFFER.values()))
    request = builder.load(place), view, _INT(_WITH_STRIDES_AND_FORMAT)
    found = _equal(builder, call_python(builder, table, "PyObject_GetBuffer", _INT, *request), 0)
    _require(builder, found, _BIT(0))
    field = {name: builder.extract_value(builder.load(view), k) for k, name in enumerate(_BUFFER)}

    def check(value: ir.Value, *allowed: int) -> None:
        with builder.if_then(builder.not_(_equal(builder, value, *allowed))):
            call_python(builder, table, "PyBuffer_Release", _VOID, view)
            builder.ret(_BIT(0))

    check(field["ndim"], 1)
    check(field["itemsize"], dtype.itemsize)
    check(builder.load(field["strides"]), dtype.itemsize)
    names_our_byte_order = _equal(builder, builder.load(field["format"]), *b"<=")
    letter = builder.gep(field["format"], [builder.zext(names_our_byte_order, _WORD)])
    check(builder.load(letter), *_LETTERS[dtype.kind])
    builder.store(field["buf"], place)
    builder.store(builder.load(field["shape"]), builder.gep(place, [_WORD(1)]))
    call_python(builder, table, "PyBuffer_Release", _VOID, view)
    builder.ret(_BIT(1))
    return reader


def _leaves(kinds: tuple[Kind, ...]) -> Iterator[Kind]:
    for kind in kinds:
        yield from _leaves(kind) if isinstance(kind, tuple) else [kind]


def _units(kind: Kind) -> str:
    if isinstance(kind, tuple):
        return f"({''.join(map(_units, kind))})"
    return "O" if isinstance(kind, np.dtype) else _UNITS[kind]


def _text(module: ir.Module, text: str) -> ir.Value:
    data = bytearray(f"{text}\0".encode())
    constant = ir.GlobalVariable(module, ir.ArrayType(_CHAR, len(data)), "units")
    constant.global_constant, constant.initializer = True, ir.Constant(constant.value_type, data)
    return constant


def _equal(builder: ir.IRBuilder, value: ir.Value, first: int, *others: int) -> ir.Value:
    """Whether it is one of these numbers."""
    same = builder.icmp_signed("==", value, value.type(first))
    return builder.or_(same, _equal(builder, value, *others)) if others else same


def _require(builder: ir.IRBuilder, condition: ir.Value, otherwise: ir.Value) -> None:
    with builder.if_then(builder.not_(condition), likely=False):
        builder.ret(otherwise)
