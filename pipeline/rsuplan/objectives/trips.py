"""The objective `trips`: the trips on which a unit is heard directly, which is called contact probability.

An element is a whole trip of the training traffic. With `[placement] first_contact_s`, it is only the trip's
beginning, which gives the first-contact problem.
"""

from typing import TYPE_CHECKING

from rsuplan.settings.objective import Objective

if TYPE_CHECKING:
    from rsuplan.model.problem import CoverSets
    from rsuplan.placement.training import Training


def _trips(training: "Training") -> "CoverSets":
    return training.heard_along(training.trip_tracks(training.study.placement.first_contact_s))


OBJECTIVE = Objective(
    label="trips_met",
    elements=_trips,
    training_words="trips in the training traces",
    judged_by=("trips_met_in_time", "trips_met"),
    counted="trips",
    verb="met",
    time_limit=("first_contact_s", "within {} s of their start"),
)
