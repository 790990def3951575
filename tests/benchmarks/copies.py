"""Copies of a run side by side, to see how a stage grows with the map."""

import json
import shutil
import sys

import numpy as np
import pandas as pd

from rsuplan.buildings.find import MARGIN_M
from rsuplan.files.frame import Frame
from rsuplan.files.geojson import write_layer
from rsuplan.saved_run import SavedRun
from rsuplan.traffic.positions import read_index, save_index, snapshots, write_positions
from tests.benchmarks.measure import measure

BLOCKS = {"radio.model": "sight", "radio.buildings": "blocks"}
_STAGES_ALONE = """
import json, pathlib, pkgutil, sys
from rsuplan.runs.job import Job
from rsuplan.runs.stage_table import STAGES
from rsuplan.settings.overrides import make_study
root, study = pathlib.Path(sys.argv[1]), make_study({}, json.loads(sys.argv[2]))
for stage in STAGES:
    if stage.name in sys.argv[3:]:
        (root / stage.folder).mkdir(exist_ok=True)
        pkgutil.resolve_name(stage.function)(Job(study, root, root / stage.folder))
"""


def measure_stages(folder, settings, *stages):
    """Run stages in a process of their own, on a folder that has what they read."""
    return measure([sys.executable, "-c", _STAGES_ALONE, folder, json.dumps(settings), *stages])


def write_copies(source, folder, copies):
    """Copy a run's graph, its delays, and any ground and training traces. Return the number of sites."""
    saved, parts = SavedRun.open(source).graph_with_delays, {"sites": [], "segments": []}
    shifts_m = [1.03 * np.ptp(saved.xy_m, axis=0) * divmod(copy, 2) for copy in range(copies)]
    for copy, shift_m in enumerate(shifts_m):
        for name, ids in (("sites", ["site_id"]), ("segments", ["segment_id", "from_site", "to_site"])):
            layer = getattr(saved, name)
            moved = layer.assign(**{column: layer[column] + f"c{copy}" for column in ids})
            parts[name].append(moved.set_geometry(layer.translate(*shift_m)))
    sites, segments = (pd.concat(parts[name], ignore_index=True) for name in parts)
    (folder / "graph").mkdir(parents=True)
    frame = Frame(None, (0, 0), tuple(segments.total_bounds))
    frame.save(folder / "graph/frame.json")
    sites = sites.assign(x_m=sites.geometry.x, y_m=sites.geometry.y)
    write_layer(folder / "graph/sites.geojson", sites, frame)
    write_layer(folder / "graph/segments.geojson", segments, frame)
    shutil.copytree(folder / "graph", folder / "delays")
    shutil.copytree(source / "network", folder / "network")
    if (source / "terrain").is_dir():
        shutil.copytree(source / "terrain", folder / "terrain")
        np.savez(
            folder / "terrain/ground.npz", **_copied_ground(SavedRun.open(source).ground, shifts_m)._asdict()
        )
    if (source / "training").is_dir():
        (folder / "training").mkdir()
        traces = [
            write_positions(
                folder / "training" / trace.file,
                _copied_rows(source / "training", trace, shifts_m),
                source=source,
                origin=trace.origin,
            )
            for trace in read_index(source / "training")
        ]
        save_index(folder / "training", traces)
    return len(sites)


def _copied_ground(ground, shifts_m):
    """Lay the ground out like the copies, each of which takes the middle of its grid."""
    steps = np.round(np.array(shifts_m)[:, ::-1] / ground.cell_m).astype(int)
    heights_m = np.zeros(steps.max(axis=0) + ground.heights_m.shape, np.float32)
    rows, columns = ground.heights_m.shape
    for rim in (0, int(MARGIN_M / ground.cell_m) - 2):
        for row, column in steps:
            inner = ground.heights_m[rim : rows - rim, rim : columns - rim]
            heights_m[row + rim : row + rows - rim, column + rim : column + columns - rim] = inner
    return ground._replace(heights_m=heights_m)


def _copied_rows(folder, trace, shifts_m):
    for step in snapshots(folder, trace):
        x_m, y_m = np.concatenate([step.xy_m + shift_m for shift_m in shifts_m]).T
        vehicles = np.concatenate([step.vehicles + np.uint64(copy) for copy in range(len(shifts_m))])
        time_s = trace.first_s + step.step * trace.period_s
        yield pd.DataFrame({"time": time_s, "vehicle": vehicles, "x": x_m, "y": y_m})
