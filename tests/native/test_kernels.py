"""The list of kernels is complete."""

import ast
import re
from importlib import import_module

from native.kernels import KERNELS
from robustspanner.runtime.library import symbol
from robustspanner.runtime.signatures import signature
from tests.inputs import ROOT

SOURCES = [
    (path, ast.parse(source))
    for path in (ROOT / "robustspanner").rglob("*.py")
    if re.search(r"[ (](call|sweep|sweep_marked|merge_sort)\(", source := path.read_text("utf-8"))
]


def runners():
    """The names of the functions that take a kernel first."""
    return {
        node.name
        for _, tree in SOURCES
        for node in ast.walk(tree)
        if isinstance(node, ast.FunctionDef)
        and (first := next((a for a in node.args.args if a.arg != "self"), None))
        and getattr(first.annotation, "id", None) == "Kernel"
    }


def kernels_run_by(path, tree, runners):
    """What a runner is given must be a global name, or be passed on by another runner."""
    module = import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
    passed_on = {
        node.arg
        for node in ast.walk(tree)
        if isinstance(node, ast.arg) and getattr(node.annotation, "id", None) == "Kernel"
    }
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] in runners:
            name = ast.unparse(node.args[0])
            if name not in passed_on:
                assert hasattr(module, name), f"{path}, line {node.lineno}"
                yield getattr(module, name)


def test_the_library_has_every_kernel_that_the_package_runs_and_no_other():
    names = runners()
    run = {k for path, tree in SOURCES for k in kernels_run_by(path, tree, names)}
    assert sorted(map(symbol, run)) == sorted(map(symbol, KERNELS))


def test_each_has_a_symbol_of_its_own_and_a_signature():
    assert len(set(map(symbol, KERNELS))) == len(KERNELS)
    assert all(map(signature, KERNELS))
