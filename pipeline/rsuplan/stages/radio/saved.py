"""The radio rule that holds in a run."""

from rsuplan.model.problem import Hearing
from rsuplan.model.radio import Radio
from rsuplan.settings.study import Study
from rsuplan.stages.graph.saved import SavedGraph


def radio_of(study: Study) -> Radio:
    """Return the rule that a study's settings describe."""
    return Radio(study.radio.ranges_m, study.delay.vehicle_range_m)


def hearing_of(saved: SavedGraph, study: Study) -> Hearing:
    """Return who hears every possible unit."""
    return radio_of(study).hearing(saved.xy_m)
