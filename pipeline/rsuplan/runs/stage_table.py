"""The one table of stages."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from rsuplan.runs import paths
from rsuplan.settings.study import Study


@dataclass(frozen=True)
class Stage:
    """A step of the pipeline.

    Attributes:
        name: Its command.
        folder: Where in a run its output lies.
        function: "module:name" of a function that takes a `Job`. It is imported only if the stage runs.
        settings: The sections and "section.key"s that its output depends on.
        optional: More such settings, which count only where they are set. This is how a new setting joins a
            stage without making saved runs stale.
        inputs: The files and folders of earlier stages that it reads, where they exist. They go into its
            key, so the list of a released stage never changes. Whatever else it reads, the runner records.
        wanted: Whether a study needs it.
        editable: An output that users may edit without making the stage stale.
        makes_do: Whether it goes on without a user's file that is gone. It is then stale once that is back.
        starts_early: Whether it waits on SUMO alone, and so starts in the background once it can.
        revision: Raised when the stage's output changes for the same inputs.
    """

    name: str
    folder: str
    function: str
    settings: tuple[str, ...]
    inputs: tuple[str, ...] = ()
    wanted: Callable[[Study], bool] = lambda _: True
    editable: str | None = None
    makes_do: bool = False
    starts_early: bool = False
    revision: int = 1
    optional: tuple[str, ...] = ()

    def settings_of(self, study: Study) -> dict[str, Any]:
        """Return the stage's slice of a study."""
        values = {name: attrgetter(name)(study) for name in (*self.settings, *self.optional)}
        return {name: value for name, value in values.items() if value is not None or name in self.settings}


_GRAPH = (paths.FRAME, paths.SITES)
_REPLAY_MODEL = ("seed", "delay.bound_s", "delay.vehicle_range_m", "delay.equipped_share", "replay.starts")
_BLOCKED_RANGES = tuple(f"radio.{sender}_blocked_range_m" for sender in ("cabled", "wireless", "vehicle"))
_ROOM_AND_HEIGHTS = ("link_room", "antenna_heights_m")
_WHAT_COUNTS = ("placement.hot_spots", "placement.first_contact_s")
_COUNTS = ("traffic.counts", "traffic.hour_share", "traffic.held_out_share")

STAGES = (
    Stage("streets", "streets", "rsuplan.stages.streets:run", ("map",), optional=("needs_usual_traffic",)),
    Stage(
        "network",
        "network",
        "rsuplan.stages.network:run",
        ("network", "traffic.is_own"),
        ("streets",),
        editable="network.net.xml",
        optional=(*_COUNTS, "traffic.through_hour_share"),
    ),
    Stage(
        "graph",
        "graph",
        "rsuplan.stages.graph:run",
        ("graph", "sites", "traffic.is_own"),
        (paths.NETWORK, paths.AREA),
        makes_do=True,
        optional=("kerb_inputs",),
    ),
    Stage(
        "buildings",
        "buildings",
        "rsuplan.stages.buildings:run",
        ("radio.buildings", "radio.setback_m", "map.file", "traffic.scenario"),
        (*_GRAPH, paths.SEGMENTS),
        wanted=lambda study: study.needs_buildings,
        makes_do=True,
        optional=("street_slack_m",),
    ),
    Stage(
        "terrain",
        "terrain",
        "rsuplan.stages.terrain:run",
        ("radio.elevation", "radio.elevation_unit"),
        (*_GRAPH, paths.SEGMENTS, paths.ROADS),
        wanted=lambda study: bool(study.radio.elevation),
    ),
    Stage(
        "radio",
        "radio",
        "rsuplan.stages.radio:run",
        ("radio.cabled_range_m", "radio.wireless_range_m", *_BLOCKED_RANGES[:2]),
        (*_GRAPH, "buildings", "terrain"),
        wanted=lambda study: study.radio.model == "sight",
        optional=_ROOM_AND_HEIGHTS,
    ),
    Stage(
        "fit",
        "fit",
        "rsuplan.stages.fit:run",
        (*_COUNTS, "traffic.trips_per_lane_km_h", "traffic.max_trip_m"),
        (paths.NETWORK, paths.USUAL_TRAFFIC),
        wanted=lambda study: study.traffic.is_fitted,
        optional=("traffic.through_hour_share",),
    ),
    Stage(
        "simulate",
        "traffic",
        "rsuplan.stages.simulate:run",
        ("seed", "traffic", "splits_trace"),
        (paths.NETWORK, paths.FITTED_ROUTES),
        wanted=lambda study: study.delay.model == "eq1",
    ),
    Stage(
        "counters",
        "counters",
        "rsuplan.stages.counters:run",
        (),
        (paths.FRAME, "fit", "traffic"),
        wanted=lambda study: bool(study.traffic.counts) and study.delay.model == "eq1",
    ),
    Stage(
        "delays",
        "delays",
        "rsuplan.stages.delays:run",
        ("delay", "radio.cabled_range_m"),
        (*_GRAPH, paths.SEGMENTS, paths.SEGMENT_EDGES, paths.RADIO_RULE, paths.EDGE_TRAFFIC),
    ),
    Stage(
        "training",
        "training",
        "rsuplan.stages.training:run",
        ("seed", "traffic", "splits_trace", "replay.training_seeds"),
        (paths.NETWORK, paths.FITTED_ROUTES, paths.AREA),
        wanted=lambda study: study.objective.needs_positions,
        starts_early=True,
    ),
    Stage(
        "place",
        "placement",
        "rsuplan.stages.place:run",
        (*_REPLAY_MODEL, "radio", "cost", "placement"),
        (*_GRAPH, "radio", paths.DELAYS, "training"),
        optional=("link_room", "warns_directly"),
    ),
    Stage(
        "holdout",
        "holdout",
        "rsuplan.stages.holdout:run",
        ("seed", "traffic"),
        (paths.NETWORK, paths.FITTED_ROUTES, paths.AREA),
        wanted=lambda study: study.replay.enabled,
        starts_early=True,
    ),
    Stage(
        "replay",
        "replay",
        "rsuplan.stages.replay:run",
        _REPLAY_MODEL,
        (*_GRAPH, "buildings", "terrain", paths.RADIO_RULE, paths.DELAYS, "placement", "holdout"),
        wanted=lambda study: study.replay.enabled,
        optional=(
            *_BLOCKED_RANGES,
            *_ROOM_AND_HEIGHTS,
            "redraws_equipment",
            "warns_directly",
            "required_roads",
            *_WHAT_COUNTS,
        ),
    ),
    Stage(
        "export",
        "export",
        "rsuplan.stages.export:run",
        # The report states the assumptions, so it follows nearly every setting.
        (
            "seed",
            "map",
            "network",
            "graph",
            "sites",
            "traffic",
            "delay",
            "radio",
            "cost",
            "placement",
            "export",
        ),
        (
            *_GRAPH,
            paths.SOURCE,
            paths.MAIN_ROADS,
            paths.OWN_COLUMNS,
            paths.FORBIDDEN,
            "buildings",
            "terrain",
            paths.DELAYS,
            "counters",
            "placement",
            "replay",
        ),
    ),
)

# Only a sweep saves the cover sets, which `place` otherwise makes for itself.
COVERS = Stage(
    "covers",
    "covers",
    "rsuplan.stages.covers:run",
    # The seed matters only to objectives with training traces, and it changes those too.
    (
        *("delay", "radio.cabled_range_m", "radio.wireless_range_m", "replay.starts"),
        *("placement.objective", "placement.weight", "placement.weights"),
    ),
    (*_GRAPH, "radio", paths.DELAYS, "training"),
    optional=(*_BLOCKED_RANGES[2:], *_WHAT_COUNTS, "hot_spot_weight"),
)
