"""Temporary copies of a user's files: archives unpacked within a size limit, and files set apart for GDAL."""

import lzma
import shutil
import zipfile
import zlib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from rsuplan.errors import InputError
from rsuplan.files.formats import is_compressed
from rsuplan.files.text import read_text
from rsuplan.files.xml import open_unpacked

MAX_UNPACKED_BYTES = 2 * 10**9
MAX_MEMBERS = 10_000
_SMALL_TEXTS = (".prj", ".tfw", ".tifw", ".tiffw", ".wld", ".hdr")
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


@contextmanager
def set_apart(files: Mapping[str, Path]) -> Iterator[Path]:
    """Yield a temporary folder that holds some files under new names, so that GDAL finds no others."""
    with TemporaryDirectory(prefix="rsuplan-") as scratch:
        for name, file in files.items():
            link = Path(scratch, name)
            if name.endswith(_SMALL_TEXTS):
                # pyogrio fails on accents that are not UTF-8, and GDAL on a byte-order mark.
                link.write_bytes(read_text(file).encode("ascii", "replace") if file.stat().st_size else b"")
                continue
            try:
                link.symlink_to(file.resolve())
            except OSError:  # Windows lets few users make links
                shutil.copyfile(file, link)
        yield Path(scratch)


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
