"""Each layout's folder and each budget's sheet. Those that a rerun did not change are copied."""

import shutil
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import asdict
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import Any

import geopandas as gpd
from PIL import Image

from rsuplan.export.base import BaseMap
from rsuplan.export.layers import LAYER_NAMES, LayoutLayers, Results
from rsuplan.export.maps import MapPainter, draw_sheet, legend_rows, sheet_name
from rsuplan.export.simulators import unit_table, write_simulator_files, write_unit_table
from rsuplan.files.geojson import encode_geometries, write_features
from rsuplan.files.text import read_json, write_json
from rsuplan.presentation.figures import plain_matplotlib, save_picture
from rsuplan.presentation.styles import write_style
from rsuplan.progress import progress_bar
from rsuplan.runs import paths
from rsuplan.runs.hashing import file_hash, value_hash
from rsuplan.runs.job import Job
from rsuplan.runs.stage_table import STAGES

_SEGMENT_STYLES = ("coverage", "warned", "density", "delay")


def write_styled_layer(folder: Path, style: str, layer: gpd.GeoDataFrame, base: BaseMap) -> None:
    """Write STYLE.geojson and STYLE.qml."""
    path, frame = folder / f"{style}.geojson", base.saved.frame
    shapes = base.encoded_segments if style in _SEGMENT_STYLES else encode_geometries(layer.geometry, frame)
    write_features(path, shapes, layer.drop(columns="geometry"), frame)
    write_style(path, style)


MAP_FILE = "map.png"


def write_layout_data(folder: Path, base: BaseMap, layers: LayoutLayers) -> None:
    """Write a layout's layers with their styles, its units as CSV, and the simulators' files."""
    folder.mkdir(parents=True, exist_ok=True)
    for name in LAYER_NAMES:
        write_styled_layer(folder, name, getattr(layers, name), base)
    if layers.warned is not None:
        write_styled_layer(folder, "warned", layers.warned, base)
    write_unit_table(folder / "rsus.csv", unit_table(layers, base.saved.frame))
    write_simulator_files(folder / "simulators", layers, base.saved.frame, base.radio)


@plain_matplotlib()
def write_layout_folder(folder: Path, base: BaseMap, layers: LayoutLayers, *, dpi: int) -> None:
    """Write all that a run's export holds of one layout."""
    write_layout_data(folder, base, layers)
    painter = MapPainter(base, legend_rows=legend_rows(base, [layers]), dpi=dpi)
    save_picture(painter.with_names(painter.paint(layers), layers), folder / MAP_FILE, dpi=dpi)


_KEYS_FILE = ".reuse.json"
_STREET_FILES = (paths.FRAME, paths.SITES, paths.FORBIDDEN, paths.RADIO_RULE, paths.DELAYS)


class _Reuse:
    """Copies parts of the last export that were made from the same things as they would be now."""

    def __init__(self, job: Job, base: BaseMap, *, legend_rows: int) -> None:
        self._job = job
        self._common = [
            [version(package) for package in ("rsuplan", "matplotlib")],
            next(stage.revision for stage in STAGES if stage.name == "export"),
            [file_hash(path) for name in _STREET_FILES if (path := job.file(name)).is_file()],
            [base.title, base.credit, base.basis.words, job.study.export.dpi, legend_rows],
            base.named_streets["name"].tolist(),
        ]
        saved = job.previous and job.previous / _KEYS_FILE
        self._old: dict[str, Any] = read_json(saved) if saved and saved.is_file() else {}
        self._keys: dict[str, str] = {}
        self.copied = 0

    def copy(self, name: str, made_from: Any) -> bool:
        """Copy a file or folder if it would come out the same, and return whether it was copied."""
        self._keys[name] = value_hash([self._common, made_from])
        old = self._old.get(name)
        if self._job.previous is None or old is None or old["key"] != self._keys[name]:
            return False
        # By the list of its files, since a user may have put others beside them.
        for file in old["files"]:
            (self._job.out / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(self._job.previous / file, self._job.out / file)
        self.copied += 1
        return True

    def save(self) -> None:
        """Note what each part was made from, and the files that it has now."""
        parts = {
            name: {"key": key, "files": self._files(self._job.out / name)} for name, key in self._keys.items()
        }
        write_json(self._job.out / _KEYS_FILE, parts)

    def _files(self, part: Path) -> list[str]:
        files = [part, *sorted(part.rglob("*"))]
        return [path.relative_to(self._job.out).as_posix() for path in files if path.is_file()]


def write_layouts(job: Job, results: Results) -> None:
    """Write each layout's folder and each budget's sheet, or copy them from the last export."""
    base, dpi = results.base, job.study.export.dpi
    rows = legend_rows(base, results.layers)
    reuse = _Reuse(job, base, legend_rows=rows)
    painter = cache(lambda: MapPainter(base, legend_rows=rows, dpi=dpi))
    # Compressing a picture takes about as long as drawing the next one, and needs no interpreter lock.
    with ThreadPoolExecutor(1) as saver, progress_bar("export", len(results.layers)) as advance:
        saving: list[Future[None]] = []

        def save(picture: Image.Image, name: str) -> None:
            while len(saving) > 2:  # or waiting pictures could fill the memory
                saving.pop(0).result()
            saving.append(saver.submit(save_picture, picture, job.out / name, dpi=dpi))

        groups = [(best, results.of_goal(goal)) for goal, best in results.best.items()]
        for best, shown in [*groups, (None, results.phases)]:
            made_from = list(map(_made_from, shown))
            painted = {}
            for layers, own in zip(shown, made_from, strict=True):
                name = layers.layout.name
                if not reuse.copy(name, own):
                    write_layout_data(job.out / name, base, layers)
                    painted[name] = painter().paint(layers)
                    save(painter().with_names(painted[name], layers), f"{name}/{MAP_FILE}")
                advance(1)
            if len(shown) > 1 and not reuse.copy(sheet_name(shown[0].layout), made_from):
                pictures = [painted.get(layers.layout.name) or painter().paint(layers) for layers in shown]
                maps = [painter().bare_map(picture) for picture in pictures]
                save(draw_sheet(base, shown, maps, best=best, dpi=dpi), sheet_name(shown[0].layout))
        for future in saving:
            future.result()
    reuse.save()
    if reuse.copied:
        job.counts["parts_reused"] = reuse.copied


def _made_from(layers: LayoutLayers) -> list[Any]:
    """Return all that a layout's folder shows beyond the streets: the layout, its units and its replay."""
    roads = b"" if layers.warned is None else layers.warned[["vehicles", "warned_share"]].to_numpy().tobytes()
    units = layers.rsus.drop(columns="geometry").to_json(orient="split")
    return [layers.layout.to_dict(), asdict(layers.headline), units, sha256(roads).hexdigest()]
