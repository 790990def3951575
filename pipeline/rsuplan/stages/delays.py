"""The delays stage."""

from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd

from rsuplan.buildings.saved import radio_of
from rsuplan.files.geojson import write_layer
from rsuplan.files.tables import from_text_cell
from rsuplan.graph.saved import SavedGraph, read_graph
from rsuplan.model.coverage import coverage
from rsuplan.model.eq1 import forwarding_delay_s
from rsuplan.model.problem import CABLED
from rsuplan.progress import warn
from rsuplan.runs.job import Job

_EMPTY_SHARE_WARNING = 0.25
_NEARLY_ALL = 0.98
_SITES_TRIED = 8


def run(job: Job) -> None:
    """Write the segments with their density, speed and delay."""
    saved = read_graph(job.root, with_delays=False)
    segments, delay = saved.segments, job.study.delay
    if delay.model == "constant":
        segments = segments.assign(density_veh_km=np.nan, speed_m_s=np.nan, delay_s=float(delay.constant_s))
    else:
        segments = _with_traffic(segments, job.root)
        segments["delay_s"] = forwarding_delay_s(
            segments["length_m"],
            segments["density_veh_km"],
            segments["speed_m_s"].fillna(segments["speed_limit_m_s"]),
            vehicle_range_m=delay.vehicle_range_m,
            hop_delay_s=delay.hop_delay_s,
            equipped_share=delay.equipped_share,
        ).round(6)
        _settle_empty_roads(segments, job)
    write_layer(job.out / "segments.geojson", segments, saved.frame)
    if segments["delay_s"].notna().any():
        job.counts["median_delay_s"] = round(float(segments["delay_s"].median()), 2)
    _judge_bound(SavedGraph(saved.frame, saved.sites, segments), job)


def _with_traffic(segments: gpd.GeoDataFrame, root: Path) -> gpd.GeoDataFrame:
    """Add the density over both directions, and the speed weighted by the vehicles in each."""
    as_text = {
        "converters": dict.fromkeys(("segment_id", "edge_id"), from_text_cell),
        "keep_default_na": False,
    }
    edges = pd.read_csv(root / "graph/edges.csv", **as_text).merge(
        pd.read_csv(root / "traffic/edges.csv", **as_text)
    )
    edges["moving"] = edges["mean_vehicles"] * edges["speed_m_s"]
    sums = edges.groupby("segment_id")[["density_veh_km", "mean_vehicles", "moving"]].sum()
    sums = sums.reindex(segments["segment_id"]).astype(float)
    return segments.assign(
        density_veh_km=sums["density_veh_km"].fillna(0).round(6).to_numpy(),
        speed_m_s=(sums["moving"] / sums["mean_vehicles"]).round(4).to_numpy(),
    )


def _settle_empty_roads(segments: gpd.GeoDataFrame, job: Job) -> None:
    empty = segments["speed_m_s"].isna()
    job.counts["mean_vehicles"] = round(float(segments["density_veh_km"] @ segments["length_m"]) / 1000, 1)
    job.counts["never_driven_share"] = round(float(empty.mean()), 3)
    if job.study.delay.empty_roads == "blocked":
        segments.loc[empty, "delay_s"] = np.nan
    elif empty.mean() > _EMPTY_SHARE_WARNING:
        warn(
            f"nobody drove on {empty.mean():.0%} of the segments, where a carrier at the speed limit "
            "is assumed. "
            'Set [delay] empty_roads = "blocked" to assume none, or measure for longer.'
        )


def _judge_bound(saved: SavedGraph, job: Job) -> None:
    graph, bound_s, range_m = saved.road_graph(), job.study.delay.bound_s, job.study.radio.cabled_range_m
    if graph.delay_s.min() > bound_s:
        warn(f"no segment can be crossed within the bound of {bound_s:g} s, so only radio range counts.")

    middle = (graph.xy_m.min(axis=0) + graph.xy_m.max(axis=0)) / 2
    tried = np.argsort(np.hypot(*(graph.xy_m - middle).T))[:_SITES_TRIED]
    hearing = radio_of(job.root, job.study).hearing(graph.xy_m, tried)

    def share_covered(site: int, within_s: float) -> float:
        unit = np.array([site]), np.array([CABLED])
        return float(coverage(graph, hearing, *unit, bound_s=within_s).covered.mean())

    for site in tried:
        if (share := share_covered(site, bound_s)) >= _NEARLY_ALL:
            cause = (
                f"the map lies within one range of {range_m:g} m. Lower --cabled-range"
                if share_covered(site, 0) >= _NEARLY_ALL
                else f"the bound of {bound_s:g} s is loose. Lower --delay-bound"
            )
            warn(f"one cabled unit covers {share:.0%} of the segments, because {cause}.")
            return
