"""Zip archives, which is also what Excel workbooks are."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from robustspanner.errors import InputError
from robustspanner.files.limits import check_expansion

_BOUNDED = {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}  # zipfile unpacks others with no limit
_HIDDEN = re.compile(r"(^|/)(\._|__MACOSX/)")


@contextmanager
def _opened(data: bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield archive
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(f"cannot read this zip archive or Excel workbook: {error}") from None


def members(data: bytes) -> list[str]:
    """The files inside, if their stated sizes are within the limit."""
    with _opened(data) as archive:
        check_expansion(len(data), sum(member.file_size for member in archive.infolist()))
        if {member.compress_type for member in archive.infolist()} - _BOUNDED:
            raise InputError("this zip archive has an unusual compression; unpack it first")
        return [name for name in archive.namelist() if not _HIDDEN.search(name)]


def unpacked(data: bytes, name: str) -> bytes:
    with _opened(data) as archive, archive.open(name) as member:
        return member.read(archive.getinfo(name).file_size)
