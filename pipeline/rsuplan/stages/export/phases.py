"""phases.geojson: every unit of a phased plan once, with the phase in which it is built."""

from collections.abc import Sequence

import geopandas as gpd

from rsuplan.stages.export.layers import LayoutLayers


def phases_layer(phases: Sequence[LayoutLayers]) -> gpd.GeoDataFrame | None:
    """Return the last phase's units, each with the sender that it has on the day that it is first linked."""
    if not phases:
        return None
    units = phases[-1].rsus.drop(columns=["linked", "units_cut_off", "segments_lost"])
    for layers in reversed(phases[:-1]):  # each phase begins with the units of the one before
        units.loc[: len(layers.rsus) - 1, "parent_rsu"] = layers.rsus["parent_rsu"]
    return units
