"""What keeps a layout from being built as drawn: units on lanes or in tunnels, and links with no room."""

from rsuplan.graph.kerbs import is_on_a_lane, is_underground
from rsuplan.graph.saved import SavedGraph
from rsuplan.model.judgement import Judgement
from rsuplan.saved_run import SavedRun
from rsuplan.settings.preset import FIELD


def count_hazards(run: SavedRun, graph: SavedGraph, judged: Judgement) -> dict[str, int]:
    """Return how many new units stand on a lane, how many in a tunnel, and how many links have no room.

    A planner's own site is taken to be right, since a unit may hang on a mast arm over the road. A link is
    held to the study's slack and margin or, for each that is 0, to that of the preset `field`.
    """
    settings, sites = run.study.sites, judged.sites
    trusted = graph.masts.is_fixed[sites]
    if settings.candidates and not settings.signals_only:
        trusted |= graph.sites["candidate"].to_numpy(bool)[sites]
    xy_m = graph.road_graph.xy_m[sites[~trusted]]
    tight = judged.lacks_room(
        slack_m=settings.slack_m or FIELD["sites.slack_m"],
        margin_db=run.study.radio.link_margin_db or FIELD["radio.link_margin_db"],
    )
    return {
        "on_lane": int(is_on_a_lane(xy_m, run.lanes).sum()),
        "in_tunnel": int(is_underground(xy_m, run.streets).sum()),
        "tight_links": int(tight.sum()),
    }
