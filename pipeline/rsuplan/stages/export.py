"""The export stage."""

from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from pathlib import Path

from PIL import Image

from rsuplan.buildings.saved import read_buildings
from rsuplan.export.charts import draw_charts
from rsuplan.export.folder import MAP_FILE, write_layout_data, write_styled_layer
from rsuplan.export.geopackage import GEOPACKAGE_FILE, write_geopackage
from rsuplan.export.map_key import legend_rows
from rsuplan.export.maps import MapPainter, draw_sheet, sheet_name
from rsuplan.export.project import write_project
from rsuplan.export.report.page import write_report
from rsuplan.export.results import Results, read_results
from rsuplan.export.reuse import Reuse
from rsuplan.export.simulators import OBSTACLES_FILE, write_obstacles
from rsuplan.export.summary import write_summary
from rsuplan.presentation.figures import plain_matplotlib, save_figure, save_picture
from rsuplan.progress import progress_bar
from rsuplan.runs.job import Job


@plain_matplotlib()
def run(job: Job) -> None:
    """Write a folder for each layout, and the files that compare them."""
    results = read_results(job.root, job.study)
    _write_layouts(job, results)
    for name, missed in results.replay.missed.items():
        write_styled_layer(job.out / name, "missed", missed, results.base)
    for style, layer in results.map_layers.items():
        write_styled_layer(job.out, style, layer, results.base)
    if (buildings := results.base.buildings or read_buildings(job.root)) is not None:
        write_obstacles(job.out / OBSTACLES_FILE, buildings.shapes, results.base.saved)
    charts = draw_charts(results.layouts, dpi=job.study.export.dpi)
    for name, figure in charts.items():
        save_figure(figure, job.out / name)
    write_summary(job.out / "summary.csv", results)
    write_geopackage(job.out / GEOPACKAGE_FILE, results)
    write_project(job.out / "project.qgz", results)
    write_report(job, results, charts=[job.out / name for name in charts])
    job.counts["layouts"] = len(results.layers)


def _write_layouts(job: Job, results: Results) -> None:
    """Write each layout's folder and each budget's sheet, or copy them from the last export."""
    base, dpi = results.base, job.study.export.dpi
    rows = legend_rows(base, results.layers)
    reuse = Reuse(job, base, legend_rows=rows)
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
            made_from = [layers.layout.to_dict() for layers in shown]
            painted = {}
            for layers, layout in zip(shown, made_from, strict=True):
                name = layers.layout.name
                if not reuse.copy(name, layout):
                    write_layout_data(job.out / name, base, layers)
                    painted[name] = painter().paint(layers)
                    save(painted[name], f"{name}/{MAP_FILE}")
                advance(1)
            if len(shown) > 1 and not reuse.copy(sheet_name(shown[0].layout), made_from):
                names = [layers.layout.name for layers in shown]
                pictures = [painted.get(name) or _load(job.out / name / MAP_FILE) for name in names]
                maps = [painter().bare_map(picture) for picture in pictures]
                save(draw_sheet(base, shown, maps, best=best, dpi=dpi), sheet_name(shown[0].layout))
        for future in saving:
            future.result()
    reuse.save()
    if reuse.copied:
        job.counts["parts_reused"] = reuse.copied


def _load(path: Path) -> Image.Image:
    with Image.open(path) as picture:
        return picture.convert("RGB")
