"""One writer to a folder at a time."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from rsuplan.errors import InputError, RsuplanError


@contextmanager
def exclusive(folder: Path) -> Iterator[None]:
    """Make a folder and hold its lock. The system releases the lock when its holder dies."""
    lock = FileLock(folder / ".lock", timeout=0)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise RsuplanError(
            f"another rsuplan is working in {folder}. Wait for it, or give another --out."
        ) from None
    except (PermissionError, NotADirectoryError, FileExistsError, FileNotFoundError) as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}. Give another --out.") from error
    try:
        yield
    finally:
        lock.release()
