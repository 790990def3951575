"""Finding the layout that is to be handed over, with its figures, and writing its folder."""

import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rsuplan.errors import InputError
from rsuplan.evaluate import EVALUATION_FILE, scoring
from rsuplan.export.base import read_base_map
from rsuplan.export.layers import ScoredLayout, saved_layers
from rsuplan.export.simulators import write_unit_table
from rsuplan.files.text import read_json
from rsuplan.handover.document import write_document
from rsuplan.handover.sites import site_table
from rsuplan.model.problem import KINDS
from rsuplan.presentation import wording
from rsuplan.progress import warn
from rsuplan.runs import paths
from rsuplan.runs.folder import exclusive, install_played
from rsuplan.saved_run import SavedRun, layout_file
from rsuplan.settings.study import Study
from rsuplan.settings.values import money

PLAN_FILE, SITES_FILE = "plan.pdf", "sites.csv"


def hand_over(study: Study, run: Path, name: str, *, root: Path) -> Path:
    """Write plan.pdf and sites.csv for one of a run's layouts, and return their folder under `root`.

    A planned layout has the figures that the run saved. An evaluated one is scored again under `study`, so
    that its figures are those of the units as they now stand. No result of the run changes.
    """
    file, folder = layout_file(run, name), root / paths.HANDOVER / name
    work = run if os.access(run, os.W_OK) else root  # a read-only run is only a source
    is_evaluated = file.startswith(paths.EVALUATE)
    with (
        _evaluated(study, run, file, work=work)
        if is_evaluated
        else _planned(study, run, name, work=work) as plan
    ):
        root.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".partial-handover-", dir=root) as scratch:
            built, sites = Path(scratch, "out"), site_table(plan)
            built.mkdir()
            write_unit_table(built / SITES_FILE, sites)
            write_document(built / PLAN_FILE, plan, sites, name=name, scratch=Path(scratch))
            install_played(built, folder, root, ())
    return folder


@contextmanager
def _planned(study: Study, root: Path, name: str, *, work: Path) -> Iterator[ScoredLayout]:
    with exclusive(work):
        run = SavedRun(root, study)
        layout = next((layout for layout in run.layouts if layout.name == name), None)
        planned_m = layout and tuple(layout.parameters[f"{kind}_range_m"] for kind in KINDS)
        if (
            layout is None
            or planned_m != study.radio.ranges_m
            or (study.radio.model == "sight") != run.has(paths.HEARS)
        ):
            raise InputError(
                f"{name} was planned under other settings than {root}/study.toml now has. "
                f"Bring the run up to date first: rsuplan run {root}"
            )
        if run.replayed and not run.has(paths.REPLAY_UNITS):
            warn(
                "an earlier release made this replay, so the plan lacks second choices and some figures. "
                f"To add them: rsuplan run {root} --remake replay"
            )
        elif run.replayed and layout.rsus and name not in run.unit_worth:
            warn(
                f"{name} is not a recommended layout, so the plan lacks second choices and some figures. "
                "To add them, give its rsus.geojson to `rsuplan evaluate`, and hand over that evaluation."
            )
        base = read_base_map(run)
        by_phase = {each.phase: run.headlines[each.name] for each in run.layouts if each.phase}
        layers = saved_layers(run, base, layout)
        yield ScoredLayout(run, base, layers, run.figures[name], by_phase, run.unserved(layout))


@contextmanager
def _evaluated(study: Study, root: Path, file: str, *, work: Path) -> Iterator[ScoredLayout]:
    units = root / file
    before = read_json(units.with_name(EVALUATION_FILE))
    with scoring(study, work, units, with_replay="replay" in before, source=root) as (scored, result):
        now = result.layout.to_dict() | {"replay": result.replay}
        if _in_short(now) != _in_short(before):
            warn(
                f"{units.parent.name} had {_in_short(before)} when it was evaluated. Its units or the "
                f"settings differ now, and the plan has {_in_short(now)}. Give any options that evaluate had."
            )
        yield scored


def _in_short(evaluation: Mapping[str, Any]) -> str:
    """Return the main figures of an evaluation.json in words."""
    warned = f"{wording.percent(replay['delivery'])} warned, " if (replay := evaluation.get("replay")) else ""
    cost = money(evaluation["cost"], evaluation.get("currency"))
    return f"{warned}{evaluation['covered']:,} segments covered and a cost of {cost}"
