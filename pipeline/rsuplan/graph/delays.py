"""Each segment's forwarding delay, from the traffic on its edges, and whether the delay bound suits them."""

import geopandas as gpd
import numpy as np
import pandas as pd

from rsuplan.model.eq1 import forwarding_delay_s
from rsuplan.model.judgement import Judgement
from rsuplan.model.problem import CABLED, RoadGraph
from rsuplan.model.radio import Radio
from rsuplan.progress import warn
from rsuplan.settings.preset import CV2X
from rsuplan.settings.study import Study
from rsuplan.settings.traffic import DelaySettings

_EMPTY_SHARE_WARNING = 0.25
_NEARLY_ALL = 0.98
_SITES_TRIED = 8
_HIGHWAY_M_S = 22.0  # 80 km/h, or 50 mph


def with_constant_delays(segments: gpd.GeoDataFrame, delay: DelaySettings) -> gpd.GeoDataFrame:
    """Return the segments with the same delay on each, and no density or speed."""
    return segments.assign(density_veh_km=np.nan, speed_m_s=np.nan, delay_s=float(delay.constant_s))


def with_measured_delays(
    segments: gpd.GeoDataFrame, edges: pd.DataFrame, delay: DelaySettings
) -> gpd.GeoDataFrame:
    """Return the segments with the density and speed of their edges, and the delay that Eq. 1 gives.

    A blocked segment gets NaN, which is null in a layer and infinite in `SavedGraph.road_graph`.
    """
    segments = _with_traffic(segments, edges)
    segments["delay_s"] = forwarding_delay_s(
        segments["length_m"],
        segments["density_veh_km"],
        segments["speed_m_s"].fillna(segments["speed_limit_m_s"]),
        vehicle_range_m=delay.vehicle_range_m,
        hop_delay_s=delay.hop_delay_s,
        equipped_share=delay.relaying_share,
    ).round(6)
    empty = segments["speed_m_s"].isna()
    if delay.empty_roads == "blocked":
        segments.loc[empty, "delay_s"] = np.nan
    elif empty.mean() > _EMPTY_SHARE_WARNING:
        warn(
            f"nobody drove on {empty.mean():.0%} of the segments, where a carrier at the speed limit "
            'is assumed. Set [delay] empty_roads = "blocked" to assume none, or measure for longer.'
        )
    return segments


def _with_traffic(segments: gpd.GeoDataFrame, edges: pd.DataFrame) -> gpd.GeoDataFrame:
    """Add the density over both directions, and the speed weighted by the vehicles in each."""
    edges = edges.assign(moving=edges["mean_vehicles"] * edges["speed_m_s"])
    sums = edges.groupby("segment_id")[["density_veh_km", "mean_vehicles", "moving"]].sum()
    sums = sums.reindex(segments["segment_id"]).astype(float)
    return segments.assign(
        density_veh_km=sums["density_veh_km"].fillna(0).round(6).to_numpy(),
        speed_m_s=(sums["moving"] / sums["mean_vehicles"]).round(4).to_numpy(),
    )


def warn_of_open_highway(segments: gpd.GeoDataFrame, study: Study) -> None:
    """Warn if ranges that were measured in towns are used on a map that is mostly fast road."""
    if study.delay.vehicles_relay or study.radio.cabled_range_m != CV2X["radio.cabled_range_m"]:
        return
    share = np.average(segments["speed_limit_m_s"] >= _HIGHWAY_M_S, weights=segments["length_m"])
    if share > 0.5:
        warn(
            f"{share:.0%} of this map is open highway, and the range of {study.radio.cabled_range_m:g} m was "
            "measured in towns. Drive tests on highways found 365 to 866 m, so this plan has more units than "
            "it needs. Measure your own with `rsuplan survey`, and give --cabled-range and --wireless-range."
        )


def warn_of_bound(graph: RoadGraph, radio: Radio, bound_s: float) -> None:
    """Warn if the delay bound is so tight that it never helps, or so loose that one unit covers the map."""
    if graph.delay_s.min() > bound_s:
        warn(f"no segment can be crossed within the bound of {bound_s:g} s, so only radio range counts.")

    middle = (graph.xy_m.min(axis=0) + graph.xy_m.max(axis=0)) / 2
    tried = np.argsort(np.hypot(*(graph.xy_m - middle).T))[:_SITES_TRIED]

    def share_covered(site: int, within_s: float) -> float:
        unit = np.array([site]), np.array([CABLED])
        return float(Judgement(graph, radio, *unit, within_s).coverage.covered.mean())

    for site in tried:
        if (share := share_covered(site, bound_s)) >= _NEARLY_ALL:
            cause = (
                f"the map lies within one range of {radio.range_m[CABLED]:g} m. Lower --cabled-range"
                if share_covered(site, 0) >= _NEARLY_ALL
                else f"the bound of {bound_s:g} s is loose. Lower --delay-bound"
            )
            warn(f"one cabled unit covers {share:.0%} of the segments, because {cause}.")
            return
