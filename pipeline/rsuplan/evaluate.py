"""Scoring units that a user placed or moved."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.export.base import BaseMap, read_base_map
from rsuplan.export.layers import ScoredLayout, layout_layers, warned_layer
from rsuplan.export.layouts import write_layout_folder
from rsuplan.files.features import Features, read_features
from rsuplan.files.tables import YES_NO, Table
from rsuplan.files.text import write_json
from rsuplan.graph.own_columns import OwnColumns, merged, own_table, read_own_columns, without_copies
from rsuplan.graph.planner import locate, near_the_map, refuse_shared_sites, set_heights
from rsuplan.graph.saved import SavedGraph
from rsuplan.graph.unit_columns import COST_COLUMNS, read_ids, read_phases
from rsuplan.model.judgement import Judgement
from rsuplan.model.layout import Layout, Unit, unit_id
from rsuplan.model.links import Loss, losses
from rsuplan.model.obstacles import CLEARANCE_M
from rsuplan.model.problem import KIND_NAMES, KINDS, NO_UNIT, Goal, Solution
from rsuplan.placement.from_run import instance_of
from rsuplan.placement.hazards import find_hazards
from rsuplan.placement.instance import Instance, describe, segment_covers
from rsuplan.placement.priorities import streets_in_words
from rsuplan.presentation.headline import headline
from rsuplan.presentation.summary import count_hazards
from rsuplan.progress import warn
from rsuplan.replay.delivery import write_missed
from rsuplan.replay.figures import replay_layouts
from rsuplan.replay.map_notes import MapNotes
from rsuplan.runs import paths
from rsuplan.runs.runner import side_run
from rsuplan.runs.target import first_free
from rsuplan.saved_run import SavedRun
from rsuplan.settings.study import Study

EVALUATION_FILE = "evaluation.json"

_ON_THE_MAP_M = 5000.0
_SAME_JUNCTION_M = 30.0


@dataclass(frozen=True)
class Evaluation:
    """What a user's units achieve.

    Attributes:
        layout: The units, with their cost and what the linked ones cover.
        unlinked: The wireless units that no relay chain reaches. They cost money and cover nothing.
        not_allowed: The new units that stand where the study's [sites] allows none.
        losses: By site id, the `units_cut_off` and `segments_lost` if a linked unit fails.
        replay: The figures of a row of replay/summary.csv, or None if there was no replay.
        folder: Where its layers, its map and evaluation.json lie.
        hazards: The ids of the new units `on_lane` or `in_tunnel`, and of the units on `tight_links`.
    """

    layout: Layout
    unlinked: tuple[Unit, ...]
    not_allowed: tuple[Unit, ...]
    losses: Mapping[str, Loss]
    replay: Mapping[str, Any] | None
    folder: Path
    hazards: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


@dataclass(frozen=True)
class UserUnits:
    """The user's units, on the run's sites or on sites added for them, with what their file calls them."""

    saved: SavedGraph
    sites: NDArray[np.int64]
    kinds: NDArray[np.int64]
    existing: NDArray[np.bool_]
    ids: Sequence[str]
    phases: Sequence[int | None]
    own_columns: OwnColumns


def evaluate(
    study: Study, root: Path, layer: Path | Table, *, with_replay: bool | None, source: Path | None = None
) -> Evaluation:
    """Score a layer of units, or a table of their sites. By default measured traffic is replayed.

    The run's own results are left as they are, even under other settings. `source` is as for `side_run`.
    """
    stem = (layer if isinstance(layer, Path) else layer.path).stem
    with scoring(study, root, layer, with_replay=with_replay, source=source) as (scored, result):
        write_layout_folder(result.folder, scored.base, scored.layers, dpi=study.export.dpi)
        folder = first_free(
            root / paths.EVALUATE / stem, Path.exists
        )  # an earlier one may hold the user's edits
        folder.parent.mkdir(exist_ok=True)
        result.folder.rename(folder)
    return replace(result, folder=folder)


@contextmanager
def scoring(
    study: Study, root: Path, layer: Path | Table, *, with_replay: bool | None, source: Path | None = None
) -> Iterator[tuple[ScoredLayout, Evaluation]]:
    """Score units as `evaluate` does, in a hidden run. It and the evaluation's folder are temporary."""
    if with_replay and study.why_no_replay:
        raise InputError(f"{study.why_no_replay}.")
    if with_replay is None:
        with_replay = (study.delay.model == "eq1" or study.replay.enabled) and not study.why_no_replay
    with side_run(study, root, until="delays", source=source) as side:
        base = read_base_map(SavedRun(side.root, study))
        units = read_units(base, layer, study)
        if with_replay:
            side.add(*(("holdout", "buildings") if study.replay.among_buildings else ("holdout",)))
        base = replace(base, saved=units.saved, own_columns=own_table(units.own_columns))
        yield _score(units, SavedRun(side.root, study), base, side.out, with_replay=with_replay)


def read_units(base: BaseMap, layer: Path | Table, study: Study) -> UserUnits:
    """Read a layer of units, or a table of their sites, onto a run's graph."""
    saved = base.saved
    places = dict(zip(saved.sites["site_id"], saved.sites.geometry, strict=True))
    if isinstance(layer, Path):
        features = read_features(layer, saved.frame, id_column="site_id", places=places)
    else:
        features = Features(layer, None, np.arange(len(layer.lines)) + 1)
    table, path = features.table, features.table.path
    kinds = table.keywords("kind", KIND_NAMES)
    table.refuse(
        ~near_the_map(saved.sites, features, _ON_THE_MAP_M), f"is over {_ON_THE_MAP_M:g} m from the map."
    )
    range_m = study.radio.ranges_m
    if (np.abs(table.numbers("range_m", blank=np.nan) - np.array(range_m)[kinds]) > 1e-6).any():
        warn(
            f"{path.name} has other ranges than the study's {range_m[0]:g} and {range_m[1]:g} m, "
            "which are the ones used."
        )
    sites, found = locate(saved.sites, features, "placed")
    refuse_shared_sites(features, found)
    added = sites.index[len(saved.sites) :]
    nearest = saved.sites.sindex.nearest(sites.geometry[added], return_all=False)[1]
    # A moved unit takes the nearest site's costs.
    for column in {*COST_COLUMNS} & set(sites.columns):
        sites.loc[added, column] = saved.sites[column].to_numpy()[nearest]
    # Where units stand at the kerb, one on a centre line is told so, and is otherwise as free as a moved one.
    free = (
        added.union(sites.index[found][saved.masts.on_road.take(found, mode="clip")])
        if study.stands_at_kerb
        else added
    )
    sites.loc[free, "candidate"] = not (study.sites.candidates or study.sites.signals_only)
    if base.forbidden is not None:
        inside = base.forbidden.sindex.query(sites.geometry[free], predicate="intersects")[0]
        sites.loc[free[inside], "candidate"] = False
    sites.loc[added, ["x_m", "y_m"]] = shapely.get_coordinates(sites.geometry[added]).round(2)
    sites = sites.assign(existing=sites.reindex(columns=["existing"])["existing"].astype(object))
    existing = _installed(table, sites["existing"].to_numpy()[found] == np.take(KINDS, kinds), study)
    sites.loc[found, "existing"] = np.where(existing, np.take(KINDS, kinds), np.array(None))
    set_heights(sites, features, found)
    ids, phases = read_ids(table), read_phases(table)
    if isinstance(layer, Path):
        table.say_understood()
    own = _own_columns(table, sites.iloc[found], places, base.own_columns)
    return UserUnits(replace(saved, sites=sites), found, kinds, existing, ids, phases, own)


def _own_columns(table: Table, sites: Any, places: Mapping[str, Any], register: Any) -> OwnColumns:
    """Return the columns of the study's `register` of sites, with those of the units on `sites`.

    On its own sites the register wins, since a spreadsheet makes "7" of "007". A unit that was moved to
    another pole leaves the old pole's cells behind, unless the user edited them.
    """
    registered: OwnColumns = register.astype(object).where(register.notna(), None).to_dict("index")
    own = read_own_columns(table, sites["site_id"].tolist())
    for was, now, point in zip(
        table.columns.get("site_id", ()), sites["site_id"], sites.geometry, strict=False
    ):
        if was != now and was in registered and now in own:
            is_same_pole = now not in registered and point.distance(places[was]) <= _SAME_JUNCTION_M
            edited = {now: without_copies(own[now], registered[was])}
            own |= merged({now: registered[was]}, edited) if is_same_pole else edited
    return merged(registered, own, registered)


def _installed(table: Table, registered: NDArray[np.bool_], study: Study) -> NDArray[np.bool_]:
    """Return which units cost nothing: those in the study's register or, if it has none, those marked so."""
    if "existing" not in table.columns:
        return registered
    marked = table.keywords("existing", YES_NO | {"": 0}) == 1
    if study.sites.existing is None:
        return np.asarray(marked)
    if (changed := marked & ~registered).any():
        warn(
            f"{table.path.name}: {study.sites.existing.name} has no unit of that kind at the place of "
            f"{table.some_rows(changed)}. Though marked as existing, each is paid for as a new one."
        )
    return registered


def _score(
    units: UserUnits, run: SavedRun, base: BaseMap, out: Path, *, with_replay: bool
) -> tuple[ScoredLayout, Evaluation]:
    study = run.study
    installed = np.full(len(units.saved.sites), NO_UNIT)
    installed[units.sites[units.existing]] = units.kinds[units.existing]
    max_hops = study.radio.max_hops
    judged = Judgement(base.graph, base.radio, units.sites, units.kinds, study.delay.bound_s, max_hops)
    instance = replace(instance_of(units.saved, judged.hearing, study), existing=installed)
    linked, sending = judged.linked, judged.sending
    layout, phases = _described(instance, study, judged), _by_phase(units, judged)
    unserved = ~judged.coverage.covered & (False if instance.required is None else instance.required)
    if unserved.any():
        warn(f"these units leave some of must_serve uncovered: {streets_in_words(units.saved, unserved)}.")
    named = zip(layout.rsus, units.ids, units.phases, strict=True)
    layout = replace(
        layout, rsus=tuple(replace(unit, rsu_id=name, phase=phase) for unit, name, phase in named)
    )
    by_number = {unit_id(number): name for number, name in enumerate(units.ids)}

    lost = losses(judged.hearing, segment_covers(instance, study), *sending, max_hops=max_hops)
    by_site = {instance.site_ids[site]: loss for site, loss in zip(sending[0], lost, strict=True)}
    banned = ~instance.candidate[units.sites] & ~units.existing
    for row in np.flatnonzero(banned).tolist():
        warn(f"{units.ids[row]} stands where [sites] allows no new unit.")
    places_m = base.graph.xy_m[units.sites]
    for row in np.flatnonzero(~base.radio.clear(places_m, places_m)).tolist():
        what = "an assumed block" if base.buildings and base.buildings.assumed else "a building"
        warn(
            f"{units.ids[row]} stands in {what} or within {CLEARANCE_M:g} m of one, where a unit has only "
            "the blocked range and no relay link. Check its position."
        )
    hazards, figures, warned = find_hazards(run, units.saved, judged), None, None
    worth: list[dict[str, Any]] = []
    phase_figures: Sequence[dict[str, Any] | None] = [None] * len(phases)
    hazards = {hazard: tuple(by_number[name] for name in names) for hazard, names in hazards.items()}
    out.mkdir(exist_ok=True)
    if with_replay:
        notes = MapNotes(units.saved.segments.geometry.to_numpy(), 1)
        delivery, (figures, *phase_figures), (worth, *_) = replay_layouts(
            run, [judged, *phases.values()], units.saved, reviewed={0: layout}, observers=[notes]
        )
        write_missed(out, delivery, 0, units.saved.frame)
        warned = warned_layer(base, notes.vehicles, notes.warned_shares[:, 0])
    base = replace(base, basis=run.basis)  # the replay may have brought traffic and buildings
    worth_by_site = {row["site_id"]: row for row in worth}
    layers = layout_layers(base, layout, by_site, replayed=figures, warned=warned, worth=worth_by_site)

    saved: dict[str, Any] = layout.to_dict() | count_hazards(hazards)
    if figures is not None:
        saved["replay"] = figures
    for unit in saved["rsus"]:
        unit.update(worth_by_site.get(unit["site_id"], {}))
        loss = by_site.get(unit["site_id"])
        unit.update({"linked": loss is not None}, **(asdict(loss) if loss else {}))
    write_json(out / EVALUATION_FILE, saved)
    unlinked, not_allowed = (tuple(compress(layout.rsus, chosen)) for chosen in (~linked, banned))
    by_phase = {
        phase: headline(_described(instance, study, standing), replayed, base.basis)
        for (phase, standing), replayed in zip(phases.items(), phase_figures, strict=True)
    }
    scored = ScoredLayout(run, base, layers, count_hazards(hazards) | (figures or {}), by_phase, unserved)
    return scored, Evaluation(layout, unlinked, not_allowed, by_site, figures, out, hazards)


def _described(instance: Instance, study: Study, judged: Judgement) -> Layout:
    """Return some of the user's units as a layout, with their cost and what they cover."""
    covered, is_new = judged.coverage.covered, instance.existing[judged.sites] == NO_UNIT
    cost = instance.prices(study)[judged.kinds, judged.sites][is_new].sum()
    solution = Solution(judged.sites, judged.kinds, float(cost), float(instance.weights[covered].sum()))
    return describe(
        instance, study, "evaluated", Goal(), solution, covered=covered, total=instance.weights.sum()
    )


def _by_phase(units: UserUnits, judged: Judgement) -> dict[int, Judgement]:
    """Return the units that stand at the end of each phase that the user's file names."""
    built_in = np.where(units.existing, 0, [phase or np.inf for phase in units.phases])
    return {
        phase: replace(judged, sites=units.sites[built_in <= phase], kinds=units.kinds[built_in <= phase])
        for phase in sorted(set(filter(None, units.phases)))
    }
