"""The objective `vehicles`: the vehicles that a warning reaches within the delay bound.

An element is a vehicle at one start time of the training traffic.
"""

from typing import TYPE_CHECKING

from rsuplan.settings.objective import Objective

if TYPE_CHECKING:
    from rsuplan.model.problem import CoverSets
    from rsuplan.placement.training import Training


def _vehicles(training: "Training") -> "CoverSets":
    if training.radio.vehicles_relay:
        return training.flooded()
    return training.heard_along(training.window_tracks())


OBJECTIVE = Objective(
    label="vehicles_reached", elements=_vehicles, training_words="vehicles in the training traces"
)
