"""The radio stage: who hears whom among the sites and the buildings. Only the model `sight` needs it."""

import numpy as np

from rsuplan.files.text import write_json
from rsuplan.graph.hears import warn_if_room_leaves_no_link, write_hearing
from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Bools
from rsuplan.model.obstacles import CLEARANCE_M
from rsuplan.model.problem import KINDS
from rsuplan.progress import warn
from rsuplan.runs import paths
from rsuplan.runs.hashing import file_hash
from rsuplan.runs.job import Job
from rsuplan.saved_run import SavedRun

_INDOORS_WARNING = 0.05


def run(job: Job) -> None:
    """Write who hears whom, and rule.json: all else that later stages' results depend on."""
    earlier = SavedRun.of(job)
    saved, radio = earlier.graph, earlier.sight_radio
    hearing = radio.hearing(saved.xy_m, saved.open_rows, saved.masts)
    job.counts["pairs"] = write_hearing(job.output(paths.HEARS), hearing, saved)
    job.counts["clear_pairs"] = len(hearing.links.values) - int(
        np.count_nonzero(np.diff(hearing.links.starts))
    )
    warn_if_room_leaves_no_link(hearing, radio)
    rule = {
        "range_m": dict(zip(KINDS, radio.range_m, strict=True)),
        "blocked_range_m": dict(zip(KINDS, radio.blocked_range_m, strict=True)),
        "clearance_m": CLEARANCE_M,
        "buildings_sha256": file_hash(job.file(paths.BUILDINGS)),
    }
    if radio.needs_room:
        rule.update(slack_m=radio.slack_m, link_margin_db=radio.link_margin_db)
    if radio.ground.is_known:
        rule.update(unit_height_m=radio.unit_height_m, vehicle_height_m=radio.vehicle_height_m)
        rule.update(ground_sha256=file_hash(job.file(paths.GROUND)))
    write_json(job.output(paths.RADIO_RULE), rule)

    indoors = ~radio.clear(saved.xy_m, saved.xy_m)
    job.counts["sites_indoors"] = int(indoors.sum())
    _warn_of_sites_indoors(saved, indoors)


def _warn_of_sites_indoors(saved: SavedGraph, indoors: Bools) -> None:
    for chosen, what, share in (
        (saved.masts.is_fixed, "existing units", 0.0),
        (saved.sites["candidate"].to_numpy(bool), "sites open to new units", _INDOORS_WARNING),
    ):
        if (count := np.count_nonzero(indoors & chosen)) > share * chosen.sum():
            warn(
                f"{count:,} of the {chosen.sum():,} {what} stand in a building or within {CLEARANCE_M:g} m "
                "of one, where a unit has only the blocked range and no relay link. Check their positions."
            )
