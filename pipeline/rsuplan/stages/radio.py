"""The radio stage, which only the model `sight` needs."""

import numpy as np

from rsuplan.buildings.saved import HEARS_FILE, SHAPES_FILE, sight_radio, write_hearing
from rsuplan.files.text import write_json
from rsuplan.graph.saved import read_graph
from rsuplan.model.obstacles import CLEARANCE_M
from rsuplan.model.problem import KINDS
from rsuplan.progress import warn
from rsuplan.runs.hashing import file_hash
from rsuplan.runs.job import Job

_INDOORS_WARNING = 0.05


def run(job: Job) -> None:
    """Write who hears whom, and rule.json: all else that later stages' results depend on."""
    saved, radio = read_graph(job.root, with_delays=False), sight_radio(job.root, job.study)
    hearing = radio.hearing(saved.xy_m)
    job.counts["pairs"] = write_hearing(job.out / HEARS_FILE, hearing, saved)
    job.counts["clear_pairs"] = len(hearing.links.values) - 2 * len(saved.sites)
    rule = {
        "range_m": dict(zip(KINDS, radio.range_m, strict=True)),
        "blocked_range_m": dict(zip(KINDS, radio.blocked_range_m, strict=True)),
        "clearance_m": CLEARANCE_M,
        "buildings_sha256": file_hash(job.root / SHAPES_FILE),
    }
    write_json(job.out / "rule.json", rule)

    indoors = ~radio.clear(saved.xy_m, saved.xy_m)
    job.counts["sites_indoors"] = int(indoors.sum())
    installed = saved.sites.reindex(columns=["existing"])["existing"].notna().to_numpy()
    for chosen, what, share in (
        (installed, "existing units", 0.0),
        (saved.sites["candidate"].to_numpy(bool), "sites open to new units", _INDOORS_WARNING),
    ):
        if (count := np.count_nonzero(indoors & chosen)) > share * chosen.sum():
            warn(
                f"{count:,} of the {chosen.sum():,} {what} stand in a building or within {CLEARANCE_M:g} m "
                "of one, where a unit has only the blocked range and no relay link. Check their positions."
            )
