"""What the report says of traffic that was fitted to counts."""

import base64
from collections.abc import Iterator
from typing import Any

from rsuplan.presentation.wording import amount
from rsuplan.runs.job import Job
from rsuplan.stages.counts.scores import GOOD_GEH
from rsuplan.stages.export.results import Results
from rsuplan.stages.simulate.fit.summary import FOLDER, PLOT_FILE, score_rows

_MOST_LISTED = 20


def fit_section(job: Job, results: Results) -> dict[str, Any] | None:
    """Return what counts.html shows, or None if the run has no counters."""
    if results.counters is None:
        return None
    missed = results.counters[results.counters["geh"] >= GOOD_GEH]
    return {
        "scores": score_rows(job.root),
        "plot": base64.b64encode((job.root / FOLDER / PLOT_FILE).read_bytes()).decode(),
        "missed": len(missed),
        "worst": missed.nlargest(_MOST_LISTED, "geh").to_dict("records"),
    }


def fit_sentences(job: Job) -> Iterator[str]:
    """Say what the fit assumed."""
    traffic, fit, network = job.study.traffic, job.earlier["fit"].counts, job.earlier["network"].counts
    name = traffic.counts.name if traffic.counts else ""
    yield f"Random trips and through traffic, fitted to the counts in {name}:"
    yield f"{fit['matched']:,} match a road, {fit['unmatched']:,} match none,"
    yield f"and {fit['outside_the_map']:,} lie outside the map."
    if fit["daily"]:
        yield f"The simulated hour has {amount(100 * (traffic.hour_share or 0))}% of a daily count."
    yield f"Away from the counts, traffic is about {fit['times_the_profile']:.1f} times the profile's."
    if "edges_widened" in network:
        yield f"Where the map gave none, {network['edges_widened']:,} edges got more lanes and"
        yield f"{network['signals_added']:,} junctions got signals, to carry the counts."
        if network["unregulated"]:
            yield f"At {network['unregulated']:,} junctions that are too tangled for a signal, nobody waits."
