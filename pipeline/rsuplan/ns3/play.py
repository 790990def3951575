"""Playing a layout in ns-3 on the replay's own vehicles and start times, and setting the two side by side."""

from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import PercentFormatter

from rsuplan.errors import InputError, RsuplanError
from rsuplan.evaluate import read_units
from rsuplan.export.base import read_base_map
from rsuplan.files.text import read_json, write_json, write_text
from rsuplan.graph.saved import SavedGraph
from rsuplan.model.judgement import Judgement
from rsuplan.model.layout import Layout
from rsuplan.ns3.program import Toolchain, build, find_toolchain, run_starts
from rsuplan.ns3.scenario import write_starts, write_town
from rsuplan.presentation.figures import new_figure, plain_matplotlib, save_figure, style_axes
from rsuplan.presentation.palette import COVERED, UNCOVERED
from rsuplan.progress import log, warn
from rsuplan.replay.delivery import Delivery, replayed_windows
from rsuplan.replay.figures import replay_layouts
from rsuplan.runs import paths
from rsuplan.runs.folder import install_played, is_as_played
from rsuplan.runs.hashing import file_hash, folder_hashes, value_hash
from rsuplan.runs.runner import run_stages, side_run
from rsuplan.saved_run import SavedRun, layout_file, layout_files
from rsuplan.settings.study import Study

RESULT_FILE = "result.json"
NODES_FILE = "nodes.csv"
PLOT_FILE = "delivery.png"

# A result is stale once its layout's file changes, or one of these. The delays follow the traffic.
_PLAYED_ON = (paths.SITES, paths.DELAYS, paths.RADIO_RULE, paths.GROUND)
_MOST_GAIN_DB = 100
_MOST_BEACONS_HZ = 1000


@dataclass(frozen=True)
class Options:
    """What ns-3 adds to the plan: dB on every transmit power, Nakagami fading, and each vehicle's beacons."""

    gain_db: float = 0.0
    fading: bool = False
    beacons_hz: float = 0.0

    def __post_init__(self) -> None:
        if not abs(self.gain_db) <= _MOST_GAIN_DB:
            raise InputError(f"--gain is {self.gain_db:g}. Give dB from -{_MOST_GAIN_DB} to {_MOST_GAIN_DB}.")
        if not 0 <= self.beacons_hz <= _MOST_BEACONS_HZ:
            raise InputError(
                f"--beacons is {self.beacons_hz:g}. Give 0 to {_MOST_BEACONS_HZ} a second; 10 is usual."
            )

    @property
    def arguments(self) -> list[str]:
        """The options as warning.cc takes them."""
        return [f"--gain={self.gain_db:g}", f"--fading={self.fading:d}", f"--beacons={self.beacons_hz:g}"]


def play(
    study: Study, root: Path, name: str, options: Options, *, source: Path | None = None
) -> tuple[dict[str, Any], Path]:
    """Write a layout's scenario into a run and play it. Return the figures of result.json, and the folder.

    The layout is the one that the run holds, and the run's own results are left as they are, even under other
    settings. A run with no layouts is first made as far as them. `source` is as for `side_run`.
    """
    if study.why_no_replay:
        raise InputError(f"{study.why_no_replay}.")
    if study.delay.bound_s == 0:
        raise InputError("[delay] bound_s is 0, and no frame arrives in no time. Give a longer bound.")
    name, home = Path(name).as_posix(), source or root
    if name not in layout_files(home) and not (home / paths.LAYOUTS).is_dir():
        run_stages(study, root, until="place", copy_from=source)
        home = root
    file = layout_file(home, name)

    if not study.delay.vehicles_relay:
        warn(
            "ns-3 plays 802.11p at the study's ranges, and not LTE-V2X, which shares the channel in another "
            "way. It checks the replay, and not the equipment."
        )
    folder = root / paths.NS3 / name
    with side_run(study, root, until="delays", source=source) as side:
        side.add(*(("holdout", "buildings") if study.replay.among_buildings else ("holdout",)))
        run = SavedRun(side.root, study)
        graph, judged = _read_layout(run, home, file)
        replayed, (row,), _ = replay_layouts(run, [judged], graph)
        count = _write_scenario(side.out, run, graph, judged, replayed.draw)
        given = {
            "layout": name,
            "replay_delivery": row["delivery"],
            "replay_model": study.radio.model,
            "replay_delivery_sight": row.get("delivery_sight"),
            "obstacles": _obstacle_words(run),
            **asdict(options),
            "scenario_sha256": value_hash(folder_hashes(side.out)),
        }
        inputs = [file, *_PLAYED_ON]
        if (root / paths.BUILDINGS).is_file():  # a run that gains them with its first replay has not changed
            inputs.append(paths.BUILDINGS)
        try:
            toolchain = find_toolchain()
            if earlier := _earlier_result(folder, given | {"ns3_version": toolchain.version}):
                log.info("ns3: up to date")
                return earlier, folder
            nodes = run_starts(build(toolchain, side.out), side.out, count, options.arguments)
        except RsuplanError as error:
            if (folder / RESULT_FILE).exists():
                raise type(error)(f"{error}\nThe earlier result in {folder} is left as it was.") from error
            install_played(side.out, folder, root, inputs)
            raise type(error)(f"{error}\nThe scenario is written, but not played: {folder}") from error
        write_text(side.out / NODES_FILE, nodes)
        result = _compare(side.out, replayed, toolchain, study.delay.bound_s) | given
        write_json(side.out / RESULT_FILE, result)
        install_played(side.out, folder, root, inputs)
    return result, folder


def _read_layout(run: SavedRun, home: Path, file: str) -> tuple[SavedGraph, Judgement]:
    """Return a layout of the run `home`, under the radio rule of `run`, with the graph that has its sites."""
    study = run.study
    if file.startswith(paths.EVALUATE):
        units = read_units(read_base_map(run), home / file, study)
        rules = study.delay.bound_s, study.radio.max_hops
        return units.saved, Judgement(units.saved.road_graph, run.radio, units.sites, units.kinds, *rules)
    if file_hash(home / paths.FRAME) != file_hash(run.file(paths.FRAME)):
        raise InputError(f"the layouts in {home} were planned on another map. Run `rsuplan place` first.")
    graph = SavedRun(home, study).graph_with_delays
    return graph, graph.judge(Layout.from_dict(read_json(home / file)), run.radio)


def _write_scenario(folder: Path, run: SavedRun, graph: SavedGraph, judged: Judgement, draw: int) -> int:
    """Write every unit, linked or not, and the replay's vehicles. Return the number of start times."""
    study = run.study
    radio = replace(run.disc_radio, vehicle_height_m=study.radio.vehicle_height_m)
    heights_m = np.nan_to_num(graph.masts.height_m, nan=study.radio.unit_height_m)
    antennas_m = np.column_stack([graph.xy_m, heights_m])[judged.sites]
    buildings = run.buildings.shapes if run.buildings else []
    write_town(folder, radio, antennas_m, judged.kinds, buildings=buildings, ground=run.ground)
    windows = replayed_windows(run.file(paths.HOLDOUT), study, draw, lambda snapshot: snapshot)
    steps = ((trace.period_s, window) for trace, window in windows)
    return write_starts(folder, radio, steps, bound_s=study.delay.bound_s)


def _obstacle_words(run: SavedRun) -> str:
    buildings = run.buildings.words if run.buildings else "no buildings"
    return f"{buildings}, {'and the ground' if run.ground.is_known else 'on flat ground'}"


def _earlier_result(folder: Path, wanted: dict[str, Any]) -> dict[str, Any] | None:
    """Return a folder's result if that has the wanted values, and its scenario is still as it was played."""
    with suppress(InputError, KeyError, TypeError):
        result = read_json(folder / RESULT_FILE)
        if all(result[key] == value for key, value in wanted.items()) and is_as_played(folder):
            return dict(result)
    return None


def _compare(folder: Path, replayed: Delivery, toolchain: Toolchain, bound_s: float) -> dict[str, Any]:
    """Return ns-3's figures and their difference from the replay's, and plot the two against time."""
    nodes = pd.read_csv(folder / NODES_FILE)
    nodes["informed"] = nodes["informed_s"].notna()
    counted, wireless = nodes[nodes["counted"] == 1], nodes[nodes["kind"] == "wireless"]
    shares = counted.groupby("start")["informed"].mean()
    both = replace(replayed, shares=np.column_stack([shares, replayed.shares]))
    _plot(folder / PLOT_FILE, counted["informed_s"], replayed.curve[0], bound_s)
    return {
        **both.figures(0),
        **{key.replace("lead", "difference"): value for key, value in both.lead(0, 1).items()},
        "wireless_informed": round(float(wireless["informed"].mean()), 4) if len(wireless) else None,
        "ns3_version": toolchain.version,
        "radio": "802.11p",
    }


@plain_matplotlib()
def _plot(path: Path, informed_s: pd.Series, replayed: pd.Series, bound_s: float) -> None:
    figure = new_figure(dpi=130)
    axes = figure.add_subplot()
    style_axes(
        axes,
        title="ns-3, as 802.11p, beside the replay",
        x_label="seconds since the warning",
        y_label="equipped vehicles reached",
    )
    times_s = np.sort(informed_s.dropna())
    shares = np.r_[0 : len(times_s) + 1, len(times_s)] / len(informed_s)
    axes.step([0, *times_s, bound_s], shares, where="post", color=COVERED, label="ns-3", clip_on=False)
    axes.plot(replayed, "o--", color=UNCOVERED, ms=4, label="the replay", clip_on=False)
    axes.set_ylim(0, 1)
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    save_figure(figure, path)
