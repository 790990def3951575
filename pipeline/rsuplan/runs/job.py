"""What a stage's function is given."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from subprocess import Popen
from typing import Any

from rsuplan.runs import paths
from rsuplan.runs.manifest import Record
from rsuplan.settings.study import Study


@dataclass(frozen=True)
class Reads:
    """The files of a run that a stage has used, by their paths in it. The runner records them."""

    opened: set[str] = field(default_factory=set)
    looked_for: set[str] = field(default_factory=set)
    """Those of which only the presence mattered."""

    def file(self, root: Path, name: str) -> Path:
        """Return where a file or folder of a run lies, and note that it is read."""
        self.opened.add(name)
        return root / name

    def has(self, root: Path, name: str) -> bool:
        """Return whether a run has a file or folder, and note that this matters."""
        self.looked_for.add(name)
        return (root / name).exists()


@dataclass
class Job:
    """One execution of a stage.

    Attributes:
        study: The settings in force.
        root: The run's folder. Its files are read through `file` or `SavedRun.of`, which note them.
        out: An empty folder directly under `root`. It becomes the stage's folder when the function returns.
        earlier: The manifest's records of the stages before this one, by name.
        previous: The stage's last output, if it is unchanged since it was made, to reuse parts of.
        counts: Figures for the manifest and the progress line.
        sumo_seconds: The time that SUMO's programs ran, added up.
        part: The job's number, where several run at once for one stage.
        programs: The SUMO programs that the job started, so that another thread can end them.
        reads: The run's files that it has used.
        background: The stage's name, if it runs beside other stages and so must not use the terminal.
        simulated_s: The strides that its simulations have made in the background, until they are shown.
    """

    study: Study
    root: Path
    out: Path
    earlier: Mapping[str, Record] = field(default_factory=dict)
    previous: Path | None = None
    counts: dict[str, Any] = field(default_factory=dict)
    sumo_seconds: float = 0.0
    part: int = 1
    programs: list[Popen[bytes]] = field(default_factory=list)
    reads: Reads = field(default_factory=Reads)
    background: str = ""
    simulated_s: list[float] = field(default_factory=list)

    def file(self, path: str) -> Path:
        """Return where to read an earlier stage's file or folder, given by its constant in `runs.paths`."""
        return self.reads.file(self.root, path)

    def places_of_old_results(self) -> list[Path]:
        """Return the folders in which earlier commands left stages, each with a manifest if it exists.

        They are the run, the run of `previous`, and what those have set aside. Like `previous`, they are
        no input: they serve only to rescue what can no longer be made.
        """
        runs = [self.root, *([self.previous.parent] if self.previous else [])]
        return list(dict.fromkeys(place for run in runs for place in (run, run / paths.ASIDE)))

    def output(self, path: str) -> Path:
        """Return where to write one of this stage's files, given by its constant in `runs.paths`."""
        return self.out / path.partition("/")[2]

    def log_path(self, name: str) -> Path:
        """Return a place for a program's log that outlives a failure of the stage."""
        folder = self.root / "logs"
        folder.mkdir(exist_ok=True)
        parts = (self.background, name, "" if self.part == 1 else str(self.part))
        return folder / f"{'-'.join(filter(None, parts))}.log"
