"""The hour whose traffic a network's lanes and signals are built for.

A street does not change at night. So a run keeps the hour that its streets were first built for, and a
question about another hour changes only the traffic on them.
"""

from contextlib import suppress
from pathlib import Path

from rsuplan.errors import InputError
from rsuplan.files.text import parse_toml, read_text
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.runs.manifest import MANIFEST_FILE, STUDY_FILE, usable_records
from rsuplan.settings.saved import SAVED_WITH
from rsuplan.settings.study import Study
from rsuplan.settings.traffic import HOUR_SHARE, profile_values


def simulated_hour_share(study: Study) -> float | None:
    """Return the simulated hour's share of a day's traffic, or None if no network is built to carry it."""
    return study.traffic.hour_share if study.traffic.counts else study.traffic.through_hour_share


def design_hour_share(job: Job) -> float | None:
    """Return the share to build for: the study's setting, that of the run's last network, or the hour's."""
    if (simulated := simulated_hour_share(job.study)) is None:
        return None
    earlier = None
    if job.previous:
        inputs = usable_records(job.previous.parent / MANIFEST_FILE)["network"].inputs
        if inputs.get(paths.ROADS) == job.earlier["streets"].outputs[Path(paths.ROADS).name]:
            earlier = built_hour_share(job.previous.parent)
    return job.study.network.hour_share or earlier or simulated


def built_hour_share(run: Path) -> float | None:
    """Return the share of a day's traffic that a saved run's network was built for, if any."""
    if (record := usable_records(run / MANIFEST_FILE).get("network")) is None:
        return None
    if HOUR_SHARE in record.counts:
        return float(record.counts[HOUR_SHARE])
    # An older release built for the hour that it saved, whatever profile the user has typed there since.
    with suppress(InputError, KeyError, TypeError, ValueError):
        saved = parse_toml(read_text(run / STUDY_FILE))
        traffic, profile = saved["traffic"], saved[SAVED_WITH]["traffic.profile"]
        if traffic.get("counts") or traffic.get("demand") == "through":
            return float(traffic.get(HOUR_SHARE) or profile_values(profile)[HOUR_SHARE])
    return None
