"""Numba's disk cache, made unable to fail a build or to grow without end."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache

# A kernel is cached as module.name_, then a digest of what all kernels share, then its own.
_FILE = re.compile(r"(\w+\.\w+)_([0-9a-f]{8})([0-9a-f]{8})-\d+\.py[\w.]+\.nb[ic]")
_PACKAGE_CACHE = Path(__file__).parent.parent / "__pycache__"  # where older releases kept theirs


class Cache(FunctionCache):  # type: ignore[misc]
    """A damaged file counts as a miss, and a folder that cannot be written as no cache."""

    def is_empty(self) -> bool:
        try:
            return not self._cache_file._load_index()  # noqa: SLF001
        except Exception:  # unpickling a damaged file can raise nearly anything
            return True

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)
            self._remove_stale_files()

    def _remove_stale_files(self) -> None:
        current = _FILE.fullmatch(f"{self._impl.filename_base}.nbi")
        assert current is not None
        folders = [Path(self.cache_path)]
        if self._py_func.__module__.startswith("robustspanner."):
            folders.append(_PACKAGE_CACHE)
        for file in (file for folder in folders for file in folder.glob("*.nb[ic]")):
            found = _FILE.fullmatch(file.name)
            if found and (
                found[2] != current[2] or (found[1] == current[1] and found[3] != current[3])
            ):
                file.unlink(missing_ok=True)
