"""Compressed files and archives. Their content goes to one nameless temporary file."""

import bz2
import gzip
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable, Collection
from io import BufferedIOBase
from pathlib import PurePosixPath
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from numerics.matrix_files.choices import Choices
from numerics.matrix_files.limits import MAX_PARTS, reading, require_bytes, require_within
from theory.errors import InputError

_COMPRESSIONS: dict[bytes, tuple[str, Callable[..., Any]]] = {
    rb"\x1f\x8b": ("gzip", gzip.open),
    rb"BZh[1-9]1AY&SY": ("bzip2", bz2.open),
    rb"\xfd7zXZ": ("xz", lzma.open),
}
_CLUTTER = re.compile(r"(^|/)(\._|\.DS_Store|__MACOSX/|(readme|licen[cs]e)[^/]*$)", re.I)


def spooled(stream: IO[bytes] | BufferedIOBase) -> IO[bytes]:
    """A copy that can be read more than once."""
    copy = SpooledTemporaryFile(1 << 24)  # noqa: SIM115 (the caller closes it)
    try:
        while block := stream.read(1 << 20):
            require_bytes(copy.tell() + len(block))
            try:
                copy.write(block)
            except OSError as error:
                raise InputError(f"Cannot unpack to a temporary file: {error.strerror}.") from None
    except BaseException:
        copy.close()
        raise
    copy.seek(0)
    return copy


def unpacked(file: IO[bytes], head: bytes, choices: Choices) -> IO[bytes] | None:
    """What a compressed file or a tar archive holds, or None for any other file."""
    for magic, (kind, opened) in _COMPRESSIONS.items():
        if re.match(magic, head):
            with reading(kind), opened(file) as stream:
                return spooled(stream)
    if head[257:262] != b"ustar" or b"\0" not in head[:512]:
        return None
    with reading("tar"), tarfile.open(fileobj=file, mode="r:") as archive:
        members = {}
        for count, member in enumerate(archive, 1):
            require_within(count, MAX_PARTS, "The archive", "files")
            require_bytes(member.size)
            if member.isfile():
                members[member.name] = member
        stream = archive.extractfile(members[_member(members, choices)])
        return stream and spooled(stream)


def opened_zip(file: IO[bytes]) -> zipfile.ZipFile:
    """Python inflates no more than a member declares, but only for the usual method."""
    archive = zipfile.ZipFile(file)
    require_within(len(archive.infolist()), MAX_PARTS, "The archive", "files")
    for member in archive.infolist():
        require_bytes(member.file_size)
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("The zip archive has an unusual compression. Unpack it first.")
    return archive


def unzipped(archive: zipfile.ZipFile, choices: Choices) -> IO[bytes]:
    names = [member.filename for member in archive.infolist() if not member.is_dir()]
    with archive.open(_member(names, choices)) as stream:
        return spooled(stream)


def _member(names: Collection[str], choices: Choices) -> str:
    """SuiteSparse puts NAME/NAME.mtx beside right-hand sides such as NAME/NAME_b.mtx."""
    files = [name for name in names if not _CLUTTER.search(name)]
    if not files:
        raise InputError("The archive holds no file with a matrix.")
    if len(files) == 1 and choices.variable not in names:  # the variable is for the file within
        return files[0]
    paths = {name: PurePosixPath(name) for name in files}
    main = [k for k, p in paths.items() if p.stem == p.parent.name and p.suffix in (".mtx", ".rb")]
    asked, name = choices.variable, choices.among(names, main or files, "files in the archive")
    if asked is None:
        choices.notes.append(f"The matrix was taken from '{name}', which is named as its folder.")
    return name
