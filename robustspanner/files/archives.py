"""Zip archives, which is also what Excel workbooks are."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from robustspanner.errors import InputError
from robustspanner.files.limits import MAX_LINE, Allowance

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
        Allowance(len(data)).spend(sum(member.file_size for member in archive.infolist()))
        if {member.compress_type for member in archive.infolist()} - _BOUNDED:
            raise InputError("this zip archive has an unusual compression; unpack it first")
        return [name for name in archive.namelist() if not _HIDDEN.search(name)]


def check_xml_members(data: bytes) -> None:
    """For a reader that trusts the archive: its real sizes, and no entity that multiplies them."""
    allowance = Allowance(len(data), advice="save the sheet as CSV")
    with _opened(data) as archive:
        for member in archive.infolist():
            member.file_size, text = allowance.total + MAX_LINE, b""  # or zipfile would stop there
            with archive.open(member) as stream:
                while block := stream.read(MAX_LINE):
                    allowance.spend(len(block))
                    text = text[-8:] + block.replace(b"\0", b"")
                    if b"<!ENTITY" in text:
                        raise InputError(f"{member.filename}: XML entities are never expanded")


def unpacked(data: bytes, name: str) -> bytes:
    with _opened(data) as archive, archive.open(name) as member:
        return member.read(archive.getinfo(name).file_size)
