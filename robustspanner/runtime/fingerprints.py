"""A digest of everything that a kernel's machine code is made from, so that none is ever stale."""

import functools
import hashlib
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FunctionType

import predicates
from predicates.signs import Points
from robustspanner.runtime.hints import HOT
from robustspanner.runtime.signatures import Kernel, annotations, kind_of, members

_COMPILER = [
    Path(__file__).with_name(name) for name in ("compiler.py", "entries.py", "flat_arrays.py")
]
_PREDICATES = Path(predicates.__file__).parent


@functools.cache
def fingerprint(kernel: Kernel) -> str:
    """It reads bytecode, so a comment, or a change elsewhere in a file, costs no compilation."""
    functions, constants = reachable(kernel)
    parts = sorted(repr((f.__name__, f.__defaults__, *_bytecode(f.__code__))) for f in functions)
    types = list(map(_spelled, annotations(kernel)))
    tools = toolchain_fingerprint(with_predicates=Points in annotations(kernel))
    return _digest(repr((parts, sorted(constants), types, tools, kernel in HOT)).encode())


@functools.cache
def toolchain_fingerprint(*, with_predicates: bool) -> str:
    sources = sorted(_PREDICATES.rglob("*.py" if with_predicates else "callback.py"))
    return _digest(b"".join(path.read_bytes() for path in (*_COMPILER, *sources)))


def reachable(kernel: Kernel) -> tuple[set[Kernel], set[str]]:
    """The functions that `kernel` calls by name, outside `predicates`; and what each name means."""
    functions, meanings, pending = {kernel}, set(), [kernel]
    while pending:
        caller = pending.pop()
        for name, value in _named_values(caller):
            if isinstance(value, int | float | tuple):
                meanings.add(f"{caller.__name__}: {name} = {value}")
            elif isinstance(value, FunctionType):
                meanings.add(f"{caller.__name__}: {name} = {value.__module__}.{value.__name__}")
                if value not in functions and not value.__module__.startswith("predicates."):
                    functions.add(value)
                    pending.append(value)
    return functions, meanings


def _named_values(function: Kernel) -> Iterator[tuple[str, object]]:
    code, cells = function.__code__, function.__closure__ or ()
    yield from ((name, function.__globals__.get(name)) for name in code.co_names)
    yield from zip(code.co_freevars, (cell.cell_contents for cell in cells), strict=True)


def _bytecode(code: CodeType) -> tuple[object, ...]:
    """Text is only ever a docstring or a message."""
    assert not any(isinstance(value, CodeType) for value in code.co_consts), "kernels are flat"
    constants = [None if isinstance(value, str) else value for value in code.co_consts]
    return code.co_code, code.co_names, constants


def _spelled(annotation: object) -> object:
    if parts := members(annotation):
        return getattr(annotation, "_fields", ()), list(map(_spelled, parts))
    return kind_of(annotation)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
