"""Hatch's build hook: puts the library in the wheel, or else makes the wheel depend on Numba."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

sys.path.insert(0, str(Path(__file__).parents[1]))  # Hatch loads this file on its own

from native.linker import has_cc
from native.targets import chosen_target, own_target

_PACKAGE = "robustspanner/runtime"
_EXCUSE = "no_library.txt"


class LibraryHook(BuildHookInterface):  # type: ignore[misc]
    def dependencies(self) -> list[str]:
        target = chosen_target()
        return [*self._numba(), *(["ziglang>=0.14"] if target and not has_cc(target) else [])]

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """This machine's library is left in the source tree too, for programs that run there."""
        self._scratch = TemporaryDirectory()
        target, scratch = chosen_target(), Path(self._scratch.name)
        name = "kernels.dll" if target and target.tag.startswith("win") else "kernels.so"
        file = Path(self.root, _PACKAGE, name) if target == own_target() else scratch / name
        if failure := self._failure(file):
            if target != own_target():
                raise RuntimeError(failure)
            message = f"its library of machine code was not built, because {failure}"
            self.app.display_warning(f"robustspanner will compile on first use: {message}")
            file = scratch / _EXCUSE  # pip hides what a build prints, so first use repeats it
            file.write_text(message, "utf-8")
        if version != "editable":
            build_data["force_include"][str(file)] = f"{_PACKAGE}/{file.name}"
        if failure or version == "editable":
            build_data["dependencies"] += self._numba()
        elif target:
            build_data.update(pure_python=False, tag=f"py3-none-{target.tag}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()

    def _numba(self) -> list[str]:
        return list(self.metadata.core.optional_dependencies["numba"])

    def _failure(self, library: Path) -> str | None:
        """Build it, or say why not."""
        command = [sys.executable, "-m", "native", "--output", str(library)]
        done = subprocess.run(command, cwd=self.root, stderr=subprocess.PIPE, text=True)
        return (done.stderr.strip() or "the build was killed") if done.returncode else None
