"""`rsuplan solve`."""

from pathlib import Path
from typing import Annotated

import typer

from rsuplan.cli.options import MODEL_OPTIONS, SOLVER_OPTIONS, Overrides, with_options
from rsuplan.errors import InputError


@with_options(SOLVER_OPTIONS + MODEL_OPTIONS)
def solve(
    graph_dir: Annotated[
        Path, typer.Argument(metavar="GRAPH_DIR", help="A folder with sites.csv and segments.csv.")
    ],
    *,
    overrides: Overrides,
) -> None:
    """Print one layout for your own graph, as JSON.

    sites.csv has site_id, x_m and y_m. segments.csv has segment_id, from_site, to_site and delay_s.
    An optional hears.csv has sender, kind, receiver and relays, and replaces the ranges.
    """
    from rsuplan.files.text import json_text
    from rsuplan.settings.overrides import make_study
    from rsuplan.stages.place.graph_tables import read_graph_folder, solve_tables

    if "placement.budgets" not in overrides.values:
        raise InputError("solve needs --budget: an amount, a share to cover such as 95%, or full.")
    study = make_study({"placement": {"algorithms": "search"}}, overrides.values, options=overrides.typed)
    typer.echo(json_text(solve_tables(*read_graph_folder(graph_dir), study).to_dict()).encode(), nl=False)
