"""Building a stage: calling its function, at once or in the background, and recording what it made."""

import pkgutil
import time
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path

from rsuplan.progress import collect_understood, collect_warnings, progress_bar, warn
from rsuplan.runs.hashing import folder_hashes
from rsuplan.runs.job import Job
from rsuplan.runs.manifest import READERS, Record
from rsuplan.runs.stage_table import Stage
from rsuplan.runs.staleness import undeclared_reads


@dataclass
class Build:
    """One stage, about to be built or being built.

    Attributes:
        stage: The stage.
        job: What its function is given.
        key: Its key.
        inputs: The hashes of its declared inputs.
        lacked: Those of the user's files that are gone, and that it goes on without.
        earlier_folders: The folders of the stages before it, whether or not the study wants them.
        printed: The messages on what was read from the user's files that were printed already.
    """

    stage: Stage
    job: Job
    key: str
    inputs: dict[str, str]
    lacked: list[str]
    earlier_folders: list[str]
    printed: set[str]
    _future: Future[Record] | None = field(default=None, init=False)

    def start(self) -> None:
        """Begin in the background. Its warnings wait until `finish`."""
        self.job.background = self.stage.name
        pool = ThreadPoolExecutor(1)
        self._future = pool.submit(self._run)
        pool.shutdown(wait=False)

    def finish(self) -> Record:
        """Build the stage or, if it was started, wait for it. Return its record."""
        if self._future is None:
            return self._run()
        with progress_bar("simulated seconds", None) as advance:
            while wait([self._future], timeout=0.1).not_done:
                while self.job.simulated_s:
                    advance(self.job.simulated_s.pop())
        record = self._future.result()
        for warning in record.warnings:
            warn(warning)
        return record

    def cancel(self) -> None:
        """End a build that is still going in the background, by ending each program that it starts."""
        while self._future is not None and not self._future.done():
            for program in self.job.programs:
                program.kill()
            wait([self._future], timeout=0.05)

    def _run(self) -> Record:
        stage, job, began = self.stage, self.job, time.perf_counter()
        with (
            collect_warnings(quiet=bool(job.background)) as warnings,
            collect_understood(self.printed) as lines,
        ):
            pkgutil.resolve_name(stage.function)(job)
            for file in self.lacked:
                warn(f"{stage.folder}/ is made without {Path(file).name}, and again once that is back.")
        return Record(
            key=self.key,
            inputs=self.inputs,
            outputs=folder_hashes(job.out),
            versions={package: version(package) for package in ("rsuplan", "eclipse-sumo")},
            seconds=round(time.perf_counter() - began, 3),
            sumo_seconds=round(job.sumo_seconds, 3),
            counts=job.counts,
            warnings=warnings,
            understood=lines,
            readers=READERS,
            lacked=[self.inputs[file] for file in self.lacked],
            also_read=undeclared_reads(stage, job, self.earlier_folders),
        )
