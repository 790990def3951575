"""What a stage's function is given."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from subprocess import Popen
from typing import Any

from rsuplan.runs.manifest import Record
from rsuplan.settings.study import Study


@dataclass
class Job:
    """One execution of a stage.

    Attributes:
        study: The settings in force.
        root: The run's folder, where earlier stages' files are read.
        out: An empty folder directly under `root`. It becomes the stage's folder when the function returns.
        earlier: The manifest's records of the stages before this one, by name.
        previous: The stage's last output, if it is unchanged since it was made, to reuse parts of.
        counts: Figures for the manifest and the progress line.
        sumo_seconds: The time that SUMO's programs ran, added up.
        part: The job's number, where several run at once for one stage.
        programs: The SUMO programs that the job started, so that another thread can end them.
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

    def output(self, path: str) -> Path:
        """Return where to write one of this stage's files, given by its constant in `runs.paths`."""
        return self.out / path.partition("/")[2]

    def log_path(self, name: str) -> Path:
        """Return a place for a program's log that outlives a failure of the stage."""
        folder = self.root / "logs"
        folder.mkdir(exist_ok=True)
        return folder / (f"{name}.log" if self.part == 1 else f"{name}-{self.part}.log")
