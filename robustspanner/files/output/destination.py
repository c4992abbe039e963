"""Where output goes: whole or not at all, and never over an input."""

import gzip
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

from robustspanner.errors import InputError, import_extra
from robustspanner.files.source import suffix

_EXTRAS = {
    ".parquet": ("pyarrow", "parquet"),
    ".xlsx": ("openpyxl", "excel"),
    **dict.fromkeys([".gpkg", ".fgb", ".shp", ".zip"], ("pyogrio", "gis")),
    **dict.fromkeys([".svg", ".png"], ("matplotlib", "plot")),
}
_SIDECARS = {
    ".shp": (".shx", ".dbf", ".prj", ".cpg", ".qpj", ".qix", ".sbn", ".sbx"),
    ".ele": (".node",),
}
_DESCRIPTOR = re.compile(r"/dev/(stdout|stderr)|/(?:dev|proc/self)/fd/(\d{1,9})")


def output_kind(name: str, kinds: Collection[str], *inputs: str) -> str:
    """The format that `name` asks for. Called first, so that a mistake costs no waiting."""
    kind, path = suffix(name), Path(name)
    if (name == "-" or _descriptor(name) is not None or _is_stream(path)) and not kind:
        kind = ".csv"
    for source in inputs if name != "-" else ():
        if _would_replace(path, source):
            raise InputError(f"{name}: the output would overwrite the input; choose another name")
    if kind not in kinds:
        raise InputError(f"{name}: the output's name must end in one of {', '.join(kinds)}")
    if not path.resolve().parent.is_dir():
        raise InputError(f"{name}: the folder {path.parent} does not exist")
    if path.is_dir() and not _is_our_dataset(path):
        raise InputError(f"{name}: this is a folder, and not one of our Parquet parts alone")
    if kind in _SIDECARS and (path.suffix.lower() != kind or _is_stream(path)):
        raise InputError(
            f"{name}: a {kind} file has others beside it, so it cannot be gzipped or piped"
        )
    if kind in _EXTRAS:
        import_extra(*_EXTRAS[kind])
    return kind


def _would_replace(path: Path, source: str) -> bool:
    if source == "-":
        return path.is_file() and os.path.samestat(path.stat(), os.fstat(0))
    one, other = path.resolve(), Path(source).resolve()
    nested = one.is_relative_to(other) or other.is_relative_to(one)
    return (
        other.exists()
        and not _is_stream(one)
        and (nested or (one.exists() and one.samefile(other)))
    )


def _descriptor(name: str) -> int | None:
    """The shell may have opened a file there, which is to be added to and never replaced."""
    match = _DESCRIPTOR.fullmatch(name)
    return None if match is None else int(match[2] or (1 if match[1] == "stdout" else 2))


def _is_stream(path: Path) -> bool:
    return path.is_fifo() or path.is_char_device()


def _is_our_dataset(path: Path) -> bool:
    return all(part.match("edges-*.parquet") for part in path.iterdir())


@contextmanager
def staged(name: str) -> Iterator[Path]:
    """A hidden path to write a file or a folder at, which takes the name if all goes well."""
    final = Path(name).resolve()
    draft = final.with_name(f".{final.name[:100]}.{os.urandom(4).hex()}.partial")
    old = draft.with_suffix(".old")
    try:
        yield draft
        if final.is_file() and draft.is_file():
            shutil.copymode(final, draft)
        elif final.exists():  # a rename cannot replace a folder
            final.rename(old)
        draft.replace(final)
    except OSError as error:
        if error.filename == str(draft):
            error.filename = name
        raise
    finally:
        if old.exists() and not final.exists():
            old.rename(final)
        for leftover in (draft, old):
            if leftover.is_dir():
                shutil.rmtree(leftover, ignore_errors=True)
            elif leftover.exists():
                leftover.unlink()


def write_together(
    name: str, files: dict[str, bytes], inputs: Collection[str], *, has_same_points: bool = True
) -> None:
    """A file and its sidecars, by extension. The old ones all go, or all stay."""
    main, kind = Path(name), suffix(name)
    spell = str.upper if main.suffix.isupper() else str.lower
    paths = {kind: main} | {ending: main.with_suffix(spell(ending)) for ending in _SIDECARS[kind]}
    for ending, path in list(paths.items()):
        is_input = any(_would_replace(path, source) for source in inputs)
        if is_input and ending == ".node" and has_same_points:
            del paths[ending]
        elif path.exists():
            is_ours = path.is_file() and (main.exists() or path.read_bytes() == files.get(ending))
            if is_input or not is_ours:
                raise InputError(f"{name}: this would replace {path} too; choose another name")
    with tempfile.TemporaryDirectory(".partial", ".", main.parent) as folder:
        # The main file leaves first and comes last, so it never stands beside the wrong sidecars.
        moves = [(path, Path(folder, "old" + end)) for end, path in paths.items() if path.exists()]
        for ending in filter(files.__contains__, reversed(paths)):
            with open_output(draft := f"{folder}/new{ending}") as stream:
                stream.write(files[ending])
            if paths[ending].exists():
                shutil.copymode(paths[ending], draft)
            moves.append((Path(draft), paths[ending]))
        try:
            for start, end in moves:
                start.replace(end)
        except BaseException:
            for start, end in reversed(moves):
                if end.exists() and not start.exists():
                    end.rename(start)
            raise


@contextmanager
def open_output(name: str) -> Iterator[IO[bytes]]:
    """A binary stream. `-` is standard output, and a name that ends in `.gz` is compressed."""
    with _opened(name) as stream:
        if name.lower().endswith(".gz"):
            with gzip.GzipFile("", "wb", 6, stream, mtime=0) as compressed:
                yield cast("IO[bytes]", compressed)
        else:
            yield stream


@contextmanager
def _opened(name: str) -> Iterator[IO[bytes]]:
    descriptor = _descriptor(name)
    if name == "-" or descriptor == 1:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    elif descriptor is not None:
        with os.fdopen(descriptor, "wb", closefd=False) as stream:
            yield stream
    elif _is_stream(Path(name)):
        with Path(name).open("wb") as stream:
            yield stream
    else:
        with staged(name) as draft, draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
