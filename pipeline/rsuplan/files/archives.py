"""Unpacking archives within a size limit, and never outside the folder given."""

import lzma
import shutil
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from rsuplan.errors import InputError
from rsuplan.files.formats import is_compressed
from rsuplan.files.xml import open_unpacked

MAX_UNPACKED_BYTES = 2 * 10**9
MAX_MEMBERS = 10_000
DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError, OSError)


def check_unpacked_size(path: Path) -> None:
    """Refuse a gzip or bzip2 file that unpacks past the limit. Neither format states its true size."""
    if not is_compressed(path):
        return
    size = 0
    with open_unpacked(path) as stream:
        while chunk := stream.read(1 << 22):
            size += len(chunk)
            if size > MAX_UNPACKED_BYTES:
                raise _too_large(path)


def check_members(path: Path, archive: zipfile.ZipFile) -> None:
    """Refuse a zip that holds too many files, or unpacks past the limit."""
    if len(archive.infolist()) > MAX_MEMBERS:
        raise InputError(f"{path} holds more than the limit of {MAX_MEMBERS:,} files.")
    # zipfile stops at a member's stated size, so the sum can be trusted.
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise _too_large(path)


@contextmanager
def unzipped(path: Path, suffixes: Collection[str]) -> Iterator[list[Path]]:
    """Yield temporary copies of a zip's members that have one of the lower-case suffixes."""
    with TemporaryDirectory(prefix="rsuplan-") as scratch:
        try:
            files = _unzip(path, suffixes, Path(scratch))
        except DAMAGE as error:
            # A bad offset in the archive shows as EINVAL; any other number is the system's own fault.
            if getattr(error, "errno", None) not in (None, 22):
                raise
            raise InputError(
                f"{path} is a damaged, cut-off or encrypted zip ({error}). Fetch or save it again."
            ) from error
        yield files


def _too_large(path: Path) -> InputError:
    return InputError(
        f"{path} unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e9:g} GB. Give a smaller extract."
    )


def _unzip(path: Path, suffixes: Collection[str], folder: Path) -> list[Path]:
    with zipfile.ZipFile(path) as archive:
        check_members(path, archive)
        members = {PurePosixPath(member.filename.replace("\\", "/")): member for member in archive.infolist()}
        numbers: dict[PurePosixPath, int] = {}
        files = []
        for name, member in sorted(members.items()):
            if member.is_dir() or name.name.startswith(".") or name.suffix.lower() not in suffixes:
                continue
            # Only the last part of a name is used; each folder of the archive gets a number instead.
            target = folder / str(numbers.setdefault(name.parent, len(numbers))) / name.name.replace(":", "_")
            target.parent.mkdir(exist_ok=True)
            with archive.open(member) as source, target.open("wb") as copy:
                shutil.copyfileobj(source, copy)
            files.append(target)
        return files
