"""A study's counts, matched to the edges of a network."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from scipy import sparse

from rsuplan.counts.match import Likeness, is_number, match_places
from rsuplan.counts.read import read_counts
from rsuplan.counts.roads import RoadArrays
from rsuplan.errors import InputError
from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.progress import warn
from rsuplan.runs import paths
from rsuplan.settings.road_types import FREEWAYS, MAIN_ROADS
from rsuplan.settings.traffic import TrafficSettings

OUTSIDE = "outside the map"

_MOST_NAMED = 3
_FEWEST_LABELS = 3
_AT_THE_RIM_M = 20.0


@dataclass(frozen=True)
class Counters:
    """Counts and where they lie.

    A section is the set of edges that a count sums: the directions and carriageways of a road at one place.
    A point has one section, and a line has the mean of those along it.

    Attributes:
        table: A row for each matched count: `row`, `street`, `veh_h`, `is_daily`, `bearing`, the `road`'s
            name, whether it `has_other_name`, its `point`, and whether it is `held_out` of the fit.
        sections: Sections by edges, with 1 for a member.
        shares: Counts by sections. Each row sums to 1.
        unmatched: The other counts: `row`, `street`, `veh_h` and a `reason`.
    """

    table: pd.DataFrame
    sections: sparse.csr_array
    shares: sparse.csr_array
    unmatched: pd.DataFrame

    @property
    def used(self) -> Bools:
        """Which counts the fit may use: those that are not held out."""
        return np.asarray(~self.table["held_out"].to_numpy(bool))

    def flows(self, edge_veh_h: Floats) -> Floats:
        """Return what each counter would count, given the flow on every edge."""
        return np.asarray(self.shares @ (self.sections @ edge_veh_h))

    def targets(self, chosen: Bools) -> tuple[sparse.csr_array, Floats, Floats]:
        """Return the sections of some counts, the mean of the counts on each, and how many lie on it."""
        shares = self.shares[np.flatnonzero(chosen)]
        weights = shares.sum(axis=0)
        counted = np.flatnonzero(weights)
        sums = shares.T @ self.table["veh_h"].to_numpy()[chosen]
        return self.sections[counted], sums[counted] / weights[counted], weights[counted]

    def folds(self) -> Floats:
        """Return an even shuffle of the counts over 0 to 1, in which those on one section go together."""
        _, places = np.unique(self.shares.argmax(axis=1), return_inverse=True)
        order = np.random.default_rng(0).permutation(places.max() + 1)
        return np.asarray((order[places] + 0.5) / len(order))


def match_counts(traffic: TrafficSettings, roads: RoadArrays) -> Counters:
    """Read a study's counts, and match each to the edges that it sums. Raise if none matches."""
    path, hour_share = traffic.counts, traffic.hour_share
    if path is None or hour_share is None:
        raise ValueError("these settings have no counts")
    counts = read_counts(path, roads.network.frame, hour_share=hour_share)
    places = _on_edges(counts, roads) if "edge_id" in counts else _on_the_map(counts, roads, hour_share)
    unmatched = counts.drop(index=places["count"].unique())
    unmatched = unmatched[["row", "street", "veh_h"]].assign(reason=_reasons(unmatched, roads))
    if places.empty:
        raise _none_matches(path, counts, roads)
    if "turns" in counts:
        _warn_of_missing_turns(path, counts, places, roads)
    elif "shape" in counts:
        counts, places = _on_lone_carriageways(path, counts, places, roads)
        _warn_of_unnumbered_roads(path, counts, places, roads)

    matched, count_rows = np.unique(places["count"], return_inverse=True)
    section_of, sections = pd.factorize(places["section"].to_numpy())
    shares = sparse.csr_array((1 / np.bincount(count_rows)[count_rows], (count_rows, section_of)))
    middles = places.iloc[[rows[len(rows) // 2] for rows in places.groupby("count").indices.values()]]
    edges = middles["edge"].to_numpy()
    table = counts.loc[matched, ["row", "street", "veh_h", "is_daily", "bearing"]].assign(
        road=roads.names[edges],
        has_other_name=middles["likeness"].to_numpy() == Likeness.OTHER,
        point=shapely.line_interpolate_point(roads.lines[edges], middles["along_m"].to_numpy()),
    )
    counters = Counters(table.reset_index(drop=True), _membership(sections, len(roads)), shares, unmatched)
    counters.table["held_out"] = counters.folds() > 1 - (traffic.held_out_share or 0)
    _warn_of_doubts(path, counters)
    return counters


def some_of(rows: pd.DataFrame) -> str:
    """Name the first few of some counts, for a warning."""
    named = [
        f"{row.row} ({row.street})" if row.street else row.row for row in rows[:_MOST_NAMED].itertuples()
    ]
    more = f" and {len(rows) - _MOST_NAMED:,} more" if len(rows) > _MOST_NAMED else ""
    return ", ".join(named) + more


def _on_edges(counts: pd.DataFrame, roads: RoadArrays) -> pd.DataFrame:
    """Return the place and section of each count that names its edge."""
    edges = counts["edge_id"].map(roads.index).dropna().astype(int)
    edges = edges[roads.lanes[edges] > 0]
    return pd.DataFrame(
        {
            "count": edges.index,
            "edge": edges.to_numpy(),
            "along_m": roads.lengths_m[edges] / 2,
            "likeness": Likeness.UNKNOWN,
            "section": [(edge,) for edge in edges],
        }
    )


def _on_the_map(counts: pd.DataFrame, roads: RoadArrays, hour_share: float) -> pd.DataFrame:
    """Return the places of the counts that are points or lines, with the section at each.

    A count with a direction sums only the edges that run that way.
    """
    one_way: Bools = counts["bearing"].notna().to_numpy()
    counts = counts.assign(veh_day=counts["veh_h"] / hour_share * (1 + one_way))
    places = match_places(counts, roads)
    # Names of which none is on the map label the counters, and not their streets.
    is_comparable = len(set(counts["street"]) - {""}) >= _FEWEST_LABELS and (roads.names != "").any()
    if is_comparable and not (places["likeness"] == Likeness.SAME).any():
        places = match_places(counts.assign(street=""), roads)
    edges: Ints = places["edge"].to_numpy()
    members = roads.cross_sections(edges, places["along_m"].to_numpy())
    members = members[members["forwards"] | ~one_way[places["count"].to_numpy()[members["place"]]]]
    sections = members.sort_values("edge").groupby("place")
    lacks_way_back = sections["forwards"].all() & ~one_way[places["count"].to_numpy()]
    return places.assign(section=sections["edge"].agg(tuple), lacks_way_back=lacks_way_back)


def _on_lone_carriageways(
    path: Path, counts: pd.DataFrame, places: pd.DataFrame, roads: RoadArrays
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Halve the counts of both directions on a freeway of which the map has only one carriageway.

    A line keeps its whole count, and only the places that have both carriageways, if it has any such.
    """
    edges = places["edge"].to_numpy()
    is_lone = places["lacks_way_back"] & ~roads.is_ramp[edges]
    on_freeway = is_lone & np.isin(roads.types[edges], list(FREEWAYS))
    is_halved = on_freeway.groupby(places["count"]).transform("all")
    if len(halved := places["count"][is_halved].unique()):
        warn(
            f"{path.name}: {len(halved):,} of the counts have no direction, so they are of both, but lie "
            f"on a one-way freeway with no other carriageway: {some_of(counts.loc[halved])}. Half of each "
            "is used. If they count that carriageway alone, give their direction."
        )
        counts = counts.assign(veh_h=counts["veh_h"].mask(counts.index.isin(halved), counts["veh_h"] / 2))
    # Any other one-way road may be a whole street, unless the map ends where its other half would be.
    points = shapely.line_interpolate_point(roads.lines[edges], places["along_m"].to_numpy())
    at_rim = shapely.dwithin(points, roads.outline.boundary, _AT_THE_RIM_M) | (roads.outline.area == 0)
    may_be_half = roads.is_freeway[edges] | (at_rim & np.isin(roads.types[edges], list(MAIN_ROADS)))
    is_doubtful = (is_lone & ~on_freeway & may_be_half).groupby(places["count"]).all()
    if len(in_doubt := is_doubtful.index[is_doubtful]):
        warn(
            f"{path.name}: {len(in_doubt):,} of the counts have no direction, and lie on a one-way main "
            f"road whose other carriageway may be off the map: {some_of(counts.loc[in_doubt])}. "
            "Each is used whole. If the road is divided, widen the area or give each direction's count."
        )
    return counts, places[is_halved | ~on_freeway].reset_index(drop=True)


def _warn_of_unnumbered_roads(
    path: Path, counts: pd.DataFrame, places: pd.DataFrame, roads: RoadArrays
) -> None:
    """Warn of the counts of a numbered road that lie on a side street, or on a road with another number."""
    edges = places["edge"].to_numpy()
    is_main = roads.is_freeway | roads.is_ramp | np.isin(roads.types, list(MAIN_ROADS))
    is_odd = (roads.numbers != "") | (~is_main & (is_main | (roads.numbers != "")).any())
    astray = ((places["likeness"] == Likeness.UNKNOWN) & is_odd[edges]).groupby(places["count"]).all()
    rows = counts.loc[astray.index[astray]]
    if len(rows := rows[rows["street"].map(is_number).astype(bool)]):
        warn(
            f"{path.name}: {len(rows):,} of the counts name a road's number, and were put on a road without "
            f"that number: {some_of(rows)}. Check them in the layer of counters."
        )


def _warn_of_missing_turns(path: Path, counts: pd.DataFrame, places: pd.DataFrame, roads: RoadArrays) -> None:
    """Warn of the edges whose count is the sum of only some of their turns. Few agencies count U-turns."""
    if not counts["turns"].map(bool).any():
        return
    ids = roads.network.column("edge_id")
    onward = roads.turns[~roads.turns["direction"].isin(["t", "T"])].groupby("source")["target"].agg(list)
    partial = [
        count
        for count, edge in zip(places["count"], places["edge"], strict=True)
        if counts["turns"][count] and not counts["turns"][count].issuperset(ids[onward.get(edge, [])])
    ]
    if partial:
        warn(
            f"{path.name}: only some of the turns out of {len(partial):,} edges are counted, and the "
            f"others are taken to carry nothing: {some_of(counts.loc[partial])}. Give all of an edge's turns."
        )


def _membership(groups: Sequence[Sequence[int]], width: int) -> sparse.csr_array:
    """Return a matrix with a row for each group, and 1 in the columns of its members."""
    members = np.concatenate(groups)
    starts = np.cumsum([0, *map(len, groups)])
    return sparse.csr_array((np.ones(len(members)), members, starts), shape=(len(groups), width))


def _reasons(unmatched: pd.DataFrame, roads: RoadArrays) -> list[str]:
    """Return why each unmatched count found no road."""
    if "edge_id" in unmatched:
        return ["no such edge for cars"] * len(unmatched)
    inside = shapely.intersects(unmatched["shape"].to_numpy(), roads.outline)
    why = np.where(unmatched["bearing"].notna(), "no such road and direction near it", "no such road near it")
    return list(np.where(inside, why, OUTSIDE))


def _none_matches(path: Path, counts: pd.DataFrame, roads: RoadArrays) -> InputError:
    if "edge_id" in counts:
        advice = f'It has no edge such as "{counts["edge_id"][0]}". Give the network that they were made for.'
    elif (apart_m := shapely.distance(counts["shape"].to_numpy(), roads.outline).min()) > 0:
        advice = f"The nearest is {apart_m / 1000:,.1f} km outside it. Check the area and the coordinates."
    else:
        advice = "Check their coordinates, streets and directions."
    return InputError(f"none of the {len(counts):,} counts in {path} is on a road of this map. {advice}")


def _warn_of_doubts(path: Path, counters: Counters) -> None:
    # An agency's file covers its whole area, so counts beyond the map are no cause for a warning.
    if len(lost := counters.unmatched[counters.unmatched["reason"] != OUTSIDE]):
        warn(
            f"{path.name}: no road matches {len(lost):,} of the counts, which are left out: {some_of(lost)}. "
            f"{paths.UNMATCHED_COUNTS} lists them."
        )
    if len(renamed := counters.table[counters.table["has_other_name"]]):
        warn(
            f"{path.name}: the map has another name for the road at {len(renamed):,} of the counts: "
            f"{some_of(renamed)}. Check them in the layer of counters."
        )
