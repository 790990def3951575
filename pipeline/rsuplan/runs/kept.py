"""kept/: where a user's own work goes when the run replaces what held it."""

import os
import shutil
from collections.abc import Mapping
from pathlib import Path

from rsuplan.progress import log
from rsuplan.runs.hashing import folder_hashes


def discard(folder: Path, root: Path, written: Mapping[str, str]) -> None:
    """Delete a stage's folder, but keep any file or link that the user added to it or edited.

    Args:
        folder: The folder, in the run or set aside.
        root: The run.
        written: The hashes of what the stage wrote there.
    """
    current = root / folder.name
    if folder.is_symlink():  # what it leads to is the user's to delete
        theirs = [""]
    elif folder.is_dir():
        carried_over = folder_hashes(current) if current != folder else {}
        links = {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_symlink()}
        edited = {
            name
            for name, content in folder_hashes(folder).items()
            if content not in (written.get(name), carried_over.get(name))
        }
        theirs = sorted(links | edited)
    else:
        return
    if theirs:
        kept = _free_place(root, folder.name)
        for name in theirs:
            _move(folder / name, kept / name, made_at=current / name)
        log.warning("%s/ is out of date. What you edited or added there is now in %s", folder.name, kept)
    if folder.exists():
        shutil.rmtree(folder)


def keep_file(path: Path, why: str) -> None:
    """Copy a file at the top of a run, which is about to be replaced, to kept/."""
    kept = _free_place(path.parent, path.stem) / path.name
    kept.parent.mkdir(parents=True)
    if path.is_symlink():
        kept.symlink_to(path.resolve())
    else:
        shutil.copyfile(path, kept)
    log.warning("%s %s. As you left it, it is now in %s", path.name, why, kept.parent)


def _free_place(root: Path, name: str) -> Path:
    number = 1
    while os.path.lexists(place := root / "kept" / f"{name}-{number}"):
        number += 1
    return place


def _move(source: Path, target: Path, *, made_at: Path) -> None:
    """Move a file. A relative link is made anew, so that it leads where it did from `made_at`."""
    target.parent.mkdir(parents=True, exist_ok=True)
    if source.is_symlink() and not source.readlink().is_absolute():
        leads_to = os.path.normpath(made_at.parent.resolve() / source.readlink())
        target.symlink_to(os.path.relpath(leads_to, target.parent.resolve()))
        source.unlink()
    else:
        source.rename(target)
