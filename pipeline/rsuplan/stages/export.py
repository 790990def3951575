"""The export stage: the layouts as layers, pictures, a GeoPackage, a QGIS project and a report."""

from rsuplan.export.charts import draw_charts
from rsuplan.export.geopackage import GEOPACKAGE_FILE, write_geopackage
from rsuplan.export.layers import read_results
from rsuplan.export.layouts import write_layouts, write_styled_layer
from rsuplan.export.project import write_project
from rsuplan.export.report.page import write_report
from rsuplan.export.simulators import OBSTACLES_FILE, write_obstacles
from rsuplan.files.tables import write_table
from rsuplan.presentation.figures import plain_matplotlib, save_figure
from rsuplan.presentation.summary import SUMMARY_COLUMNS, table_row
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.saved_run import SavedRun


@plain_matplotlib()
def run(job: Job) -> None:
    """Write a folder for each layout, and the files that compare them."""
    results = read_results(SavedRun.of(job))
    write_layouts(job, results)
    for name, missed in results.missed.items():
        write_styled_layer(job.out / name, "missed", missed, results.base)
    for style, layer in results.map_layers.items():
        write_styled_layer(job.out, style, layer, results.base)
    if (buildings := results.run.buildings) is not None:
        write_obstacles(job.out / OBSTACLES_FILE, buildings.shapes, results.base.saved)
    charts = draw_charts(results.layouts, dpi=job.study.export.dpi)
    for name, figure in charts.items():
        save_figure(figure, job.out / name)
    write_table(job.output(paths.SUMMARY), map(table_row, results.figures.values()), columns=SUMMARY_COLUMNS)
    write_geopackage(job.out / GEOPACKAGE_FILE, results)
    write_project(job.output(paths.PROJECT), results)
    write_report(job, results, charts=[job.out / name for name in charts])
    job.counts["layouts"] = len(results.layers)
