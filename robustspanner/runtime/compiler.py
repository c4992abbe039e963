"""From a kernel to an object file for any 64-bit processor: Numba translates, LLVM optimises.

Each object exports the function that `entries` describes, and an empty one whose name ends in the
kernel's fingerprint.
"""

import itertools
import re
from typing import Any, get_origin

import llvmlite.binding as llvm
import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, register_jitable

from predicates.compiled.stages import COLD_STAGES
from predicates.coordinates import Packed
from predicates.signs import Points
from robustspanner.runtime.entries import entry_module
from robustspanner.runtime.fingerprints import fingerprint, reachable
from robustspanner.runtime.flat_arrays import FlatArray
from robustspanner.runtime.hints import HOT, prefetch
from robustspanner.runtime.library import symbol
from robustspanner.runtime.signatures import Kernel, annotations, kind_of, members, signature

_WORD = ir.IntType(64)
_SCALARS = {int: types.int64, bool: types.boolean, float: types.float64}

# Kernels allocate nothing, so they can do without reference counting (_nrt), which would otherwise
# cost more than the predicates do.
_translate = numba.njit(
    _nrt=False, error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True
)
_registered: set[Kernel] = {prefetch}  # which `flat_arrays` compiles


def kernel_object(kernel: Kernel, triple: str) -> bytes:
    for function in reachable(kernel)[0] - _registered:
        register_jitable(forceinline=True)(function)
        _registered.add(function)
    unpack = _unpacker([_numba_type(annotation) for annotation in annotations(kernel)])
    run = _in_two_copies(kernel) if kernel in HOT else kernel

    def with_result(words: Any) -> Any:
        return numba.int64(run(*unpack(words)))

    def without_result(words: Any) -> int:
        run(*unpack(words))
        return 0

    body = without_result if kernel.__annotations__["return"] is None else with_result
    module = _translated(body, (types.CPointer(types.int64),), "body")
    exports = symbol(kernel), f"{symbol(kernel)}_{fingerprint(kernel)}"
    entry = entry_module(*exports, signature(kernel), on_windows="windows" in triple)
    module.link_in(llvm.parse_assembly(str(entry)))
    return _optimised(module, triple, exports)


def _in_two_copies(kernel: Kernel) -> Any:
    """In each, `plain` is a constant, so LLVM drops what that makes needless."""

    def run(*given: Any) -> Any:
        high, low, moved, whole, plain, source = given[0]
        if plain:
            return kernel(Packed(high, low, moved, whole, numba.boolean(True), source), *given[1:])
        return kernel(Packed(high, low, moved, whole, numba.boolean(False), source), *given[1:])

    return register_jitable(forceinline=True)(run)


def cold_stages_object(triple: str) -> bytes:
    """What the kernels call when a filter is unsure."""
    module, kinds = llvm.parse_assembly(""), (_numba_type(Points), *[types.int64] * 4)
    for name, stage in COLD_STAGES.items():
        module.link_in(_translated(stage, kinds, name))
    return _optimised(module, triple, tuple(COLD_STAGES))


def _numba_type(annotation: Any, constant: bool = False) -> types.Type:
    if parts := members(annotation):
        named = Packed if annotation is Points else get_origin(annotation) or annotation
        kinds = [_numba_type(part, constant=annotation is Points) for part in parts]
        return types.BaseTuple.from_types(kinds, named)
    kind = kind_of(annotation)
    if isinstance(kind, np.dtype):
        return FlatArray(numba.from_dtype(kind), constant)
    return _SCALARS[annotation]


def _unpacker(kinds: list[types.Type]) -> Any:
    """An intrinsic that gives a tuple of these types, from their words."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        words = (builder.load(builder.gep(arguments[0], [_WORD(k)])) for k in itertools.count())

        def read(kind: types.Type) -> ir.Value:
            if isinstance(kind, types.BaseTuple):
                return context.make_tuple(builder, kind, list(map(read, kind)))
            word = next(words)
            if kind == types.float64:
                return builder.bitcast(word, ir.DoubleType())
            if not isinstance(kind, types.Array):
                return context.cast(builder, word, types.int64, kind)
            array = context.make_array(kind)(context, builder)
            step = _WORD(context.get_abi_sizeof(context.get_data_type(kind.dtype)))
            data, shape = builder.inttoptr(word, array.data.type), [next(words)]
            context.populate_array(
                array, data=data, shape=shape, strides=[step], itemsize=step, meminfo=None
            )
            return array._getvalue()  # noqa: SLF001

        return read(signature.return_type)

    return intrinsic(lambda context, words: (types.Tuple(kinds)(words), generate))


def _translated(function: Kernel, kinds: tuple[types.Type, ...], name: str) -> llvm.ModuleRef:
    """A module in which the function has this name, and Numba's calling convention."""
    compiled = _translate(function)
    compiled.compile(types.int64(*kinds))
    text = compiled.inspect_llvm(kinds)
    first = re.search(r'^define [^@]*@"?([^"(]+)', text, re.MULTILINE)
    assert first and function.__name__ in first[1], "a function comes before those that it calls"
    # LLVM would turn some loops into calls of memset, and we link with no C library.
    module = llvm.parse_assembly(re.sub(r"(?m)^(define .*) \{$", r'\1 "no-builtins" {', text))
    module.get_function(first[1]).name = name
    return module


def _optimised(module: llvm.ModuleRef, triple: str, exports: tuple[str, ...]) -> bytes:
    """For the architecture's baseline processor."""
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    target = llvm.Target.from_triple(triple)
    machine = target.create_target_machine(opt=3, reloc="pic", codemodel="small")
    module.triple, module.data_layout = triple, str(machine.target_data)
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration:
            value.linkage = "external" if value.name in exports else "internal"
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(3))
    passes.getModulePassManager().run(module, passes)
    code: bytes = machine.emit_object(module)
    return code
