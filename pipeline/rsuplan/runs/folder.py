"""Changing a run's folder so that an interruption at any point leaves it truthful.

A stage is built in a hidden folder and renamed into place. Before that, it and every later stage are
set aside in `.aside/`, so that no result of an earlier setting looks current. A stage that turns out to be
unaffected is put back, and bad input puts everything back.
What a user added to a stage's folder, or edited there, goes to `kept/` when the stage is replaced.
The same holds for a layout's folder under `ns3/`, which is no stage, and goes when its layout changes.
"""

import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from filelock import FileLock, Timeout

from rsuplan.errors import InputError, RsuplanError
from rsuplan.files.text import parse_toml, read_json, read_text, write_json, write_text
from rsuplan.progress import log, warn
from rsuplan.runs import paths
from rsuplan.runs.hashing import file_hash, folder_hashes
from rsuplan.runs.manifest import (
    MANIFEST_FILE,
    STUDY_FILE,
    Record,
    is_run,
    read_records,
    refuse_damaged_run,
    usable_records,
    write_records,
)
from rsuplan.settings.toml import comments, with_comments_of

_MADE_FROM_FILE = ".made_from.json"


def _discard(folder: Path, root: Path, written: Mapping[str, str]) -> None:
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
        warn(f"{folder.name}/ is out of date. What you edited or added there is now in {kept}")
    if folder.exists():
        shutil.rmtree(folder)


def install_played(built: Path, place: Path, root: Path, inputs: Iterable[str]) -> None:
    """Make a folder a layout's place under ns3/ or handover/. It goes stale when one of `inputs` changes."""
    # The inputs are noted under the place's name, so that a user's copy beside it never goes stale.
    made_from = {f"inputs of {place.name}": _hashes(root, inputs), "outputs": folder_hashes(built)}
    write_json(built / _MADE_FROM_FILE, made_from)
    _discard_played(place, root)
    place.parent.mkdir(parents=True, exist_ok=True)
    built.rename(place)


def is_as_played(folder: Path) -> bool:
    """Whether every file that `install_played` put in a folder is still there, unchanged."""
    written = _made_from(folder, "outputs")
    return bool(written) and written == _hashes(folder, written)


def _discard_stale_played(root: Path) -> None:
    for record in sorted((root / paths.NS3).rglob(_MADE_FROM_FILE)):
        inputs = _made_from(record.parent, f"inputs of {record.parent.name}")
        if inputs != _hashes(root, inputs):
            _discard_played(record.parent, root)
            log.info("%s/ was out of date, and is removed.", record.parent.relative_to(root).as_posix())


def _discard_played(folder: Path, root: Path) -> None:
    record = folder / _MADE_FROM_FILE
    own = {record.name: file_hash(record)} if record.is_file() else {}
    _discard(folder, root, _made_from(folder, "outputs") | own)


def _made_from(folder: Path, part: str) -> dict[str, str]:
    """Return the hashes that `install_played` noted. With none, all in the folder counts as the user's."""
    with suppress(InputError, KeyError, TypeError, ValueError):
        return dict(read_json(folder / _MADE_FROM_FILE)[part])
    return {}


def _hashes(root: Path, names: Iterable[str]) -> dict[str, str]:
    return {name: file_hash(root / name) if (root / name).is_file() else "" for name in names}


def _keep_file(path: Path, why: str) -> None:
    """Copy a file at the top of a run, which is about to be replaced, to kept/."""
    kept = _free_place(path.parent, path.stem) / path.name
    kept.parent.mkdir(parents=True)
    if path.is_symlink():
        kept.symlink_to(path.resolve())
    else:
        shutil.copyfile(path, kept)
    warn(f"{path.name} {why}. As you left it, it is now in {kept.parent}")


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


@contextmanager
def exclusive(folder: Path) -> Iterator[None]:
    """Make a folder and hold its lock. If a holder dies, the next clears the work that it left unfinished."""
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
        for leftover in folder.glob(".partial-*"):
            shutil.rmtree(leftover, ignore_errors=True)
        yield
    finally:
        lock.release()


class RunFolder:
    """A locked run folder. `folders` gives each stage's folder name, in the stages' order."""

    def __init__(self, root: Path, folders: Mapping[str, str]) -> None:
        self.root = root
        self._folders = folders
        self._aside = root / paths.ASIDE
        self.records = self._present(root, read_records(root / MANIFEST_FILE))
        self.aside_records = self._present(self._aside, usable_records(self._aside / MANIFEST_FILE))
        self._first_records = dict(self.records)
        self._first_study = _text_if_any(root / STUDY_FILE)

    def _present(self, base: Path, records: Mapping[str, Record]) -> dict[str, Record]:
        return {
            name: records[name]
            for name, folder in self._folders.items()
            if name in records and (base / folder).is_dir()
        }

    def path(self, stage: str) -> Path:
        """Return a stage's folder."""
        return self.root / self._folders[stage]

    def before(self, stage: str) -> dict[str, Record]:
        """Return the records of the stages before one."""
        names = list(self._folders)
        return {name: self.records[name] for name in names[: names.index(stage)] if name in self.records}

    def folders_before(self, stage: str) -> list[str]:
        """Return the folders of all the stages before one, whether or not the run has them."""
        return list(self._folders.values())[: list(self._folders).index(stage)]

    def aside_path(self, stage: str) -> Path:
        """Return where a stage's folder lies while it is set aside."""
        return self._aside / self._folders[stage]

    @contextmanager
    def scratch(self, stage: str) -> Iterator[Path]:
        """Yield an empty folder to build a stage in, and remove what is left of it afterwards."""
        folder = self.root / f".partial-{self._folders[stage]}"
        folder.mkdir()
        try:
            yield folder
        finally:
            shutil.rmtree(folder, ignore_errors=True)

    def set_aside_from(self, first: str) -> None:
        """Set a stage aside with all that follow it, the last one first.

        Windows moves no folder in which a file is open. A later stage that is held so stays, under its old
        key, so that the stages before it can be finished.
        """
        names = list(self._folders)
        for stage in reversed(names[names.index(first) :]):
            if self.path(stage).exists():
                self._discard(self.aside_path(stage), self.aside_records.pop(stage, None))
                self._aside.mkdir(exist_ok=True)
                if stage in self.records:
                    self.aside_records[stage] = self.records.pop(stage)
                write_records(self._aside / MANIFEST_FILE, self.aside_records)
                try:
                    self.path(stage).rename(self.aside_path(stage))
                except PermissionError as error:
                    if stage in self.aside_records:
                        self.records[stage] = self.aside_records.pop(stage)
                    if stage == first:
                        raise RsuplanError(
                            f"{self.path(stage)} is out of date, but cannot be replaced ({error.strerror}). "
                            "Close the project in QGIS, or whatever else has one of its files open, and "
                            "run the same command again. The stages before it are finished and kept."
                        ) from error
                self._save()

    def install(self, stage: str, built: Path, record: Record) -> None:
        """Make a folder the stage's output."""
        # The record goes first, since a record with no folder is ignored on reading.
        self.records[stage] = record
        self._save()
        built.rename(self.path(stage))
        self._save()

    def put_back(self, stage: str) -> None:
        """Undo the setting aside of a stage."""
        self.install(stage, self.aside_path(stage), self.aside_records.pop(stage))

    def save_study(self, text: str) -> None:
        """Write study.toml if its settings differ, with the user's comments."""
        path = self.root / STUDY_FILE
        old = _text_if_any(path) or ""
        try:
            if parse_toml(old) == parse_toml(text):
                return
            text = with_comments_of(old, text)
            why = "has comments on settings that are gone" if comments(old) - comments(text) else ""
        except ValueError:
            why = "was not valid TOML"
        if why := "was a link" if path.is_symlink() else why:
            _keep_file(path, why)
        write_text(path, text)

    def note_inputs(self, inputs: Mapping[str, dict[str, str]]) -> None:
        """Record where the stages' inputs lie now. A stage stays up to date when they only move."""
        moved = {
            stage: replace(record, inputs=inputs[stage])
            for stage, record in self.records.items()
            if inputs.get(stage, record.inputs) != record.inputs
        }
        if moved:
            self.records |= moved
            self._save()

    def roll_back(self) -> None:
        """Return to the state in which the folder was opened, if it held layouts then."""
        if "place" not in self._first_records or self._first_study is None:
            return
        for stage in reversed(list(self._folders)):
            if stage in self.records and self.records[stage] is not self._first_records.get(stage):
                self._discard(self.path(stage), self.records.pop(stage))
        if _text_if_any(self.root / STUDY_FILE) != self._first_study:
            write_text(self.root / STUDY_FILE, self._first_study)
        for stage in self._first_records:
            if stage not in self.records:
                self.put_back(stage)
        self.drop_aside()

    def drop_aside(self) -> None:
        """Delete what is still set aside, but for footprints that could not be read again."""
        if self._aside.exists():
            for stage in self._folders:
                if not self._holds_last_footprints(stage):
                    self._discard(self.aside_path(stage), self.aside_records.pop(stage, None))
            if self.aside_records:
                write_records(self._aside / MANIFEST_FILE, self.aside_records)
            else:
                shutil.rmtree(self._aside)

    def _holds_last_footprints(self, stage: str) -> bool:
        """Whether a stage with no successor has set aside the footprints of a download or a lost file."""
        if (record := self.aside_records.get(stage)) is None or stage in self.records:
            return False
        has_any = "footprints" in record.counts or Path(paths.KERB_FOOTPRINTS).name in record.outputs
        files = [path for path in map(Path, record.inputs) if path.is_absolute()]
        return has_any and not (files and all(map(Path.exists, files)))

    def _save(self) -> None:
        ordered = {name: self.records[name] for name in self._folders if name in self.records}
        write_records(self.root / MANIFEST_FILE, ordered)

    def _discard(self, folder: Path, record: Record | None) -> None:
        _discard(folder, self.root, record.outputs if record else {})


def _text_if_any(path: Path) -> str | None:
    return read_text(path) if path.is_file() and path.stat().st_size else None


def refuse_foreign_folder(root: Path, kind: str) -> None:
    """Raise unless a path that is not ours yet is free, or an empty folder."""
    if root.exists() and not root.is_dir():
        raise InputError(f"{root} is a file. Give --out a new or empty folder.")
    if root.is_dir() and any(not entry.name.startswith(".") for entry in root.iterdir()):
        raise InputError(
            f"{root} is not the folder of a {kind}, and is not empty. Give --out a new or empty one."
        )


@contextmanager
def open_run(root: Path, folders: Mapping[str, str]) -> Iterator[RunFolder]:
    """Lock a run's folder, making it if need be. Any other folder with something in it is refused."""
    if not is_run(root):
        refuse_damaged_run(root)
        refuse_foreign_folder(root, "run")
    is_new = not root.exists()
    with exclusive(root):
        if not is_run(root):
            write_records(root / MANIFEST_FILE, {})
        try:
            yield RunFolder(root, folders)
        finally:
            _discard_stale_played(root)
            if is_new and {path.name for path in root.iterdir()} <= {MANIFEST_FILE, ".lock"}:
                shutil.rmtree(root, ignore_errors=True)  # nothing came of it
