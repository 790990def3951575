"""Scoring units that a user placed or moved."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from rsuplan.errors import SumoError
from rsuplan.files.features import read_features
from rsuplan.files.table import YES_NO
from rsuplan.files.text import write_json
from rsuplan.model.failures import losses
from rsuplan.model.links import relay_tree
from rsuplan.model.problem import KIND_NAMES, KINDS, NO_UNIT, UNLINKED, Goal, Solution
from rsuplan.progress import log
from rsuplan.runs.lock import exclusive
from rsuplan.runs.manifest import is_run
from rsuplan.runs.runner import run_stages
from rsuplan.runs.stage_table import STAGES
from rsuplan.settings.study import Study
from rsuplan.stages.export.base import BaseMap, read_base_map
from rsuplan.stages.export.folder import write_layout_folder
from rsuplan.stages.export.layers import layout_layers
from rsuplan.stages.graph.planner import locate, near_the_map, refuse_shared_sites
from rsuplan.stages.graph.saved import COST_COLUMNS, SavedGraph
from rsuplan.stages.place.instance import describe, segment_covers
from rsuplan.stages.place.saved import saved_instance
from rsuplan.stages.replay.delivery import replay
from rsuplan.stages.replay.stage import predicted_share, write_missed

_ON_THE_MAP_M = 5000.0


@dataclass(frozen=True)
class _Units:
    """The user's units, on the run's sites or on sites added for them."""

    saved: SavedGraph
    sites: NDArray[np.int64]
    kinds: NDArray[np.int64]
    existing: NDArray[np.bool_]


def evaluate(study: Study, root: Path, layer: Path, *, with_replay: bool) -> tuple[dict[str, Any], Path]:
    """Score a layer of units. Return what evaluation.json holds, and the folder that it lies in.

    The run's own results are left as they are, even under other settings: the work is done in a hidden
    run that shares their files.
    """
    stages = list(STAGES[: [stage.name for stage in STAGES].index("delays") + 1])
    if not is_run(root):
        run_stages(study, root, stages=stages)
    with exclusive(root), _scratch(root) as (work, out):
        run_stages(study, work, stages=stages, donors=[root])
        base = read_base_map(work, study)
        units = _read_units(base.saved, layer, study)
        if with_replay:
            holdout = next(
                replace(stage, wanted=lambda _: True) for stage in STAGES if stage.name == "holdout"
            )
            run_stages(study, work, stages=[*stages, holdout], donors=[root])
        result = _score(
            units, study, replace(base, saved=units.saved), out, work / "holdout" if with_replay else None
        )
        folder = root / "evaluate" / layer.stem
        number = 1
        while folder.exists():  # an earlier evaluation may hold the user's edits, or the layer itself
            number += 1
            folder = folder.with_name(f"{layer.stem}-{number}")
        folder.parent.mkdir(exist_ok=True)
        out.rename(folder)
    return result, folder


@contextmanager
def _scratch(root: Path) -> Iterator[tuple[Path, Path]]:
    """Yield a place for the hidden run and one for its result. Only the logs of a failure outlive them."""
    with tempfile.TemporaryDirectory(prefix=".partial-evaluate-", dir=root) as scratch:
        work = Path(scratch, "run")
        try:
            yield work, Path(scratch, "out")
        except SumoError as error:
            shutil.copytree(work / "logs", root / "logs", dirs_exist_ok=True)
            raise SumoError(str(error).replace(str(work), str(root))) from error


def _read_units(saved: SavedGraph, path: Path, study: Study) -> _Units:
    features = read_features(path, saved.frame, id_column="site_id")
    table = features.table
    kinds = table.keywords("kind", KIND_NAMES)
    table.refuse(
        ~near_the_map(saved.sites, features, _ON_THE_MAP_M), f"is over {_ON_THE_MAP_M:g} m from the map."
    )
    range_m = study.radio.ranges_m
    if (np.abs(table.numbers("range_m", blank=np.nan) - np.array(range_m)[kinds]) > 1e-6).any():
        log.warning(
            "%s has other ranges than the study's %g and %g m, which are the ones used.", path.name, *range_m
        )
    sites, found = locate(saved.sites, features, "placed")
    refuse_shared_sites(features, found)
    added = sites.index[len(saved.sites) :]
    nearest = saved.sites.sindex.nearest(sites.geometry[added], return_all=False)[1]
    # A moved unit takes the nearest site's terms.
    for column in {*COST_COLUMNS, "candidate"} & set(sites.columns):
        sites.loc[added, column] = saved.sites[column].to_numpy()[nearest]
    sites.loc[added, ["x_m", "y_m"]] = shapely.get_coordinates(sites.geometry[added]).round(2)
    existing = np.zeros(len(found), bool)
    if "existing" in sites:
        existing |= sites["existing"].to_numpy(object)[found] == np.array(KINDS, object)[kinds]
    if "existing" in table.columns:
        existing |= table.keywords("existing", YES_NO | {"": 0}) == 1
    return _Units(replace(saved, sites=sites), found, kinds, existing)


def _score(units: _Units, study: Study, base: BaseMap, out: Path, holdout: Path | None) -> dict[str, Any]:
    installed = np.full(len(units.saved.sites), NO_UNIT)
    installed[units.sites[units.existing]] = units.kinds[units.existing]
    xy_m, max_hops = units.saved.xy_m, study.radio.max_hops
    hearing = base.radio.hearing_of(xy_m, units.sites, units.kinds)
    instance = replace(saved_instance(units.saved, hearing, study), existing=installed)
    linked = relay_tree(hearing, units.sites, units.kinds, max_hops)[1] != UNLINKED
    sending = units.sites[linked], units.kinds[linked]
    covered = instance.covered(*sending, study)
    cost = instance.prices(study)[units.kinds, units.sites][~units.existing].sum()
    solution = Solution(units.sites, units.kinds, float(cost), float(instance.weights[covered].sum()))
    layout = describe(
        instance, study, "evaluated", Goal(), solution, covered=covered, total=instance.weights.sum()
    )

    lost = losses(hearing, segment_covers(instance, study), *sending, max_hops=max_hops)
    by_site = {instance.site_ids[site]: loss for site, loss in zip(sending[0], lost, strict=True)}
    write_layout_folder(out, base, layout_layers(base, layout, by_site), dpi=study.export.dpi)
    result = layout.to_dict()
    for row, (unit, site) in enumerate(zip(result["rsus"], units.sites, strict=True)):
        unit["linked"] = bool(linked[row])
        unit.update(asdict(by_site[unit["site_id"]]) if linked[row] else {})
        if not instance.candidate[site] and not units.existing[row]:
            log.warning("rsu_%d stands where [sites] allows no new unit.", row)
    if holdout is not None:
        delivery = replay(holdout, xy_m, [sending], base.radio, study)
        result["replay"] = delivery.figures(0) | {"predicted": predicted_share(units.saved, covered)}
        write_missed(out, delivery, 0, units.saved.frame)
    write_json(out / "evaluation.json", result)
    return result
