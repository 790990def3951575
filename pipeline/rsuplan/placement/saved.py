"""The placement instance that a run's folder holds."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from rsuplan.graph.saved import SavedGraph
from rsuplan.model.layout import Layout
from rsuplan.model.problem import KIND_NAMES, NO_UNIT, Hearing
from rsuplan.placement.instance import Instance
from rsuplan.placement.weights import segment_weights
from rsuplan.progress import log
from rsuplan.settings.study import Study


def saved_instance(
    saved: SavedGraph, hearing: Hearing, study: Study, *, warn: Callable[[str], None] = log.warning
) -> Instance:
    """Gather the sites' columns and the segments' weights."""
    settings = study.placement
    existing = saved.sites.reindex(columns=["existing"])["existing"]
    return Instance(
        site_ids=saved.sites["site_id"].tolist(),
        graph=saved.road_graph(),
        hearing=hearing,
        own_costs=saved.own_costs(),
        candidate=saved.sites["candidate"].to_numpy(bool),
        existing=np.array([KIND_NAMES.get(kind, NO_UNIT) for kind in existing]),
        objective="weight" if settings.weights and settings.weight == "segments" else settings.weight,
        weights=segment_weights(saved, settings, warn),
        lengths_m=saved.segments["length_m"].to_numpy(float),
    )


def unit_arrays(saved: SavedGraph, layout: Layout) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return the site and the kind of each of a layout's units, as the model takes them."""
    kinds = np.array([KIND_NAMES[unit.kind] for unit in layout.rsus], np.int64)
    return saved.site_indexes([unit.site_id for unit in layout.rsus]), kinds
