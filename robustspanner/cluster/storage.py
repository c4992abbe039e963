"""Paths and fsspec URLs, and the folder that the edges go to. No name is ever a pattern."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, NamedTuple

from robustspanner.cluster.batch import Batch
from robustspanner.cluster.tile import Store
from robustspanner.errors import ClusterError, InputError, import_extra
from robustspanner.files import files_below, output_kind, staged, suffix

if TYPE_CHECKING:
    from fsspec import AbstractFileSystem
    from pyarrow import NativeFile
    from pyarrow.fs import FileSystem


class Place(NamedTuple):
    remote: "AbstractFileSystem"  # or None for the machine's own
    path: str

    def files(self) -> list[str]:
        """This file, or all the files below this folder."""
        arrow = import_extra("pyarrow.fs", "cluster")
        system = self.system()
        found = [system.get_file_info(self.path)]
        if found[0].type == arrow.FileType.NotFound:
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), self.path)
        if not found[0].is_file:
            if self.remote is None:
                return files_below(self.path)
            found = system.get_file_info(arrow.FileSelector(self.path, recursive=True))
        return [entry.path for entry in found if entry.type != arrow.FileType.Directory]

    def open(self, file: str) -> "NativeFile":
        return self.system().open_input_file(file)

    def system(self) -> "FileSystem":
        arrow = import_extra("pyarrow.fs", "cluster")
        if self.remote is None:
            return arrow.LocalFileSystem()
        return arrow.PyFileSystem(arrow.FSSpecHandler(self.remote))


def locate(name: str) -> Place:
    if "://" in name:
        try:
            system, name = import_extra("fsspec", "cluster").url_to_fs(name)
        except (ImportError, ValueError) as error:
            raise InputError(f"cannot open this URL: {error}") from None
        if "file" not in system.protocol:
            return Place(system, name.rstrip("/"))
    return Place(None, Path(name).resolve().as_posix())


@contextmanager
def edge_folder(name: str, source: Place) -> Iterator[Store]:
    """Lets workers write parts to a hidden folder, which takes the name if all goes well."""
    place = locate(name)
    if place.remote is None:
        path = place.path if "://" in name else name
        output_kind(path, [".parquet"], *([] if source.remote else [source.path]))
        with staged(path) as draft:
            draft.mkdir()
            yield partial(_write_part, Place(None, draft.as_posix()), name)
        return
    ours, theirs = PurePosixPath(place.path), PurePosixPath(source.path)
    if place.remote == source.remote and (ours.is_relative_to(theirs) or ours in theirs.parents):
        raise InputError(f"{name}: the output would overwrite the input; choose another name")
    if suffix(name) != ".parquet":
        raise InputError(f"{name}: the output's name must end in .parquet")
    with _staged_remotely(place, name) as hidden:
        yield partial(_write_part, hidden, name)


@contextmanager
def _staged_remotely(final: Place, name: str) -> Iterator[Place]:
    """A store cannot rename a folder, so the parts are copied into place once all are written."""
    system, path = final.remote, PurePosixPath(final.path)
    old = final.files() if system.exists(final.path) else []
    if not all(PurePosixPath(part).match("edges-*.parquet") for part in old):
        raise InputError(f"{name}: this exists, and is not a folder of our Parquet parts alone")
    draft = Place(system, str(path.with_name(f".{path.name}.{os.urandom(4).hex()}.partial")))
    system.makedirs(draft.path)
    doomed = [draft]
    try:
        system.pipe_file(f"{draft.path}/_started", b"")  # a store has no empty folders
        yield draft
        doomed.append(final)
        for part in old:
            system.rm_file(part)
        system.makedirs(final.path, exist_ok=True)
        for part in draft.files():
            if part.endswith(".parquet"):
                system.cp_file(part, str(path / PurePosixPath(part).name))
        doomed.pop()
    finally:
        for folder in doomed:
            with suppress(OSError):
                for file in folder.files():
                    system.rm_file(file)
                system.rmdir(folder.path)


def _write_part(folder: Place, name: str, tile: int, edges: Batch) -> None:
    system = folder.system()
    if not (folder.remote.exists(folder.path) if folder.remote else Path(folder.path).is_dir()):
        raise ClusterError(f"the workers must see the folder of {name} as this machine does")
    table = import_extra("pyarrow", "cluster").Table.from_pandas(edges, preserve_index=False)
    with system.open_output_stream(f"{folder.path}/edges-{tile:05}.parquet") as stream:
        import_extra("pyarrow.parquet", "cluster").write_table(table, stream, use_dictionary=False)
