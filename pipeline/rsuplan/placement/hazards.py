"""What keeps a layout from being built as drawn: units on lanes or in tunnels, and links with no room."""

import numpy as np

from rsuplan.graph.kerbs import is_on_a_lane, is_underground
from rsuplan.graph.saved import SavedGraph
from rsuplan.model.judgement import Judgement
from rsuplan.model.layout import unit_id
from rsuplan.saved_run import SavedRun
from rsuplan.settings.preset import FIELD


def find_hazards(run: SavedRun, graph: SavedGraph, judged: Judgement) -> dict[str, tuple[str, ...]]:
    """Return the ids of the new units on a lane, of those in a tunnel, and of those whose link has no room.

    A planner's own site is taken to be right, since a unit may hang on a mast arm over the road. A link is
    held to the study's slack and margin or, for each that is 0, to that of the preset `field`.
    """
    settings, sites = run.study.sites, judged.sites
    trusted = graph.masts.is_fixed[sites]
    if settings.candidates and not settings.signals_only:
        trusted |= graph.sites["candidate"].to_numpy(bool)[sites]
    checked = np.flatnonzero(~trusted)
    xy_m = graph.road_graph.xy_m[sites[checked]]
    tight = judged.lacks_room(
        slack_m=settings.slack_m or FIELD["sites.slack_m"],
        margin_db=run.study.radio.link_margin_db or FIELD["radio.link_margin_db"],
    )
    units = {
        "on_lane": checked[is_on_a_lane(xy_m, run.lanes)],
        "in_tunnel": checked[is_underground(xy_m, run.streets)],
        "tight_links": np.flatnonzero(tight),
    }
    return {hazard: tuple(map(unit_id, numbers)) for hazard, numbers in units.items()}
