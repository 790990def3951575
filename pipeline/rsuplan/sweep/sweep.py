"""A whole sweep in a folder of its own, and its table, with a row for each layout or failed case."""

import json
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rsuplan.errors import InputError
from rsuplan.files.tables import write_table
from rsuplan.files.text import write_json
from rsuplan.presentation.summary import table_row
from rsuplan.progress import log, progress_bar
from rsuplan.runs import paths
from rsuplan.runs.corrections import warn_of_findings
from rsuplan.runs.folder import exclusive, refuse_foreign_folder
from rsuplan.runs.hashing import file_hash
from rsuplan.runs.manifest import MANIFEST_FILE, input_hashes, read_records, usable_records
from rsuplan.runs.target import earlier_run, first_free, note_source, noted_source
from rsuplan.saved_run import SavedRun
from rsuplan.settings.preset import is_left_out
from rsuplan.settings.study import Study
from rsuplan.sweep.plan import SweepCase, Task, misread_in, plan_case, with_street_hour
from rsuplan.sweep.workers import Pool, Schedule

_REPLAYED = ("delivery", "delivery_p5", "predicted", "delivery_sight", "broken_links")
COLUMNS = (
    *("algorithm", "budget", "status", "cost", "cabled", "wireless", "covered", "segments", "coverage"),
    *("covered_per_cost", "objective", "value", "total", "upper_bound", "cost_bound", "gap", *_REPLAYED),
    *("reason", "warnings", "folder", "length_share"),
    *("delivery_direct", "delivery_short", "delivery_any_out", "trips_met", "trips_met_in_time"),
)


def _failed_row(case: SweepCase, reason: str) -> dict[str, Any]:
    """Return the row of a case that gave no layouts."""
    return {**_values(case), "status": "failed", "reason": reason}


def _case_rows(task: Task, case: SweepCase) -> Iterator[dict[str, Any]]:
    """Yield the rows of a finished case."""
    run = SavedRun(task.folder, task.study)
    warnings = [warning for record in read_records(task.record).values() for warning in record.warnings]
    for budget, reason in run.unmet.items():
        yield _failed_row(case, reason) | {"budget": budget}
    for figures in run.figures.values():
        yield {
            **_values(case),
            **table_row(figures, COLUMNS),
            "status": "ok",
            "covered_per_cost": round(figures["covered"] / figures["cost"], 6) if figures["cost"] else None,
            "warnings": " | ".join(dict.fromkeys(warnings)),
            "folder": f"cases/{task.folder.name}",
        }


def _values(case: SweepCase) -> dict[str, Any]:
    return {
        key: ",".join(map(str, value)) if isinstance(value, list) else value
        for key, value in case.values.items()
    }


FORMAT_VERSION = 1

_MARK_FILE = "sweep.json"
_MARK = {"tool": "rsuplan sweep", "format_version": FORMAT_VERSION}


@dataclass(frozen=True)
class SweepResult:
    """What a sweep wrote, and the reason of each case that failed."""

    table: Path
    plots: list[Path]
    failures: list[str]


def default_folder(run: Path, target: Path | None) -> Path:
    """Return the folder beside a run's for its sweep, numbered if that holds the sweep of a namesake."""
    run = run.resolve()
    folder = run.with_name(f"{run.name}-sweep")
    if target is None:
        return folder
    ours = (None, run, target.resolve(), noted_source(run))
    return first_free(folder, lambda taken: noted_source(taken) not in ours)


def run_sweep(
    cases: Sequence[SweepCase], root: Path, *, pool: Pool, in_flight: int, target: Path | None
) -> SweepResult:
    """Run the cases that are not finished yet, then write the table and the plots."""

    @contextmanager
    def started_pool() -> Iterator[Executor]:
        with pool() as executor:
            _remove_results(root)  # only now, so that a sweep that cannot start loses nothing
            yield executor

    with _open_sweep(root):
        plans = _plans(cases, root, earlier_run(target))
        pending: dict[Path, Task] = {}
        for plan in plans:
            if not isinstance(plan, str) and not plan[-1].is_done():
                pending |= {task.folder: task for task in plan if not task.is_done()}
        left = sum("place" in task.makes for task in pending.values())
        log.info(
            "sweep: %d cases, %d to run, with %d shared stages to make", len(cases), left, len(pending) - left
        )
        with progress_bar("stages and cases", len(pending)) as advance:
            schedule = Schedule(pending, lambda _: advance(1), in_flight)
            schedule.run(started_pool)
        _remove_results(root)
        _warn_of_corrections(plans, root, earlier_run(target))

        rows: list[dict[str, Any]] = []
        for case, plan in zip(cases, plans, strict=True):
            fault = plan if isinstance(plan, str) else schedule.faults.get(plan[-1].folder)
            if fault is not None:
                rows.append(_failed_row(case, fault))
            elif not isinstance(plan, str):
                rows += _case_rows(plan[-1], case)
        varied = list(cases[0].values)
        write_table(root / "sweep.csv", rows, columns=[*varied, *COLUMNS])
        if target is not None:
            note_source(root, earlier_run(target) or target)

        from rsuplan.sweep.plots import draw_plots

        failures = [row["reason"] for row in rows if row["status"] == "failed"]
        return SweepResult(root / "sweep.csv", draw_plots(root, rows, varied), failures)


def _warn_of_corrections(plans: Sequence[list[Task] | str], root: Path, run: Path | None) -> None:
    shared = {task.folder: task for plan in plans if not isinstance(plan, str) for task in plan[:-1]}
    found = {name: finding for task in shared.values() for name, finding in misread_in(task, root).items()}
    if found:
        first = f"do as `rsuplan run {run}` advises, and then " if run else ""
        warn_of_findings("sweep", found, remedy=f"{first}run the sweep again with another --out.")


def _remove_results(root: Path) -> None:
    """An earlier sweep's table and plots must not pass for this one's."""
    for path in (root / "sweep.csv", *root.glob("plot-*.png")):
        path.unlink(missing_ok=True)


def _plans(cases: Sequence[SweepCase], root: Path, run: Path | None) -> list[list[Task] | str]:
    """Return each case's tasks, or why it has none."""
    known: dict[str, str] = {}
    salt = ""
    if run is not None:
        known = input_hashes(read_records(run / MANIFEST_FILE))
        salt = file_hash(network) if (network := run / paths.NETWORK).is_file() else ""

    def plan_of(study: Study) -> list[Task]:
        tasks = plan_case(study, root, earlier_run=run, known=known, salt=salt)
        if (
            study.network.hour_share
            and is_left_out(study, "network.hour_share")
            and (root / "cases").is_dir()
        ):
            # A case that an older release finished, on streets for its own hour, stays as it was made.
            earlier = plan_of(with_street_hour(study, None))
            network = usable_records(earlier[-1].record).get("network")
            if network and "hour_share" not in network.counts and earlier[-1].is_done():
                return earlier
        replay = study.replay
        may_be_older = replay.enabled and "among_buildings" not in replay.model_fields_set
        if may_be_older and (root / "cases").is_dir() and not tasks[-1].is_done():
            # A case that was finished before this setting stays as it was made.
            plain = study.model_copy(update={"replay": replay.model_copy(update={"among_buildings": False})})
            earlier = plan_case(plain, root, earlier_run=run, known=known, salt=salt)
            if earlier[-1].is_done():
                return earlier
        return tasks

    plans: list[list[Task] | str] = []
    with progress_bar("planning cases", len(cases)) as advance:
        for case in cases:
            try:
                plans.append(plan_of(case.study) if case.study else case.fault)
            except InputError as error:
                plans.append(str(error))
            advance(1)
    if all(isinstance(plan, str) for plan in plans):
        raise InputError(plans[0])
    return plans


@contextmanager
def _open_sweep(root: Path) -> Iterator[None]:
    try:
        mark = json.loads((root / _MARK_FILE).read_bytes())
    except (OSError, ValueError):
        mark = None
    if not (isinstance(mark, dict) and mark.get("tool") == _MARK["tool"]):
        refuse_foreign_folder(root, "sweep")
    elif mark.get("format_version") != FORMAT_VERSION:
        raise InputError(f"{root} was written by a newer rsuplan.")
    with exclusive(root):
        write_json(root / _MARK_FILE, _MARK)
        yield
