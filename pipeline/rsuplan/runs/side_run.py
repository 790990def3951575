"""A hidden run beside a user's own, which shares its files. Other settings then leave its results alone."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from rsuplan.errors import SumoError
from rsuplan.runs.folder import exclusive
from rsuplan.runs.manifest import is_run
from rsuplan.runs.runner import run_stages
from rsuplan.runs.stage_table import STAGES, Stage
from rsuplan.settings.study import Study


@dataclass(frozen=True)
class SideRun:
    """The hidden run's folder, and a path beside it to build a result in."""

    study: Study
    root: Path
    out: Path
    donors: list[Path]
    stages: dict[str, Stage]
    told: set[str] = field(default_factory=set)

    def add(self, *names: str) -> None:
        """Run some more stages in the hidden run, whether or not the study wants them."""
        self.stages.update(
            {stage.name: replace(stage, wanted=lambda _: True) for stage in STAGES if stage.name in names}
        )
        in_order = [self.stages[stage.name] for stage in STAGES if stage.name in self.stages]
        run_stages(self.study, self.root, stages=in_order, donors=self.donors, told=self.told)
        self.told.update(stage.name for stage in in_order if stage.wanted(self.study))


@contextmanager
def side_run(study: Study, root: Path, *, until: str, source: Path | None = None) -> Iterator[SideRun]:
    """Lock a run, and yield a hidden one that has reached a stage. Only the logs of a failure outlive it.

    Args:
        study: The settings.
        root: The user's run, which is made as far as that stage if there is none.
        until: The stage.
        source: The earlier run that the study came from, if that is another. It is asked first.
    """
    stages = STAGES[: [stage.name for stage in STAGES].index(until) + 1]
    if is_new := not is_run(root):
        run_stages(study, root, stages=stages, copy_from=source)
    with exclusive(root), tempfile.TemporaryDirectory(prefix=".partial-side-", dir=root) as scratch:
        work, donors = Path(scratch, "run"), [path for path in (source, root) if path]
        side = SideRun(study, work, Path(scratch, "out"), donors, {stage.name: stage for stage in stages})
        side.told.update(stage.name for stage in stages if is_new and stage.wanted(study))
        try:
            side.add()
            yield side
        except SumoError as error:
            shutil.copytree(work / "logs", root / "logs", dirs_exist_ok=True)
            raise SumoError(str(error).replace(str(work), str(root))) from error
