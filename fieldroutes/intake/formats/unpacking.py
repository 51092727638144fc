"""Reading the members of a zip file, which may lie about their sizes."""

from __future__ import annotations

from zipfile import ZipFile


def unpack(archive: ZipFile, name: str) -> bytes:
    """Stops at the stated size, where a lie fails the checksum. `ZipFile.read` would go on."""
    with archive.open(name) as member:
        return member.read(archive.getinfo(name).file_size + 1)
