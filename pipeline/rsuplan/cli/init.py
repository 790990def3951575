"""`rsuplan init`."""

from pathlib import Path
from typing import Annotated

import typer

from rsuplan.errors import InputError

_TEMPLATE = """\
# An rsuplan study. Paths are relative to this file. Plain numbers are metres and seconds.
format_version = 1
seed = 1

[map]
example = "berlin-adlershof"            # replace this line with one of these:
# file = "streets.osm.pbf"              # OpenStreetMap, TIGER, GraphML, a SUMO network or any line layer
# county = "48201"                      # TIGER from the Census, by FIPS code
# place = "West University Place, Texas"
# bbox = [-95.4463, 29.7068, -95.4215, 29.7284]  # and, to clip it: west, south, east, north

[traffic]
profile = "normal"                      # light, normal or peak
# counts = "counts.csv"                 # lon, lat, and aadt or veh_h: fits the traffic to them

[delay]
model = "eq1"                           # or "constant", which needs no simulation
# bound_s = 10                          # the time that a warning may take
equipped_share = 1.0                    # the share of vehicles that have a radio

[radio]
model = "disc"                          # or "sight": buildings block the line, as they do in a town
# buildings = "footprints.gpkg"         # or "osm" to download them; by default the map's own, else blocks
cabled_range_m = 1000
wireless_range_m = 300

[cost]
cabled = 10
wireless = 1

[placement]
budgets = [15, 25, "95%", "full"]       # amounts, shares to cover, or all that can be covered
algorithms = ["utility", "search"]      # also random, cabled, gain and exact
weight = "length"                       # count metres of road; "segments" is the paper's way
# phases = [15, 25, 45]                 # running totals, for layouts that are built over years

[sites]
# existing = "installed.csv"            # lon, lat, kind
# candidates = "poles.gpkg"
# forbidden = "parks.geojson"

[replay]
enabled = false                         # true plays a warning over fresh traffic, for every layout
"""


def init(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="The file to write.")] = Path("town.toml"),
) -> None:
    """Write a short study file to start from."""
    from rsuplan.files.text import write_text

    if path.exists():
        raise InputError(f"{path} exists already. Give another name: rsuplan init FILE")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_text(path, _TEMPLATE)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}.") from error
    typer.echo(f"Wrote {path}. Edit it, then: rsuplan run {path}")
