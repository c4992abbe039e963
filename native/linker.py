"""Links object files into a shared library, with `cc` or else with the `ziglang` package."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from native.targets import Target, own_target


class LinkError(RuntimeError):
    pass


def has_cc(target: Target) -> bool:
    """Whether `cc` makes libraries here. On a Mac it may be a stub, and on Windows anything."""
    if target != own_target() or sys.platform == "win32":
        return False
    with TemporaryDirectory() as folder:
        Path(folder, "empty.c").write_text("void empty(void) {}\n")
        try:
            _run(["cc", *_flags(target), "-o", "empty.so", "empty.c"], folder)
        except LinkError:
            return False
    return True


def find_linker(target: Target) -> list[str]:
    if has_cc(target):
        return ["cc", *_flags(target)]
    if find_spec("ziglang"):
        return [sys.executable, "-m", "ziglang", "cc", "-target", target.zig, *_flags(target)]
    raise LinkError("there is no linker: neither a working cc nor the ziglang package")


def link(linker: list[str], objects: list[bytes], name: str) -> bytes:
    with TemporaryDirectory() as folder:
        files = [f"{k}.o" for k in range(len(objects))]
        for file, code in zip(files, objects, strict=True):
            Path(folder, file).write_bytes(code)
        _run([*linker, "-o", name, *files], folder)
        return Path(folder, name).read_bytes()


def _flags(target: Target) -> list[str]:
    """With no C library and no symbol left undefined, one file serves every Linux."""
    return ["-shared", *(["-nostdlib", "-Wl,-z,defs"] if "linux" in target.tag else [])]


def _run(command: list[str], folder: str) -> None:
    try:
        subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True)
    except subprocess.CalledProcessError as error:
        raise LinkError(f"the linker failed: {error.stderr.strip()}") from None
    except OSError as error:
        raise LinkError(f"the linker could not be run: {error}") from None
