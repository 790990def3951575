"""The one table of stages."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from rsuplan.settings.study import Study

NETWORK_FILE = "network/network.net.xml"
FITTED_ROUTES_FILE = "fit/routes.parquet"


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
        inputs: The files and folders of earlier stages that it reads, where they exist.
        wanted: Whether a study needs it.
        editable: An output that users may edit without making the stage stale.
        revision: Raised when the stage's output changes for the same inputs.
    """

    name: str
    folder: str
    function: str
    settings: tuple[str, ...]
    inputs: tuple[str, ...] = ()
    wanted: Callable[[Study], bool] = lambda _: True
    editable: str | None = None
    revision: int = 1
    optional: tuple[str, ...] = ()

    def settings_of(self, study: Study) -> dict[str, Any]:
        """Return the stage's slice of a study."""
        values = {name: attrgetter(name)(study) for name in (*self.settings, *self.optional)}
        return {name: value for name, value in values.items() if value is not None or name in self.settings}


_GRAPH = ("graph/frame.json", "graph/sites.geojson")
_REPLAY_MODEL = ("seed", "delay.bound_s", "delay.vehicle_range_m", "delay.equipped_share", "replay.starts")
_BLOCKED_RANGES = tuple(f"radio.{sender}_blocked_range_m" for sender in ("cabled", "wireless", "vehicle"))
_COUNTS = ("traffic.counts", "traffic.hour_share", "traffic.held_out_share")

STAGES = (
    Stage("streets", "streets", "rsuplan.stages.streets.stage:run", ("map",)),
    Stage(
        "network",
        "network",
        "rsuplan.stages.network.stage:run",
        ("network", "traffic.is_own"),
        ("streets",),
        editable="network.net.xml",
        optional=_COUNTS,
    ),
    Stage(
        "graph",
        "graph",
        "rsuplan.stages.graph.stage:run",
        ("graph", "sites", "traffic.is_own"),
        (NETWORK_FILE, "streets/area.geojson"),
    ),
    Stage(
        "buildings",
        "buildings",
        "rsuplan.stages.radio.buildings:run",
        ("radio.buildings", "radio.setback_m", "map.file", "traffic.scenario"),
        (*_GRAPH, "graph/segments.geojson"),
        wanted=lambda study: study.needs_buildings,
    ),
    Stage(
        "radio",
        "radio",
        "rsuplan.stages.radio.stage:run",
        ("radio.cabled_range_m", "radio.wireless_range_m", *_BLOCKED_RANGES[:2]),
        (*_GRAPH, "buildings"),
        wanted=lambda study: study.radio.model == "sight",
    ),
    Stage(
        "fit",
        "fit",
        "rsuplan.stages.simulate.fit.stage:run",
        (*_COUNTS, "traffic.trips_per_lane_km_h", "traffic.max_trip_m"),
        (NETWORK_FILE,),
        wanted=lambda study: bool(study.traffic.counts),
    ),
    Stage(
        "simulate",
        "traffic",
        "rsuplan.stages.simulate.stage:run",
        ("seed", "traffic", "splits_trace"),
        (NETWORK_FILE, FITTED_ROUTES_FILE),
        wanted=lambda study: study.delay.model == "eq1",
    ),
    Stage(
        "counters",
        "counters",
        "rsuplan.stages.simulate.fit.counters:run",
        (),
        ("graph/frame.json", "fit", "traffic"),
        wanted=lambda study: bool(study.traffic.counts) and study.delay.model == "eq1",
    ),
    Stage(
        "delays",
        "delays",
        "rsuplan.stages.delays.stage:run",
        ("delay", "radio.cabled_range_m"),
        (*_GRAPH, "graph/segments.geojson", "graph/edges.csv", "radio/rule.json", "traffic/edges.csv"),
    ),
    Stage(
        "training",
        "training",
        "rsuplan.stages.simulate.recording:record_training",
        ("seed", "traffic", "splits_trace", "replay.training_seeds"),
        (NETWORK_FILE, FITTED_ROUTES_FILE, "streets/area.geojson"),
        wanted=lambda study: study.placement.objective == "vehicles",
    ),
    Stage(
        "place",
        "placement",
        "rsuplan.stages.place.stage:run",
        (*_REPLAY_MODEL, "radio", "cost", "placement"),
        (*_GRAPH, "radio", "delays/segments.geojson", "training"),
    ),
    Stage(
        "holdout",
        "holdout",
        "rsuplan.stages.simulate.recording:record_holdout",
        ("seed", "traffic"),
        (NETWORK_FILE, FITTED_ROUTES_FILE, "streets/area.geojson"),
        wanted=lambda study: study.replay.enabled,
    ),
    Stage(
        "replay",
        "replay",
        "rsuplan.stages.replay.stage:run",
        _REPLAY_MODEL,
        (*_GRAPH, "buildings", "radio/rule.json", "delays/segments.geojson", "placement", "holdout"),
        wanted=lambda study: study.replay.enabled,
        optional=_BLOCKED_RANGES,
    ),
    Stage(
        "export",
        "export",
        "rsuplan.stages.export.stage:run",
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
            "streets/source.json",
            "graph/forbidden.geojson",
            "buildings",
            "delays/segments.geojson",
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
    "rsuplan.stages.place.covers:save_cover_sets",
    # The seed matters only to the objective `vehicles`, where it changes the training traces too.
    (
        *("delay", "radio.cabled_range_m", "radio.wireless_range_m", "replay.starts"),
        *("placement.objective", "placement.weight", "placement.weights"),
    ),
    (*_GRAPH, "radio", "delays/segments.geojson", "training"),
    optional=_BLOCKED_RANGES[2:],
)
