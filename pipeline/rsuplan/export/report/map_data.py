"""What the report's script needs, packed so that a region's report stays small."""

import base64
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from rsuplan.export.base import BaseMap
from rsuplan.export.layers import LayoutLayers, Results, link_profile
from rsuplan.graph.own_columns import cells_in_words, id_columns
from rsuplan.model.layout import PHASE
from rsuplan.model.problem import KINDS
from rsuplan.presentation import palette, wording

STEP_M = 0.5  # positions are whole numbers of these
_ALGORITHMS = {
    "random": "Buys units at random, as a baseline.",
    "cabled": "Buys only cabled units, each time the one that adds most.",
    "gain": "Buys, one at a time, the unit that adds most.",
    "utility": "Buys, one at a time, the unit that adds most for its cost.",
    "busiest": "Puts a cabled unit at each of the busiest junctions, at least one range apart.",
    "search": "Improves a layout by moving and exchanging units, many thousands of times.",
    "exact": "Goes on from search with an integer program, which can prove a layout the best.",
    PHASE: "Plans all phases together by search, so that each keeps the units of the one before.",
}
_MOST_MISSED_PLACES = 2000
_MOST_CORNERS = 500_000  # with more, a browser pans in jerks


def map_data(results: Results) -> dict[str, Any]:
    """Return the streets once, the sites that any layout uses once, and each layout as indexes into them."""
    base = results.base
    used = pd.Index(pd.concat([layers.rsus["site_id"] for layers in results.layers]).unique())
    name_of, names = pd.factorize(base.saved.segments["name"].fillna(""))
    zones = [] if base.forbidden is None else shapely.get_rings(base.forbidden.geometry.to_numpy())
    return {
        "step": STEP_M,
        "decimals": 6 if base.saved.frame.georeferenced else 2,
        "view": (base.view_m / STEP_M).round().ravel().tolist(),
        "colours": {
            name.lower(): getattr(palette, name)
            for name in (
                "INK",
                "MUTED",
                "PAPER",
                "COVERED",
                "UNCOVERED",
                "RANGE",
                "BUILDING",
                "ALERT",
                "STREET",
                "STREET_NAME",
                "TOO_MANY",
            )
        },
        "symbols": [asdict(symbol) for symbol in palette.ALL_UNITS.values()],
        "roads": _lines(base.saved.segments.geometry.to_numpy()),
        "names": names.tolist(),
        "nameOf": name_of.tolist(),
        "streets": {
            "names": base.named_streets["name"].tolist(),
            **_lines(base.named_streets.geometry.to_numpy()),
        },
        "ramps": {
            name: _ramp(ramp, base) for name, ramp in palette.RAMPS.items() if name in results.map_layers
        },
        "warned": _warned_roads(results.layers[0]),
        "spread": _spread(results.run.spread),
        "zones": _lines(zones),
        "buildings": _buildings(base),
        "candidates": [] if base.candidates is None else _steps(base.candidates.geometry).tolist(),
        "algorithms": _ALGORITHMS,
        "sites": _sites(base, used),
        "layouts": [_layout(layers, results, used) for layers in results.layers],
    }


def _steps(shapes: Any) -> NDArray[np.int64]:
    return np.asarray((shapely.get_coordinates(shapes) / STEP_M).round(), np.int64)


def _lines(shapes: Any) -> dict[str, list[int]]:
    """Return each line's number of points, and every point as its offset from the one before."""
    simple = shapely.simplify(np.asarray(shapes, object), STEP_M)
    offsets = np.diff(_steps(simple), axis=0, prepend=[[0, 0]])
    return {"counts": shapely.get_num_coordinates(simple).tolist(), "offsets": offsets.ravel().tolist()}


def _buildings(base: BaseMap) -> dict[str, Any] | None:
    """Return the buildings' rings; of a large city's, the longest."""
    if base.buildings is None:
        return None
    rings = base.building_rings(base.view_m)
    rings = rings[np.argsort(-shapely.length(rings), kind="stable")]
    shown = rings[np.cumsum(shapely.get_num_coordinates(rings)) <= _MOST_CORNERS]
    label = "Assumed block" if base.buildings.assumed else "Building"
    if len(shown) < len(rings):
        label += " (the largest only)"
    return {"label": label, **_lines(shown)}


def _ramp(ramp: palette.Ramp, base: BaseMap) -> dict[str, Any]:
    values = base.saved.segments[ramp.column].to_numpy()
    classes = np.where(values > ramp.above, 1 + np.searchsorted(ramp.breaks, values), 0)
    return {
        "labels": [ramp.otherwise, *ramp.labels],
        "colours": [palette.STREET, *ramp.colours],
        "classes": _digits(classes),
    }


def _digits(classes: NDArray[np.int64]) -> str:
    return "".join(map(str, classes.tolist()))


def _warned_roads(layers: LayoutLayers) -> dict[str, Any] | None:
    """Return the colours of the share warned, and each road's class of traffic, which all layouts share."""
    if layers.warned is None:
        return None
    return {
        "labels": [palette.NOT_DRIVEN, *palette.WARNED_COLOURS],
        "colours": [palette.STREET, *palette.WARNED_COLOURS.values()],
        "wider": palette.WIDER,
        "widths": [palette.NOT_DRIVEN_WIDTH, *palette.TRAFFIC_WIDTHS],
        "traffic": _digits(layers.warned["traffic_class"].to_numpy()),
    }


def _spread(saved: dict[str, Any]) -> dict[str, Any] | None:
    """Return the vehicles of the start time that can be played, with their tracks packed as lines are."""
    if not saved:
        return None
    tracks = (np.array(saved["tracks_m"]) / STEP_M).round().astype(np.int64)
    offsets = np.diff(tracks.reshape(-1, 2), axis=0, prepend=[[0, 0]])
    return {
        "vehicles": saved["vehicles"],
        "elapsed_s": saved["elapsed_s"],
        "tracks": {"counts": [tracks.shape[1]] * len(tracks), "offsets": offsets.ravel().tolist()},
    }


def _sites(base: BaseMap, site_ids: pd.Index) -> list[list[Any]]:
    frame, rows = base.saved.frame, base.saved.site_indexes(site_ids)
    xy_m = base.graph.xy_m[rows]
    shown = frame.to_map(xy_m).round(6) if frame.georeferenced else xy_m
    own = base.own_columns[id_columns(base.own_columns)].reindex(site_ids).astype(object)
    columns = (
        *(xy_m / STEP_M).round().astype(int).T.tolist(),
        *shown.T.tolist(),
        [wording.in_reading_order(base.locations.of(site).words) for site in rows.tolist()],
        [cells_in_words(dict(cells)) for _, cells in own.iterrows()],
    )
    return [list(site) for site in zip(*columns, strict=True)]


def _layout(layers: LayoutLayers, results: Results, used: pd.Index) -> dict[str, Any]:
    layout, rsus = layers.layout, layers.rsus
    covered = np.packbits(layers.coverage["covered"].to_numpy(), bitorder="little")
    lead = layers.headline
    figure = f"{lead.figure} of {lead.full_subject} {lead.within}".strip() + (
        lead.caveat and f" ({lead.caveat})"
    )
    facts = figure, f"cost {wording.price(layout.cost, layout)}", wording.unit_words(layout)
    ranges_m = [layout.parameters[f"{kind}_range_m"] for kind in KINDS]
    return {
        "name": layout.name,
        "algorithm": layout.algorithm,
        "goal": layout.name if layout.phase else layout.goal,
        "phase": layout.phase,
        "title": wording.layout_words(layout),
        "facts": " · ".join(facts),
        "recommended": results.is_recommended(layout),
        "covered": base64.b64encode(covered.tobytes()).decode(),
        "warned": None if layers.warned is None else _digits(layers.warned_classes),
        "spread": results.run.spread.get("layouts", {}).get(layout.name),
        "ranges": dict(zip(KINDS, ranges_m, strict=True)),
        "reach": None if results.base.buildings is None else _lines(layers.ranges.geometry.to_numpy()),
        "ids": rsus["rsu_id"].tolist(),
        "site": used.get_indexer(rsus["site_id"]).tolist(),
        "symbol": pd.Index(palette.ALL_UNITS).get_indexer(layers.unit_classes).tolist(),
        "parent": pd.Index(rsus["rsu_id"]).get_indexer(rsus["parent_rsu"]).tolist(),
        "cost": [wording.price(cost, layout) for cost in rsus["cost"].tolist()],
        "why": _why_here(layers),
        "cutOff": rsus["units_cut_off"].tolist(),
        "lost": rsus["segments_lost"].tolist(),
        "links": _links(layers, results.base),
        "missed": _missed(results.missed.get(layout.name)),
    }


def _why_here(layers: LayoutLayers) -> list[list[str]] | None:
    """Return for each unit the points lost without it, its second choice, and what moving there changes."""
    rsus = layers.rsus
    if "delivery_lost" not in rsus or rsus["delivery_lost"].isna().all():
        return None
    return [
        [wording.points_words(unit.delivery_lost)]
        + (
            []
            if pd.isna(unit.second_site_id)
            else [
                wording.in_reading_order(f"{unit.second_distance_m:.0f} m away: {unit.second_location}"),
                wording.moving_words(unit.second_delivery_lost, unit.second_extra_cost, layers.layout),
            ]
        )
        for unit in rsus.itertuples()
    ]


def _links(layers: LayoutLayers, base: BaseMap) -> dict[str, Any]:
    """Return each link's figures and, over real ground, its profile, by the id of its wireless unit."""
    table = layers.links.drop(columns="geometry").set_index("rsu_id")
    links: dict[str, Any] = table.astype(object).where(table.notna(), None).to_dict("index")
    sites = dict(zip(layers.rsus["rsu_id"], base.saved.units_of(layers.layout)[0], strict=True))
    for unit, link in links.items():
        sender = link.pop("parent_rsu")
        if base.radio.ground.is_known:
            ground_m, line_m = link_profile(base, sites[sender], sites[unit])
            link.update(ground=ground_m.round(1).tolist(), antennas=line_m[[0, -1]].round(1).tolist())
    return links


def _missed(places: Any) -> list[list[int]]:
    """Return x, y and the percentage missed, for the places where most vehicles were."""
    if places is None or places.empty:
        return []
    worst = places.nlargest(_MOST_MISSED_PLACES, "missed")
    shares = (worst["missed_share"].to_numpy() * 100).round().astype(int)
    return list(np.column_stack([_steps(worst.geometry), shares]).tolist())
