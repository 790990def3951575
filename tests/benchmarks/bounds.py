"""How near `exact` brings its bound where relay chains are long. Each benchmark yields Rows."""

from itertools import product

from tests.benchmarks.measure import Row, measure, needs_data
from tests.benchmarks.pipeline import PORTO_ALEGRE
from tests.benchmarks.solvers import PAPER, solved, warm_up
from tests.solvers.instances import INSTANCES
from tests.support.paths import SHARED
from tests.support.runs import RSUPLAN, read_csv, read_json

TOWNS = {
    "Krems": SHARED / "maps/osm/krems_josm.osm.gz",
    "Levenshulme": SHARED / "maps/osm/manchester_levenshulme_overpass.osm",
    "Erlangen": SHARED / "towns/erlangen/erlangen.net.xml",
    "Ingolstadt": SHARED / "towns/ingolstadt/ingolstadt-north.net.xml",
    "Midtown": SHARED / "towns/midtown/study.toml",
    "San Francisco": SHARED / "maps/tiger/tgr06075.zip",
}
AREAS = {"San Francisco": ["--bbox", "-122.455,37.74,-122.41,37.77"]}
RANGES_AND_BUDGETS = [(1000, 25), (500, 25), (500, 45)]


def placed(streets, folder, budget, *options):
    """Return the seconds that `exact` takes on a map whose earlier stages are done, and its layout."""
    common = [streets, "--out", folder, "--budget", budget, "--algorithm", "exact", *options]
    measure([*RSUPLAN, "delays", *common])
    run = measure([*RSUPLAN, "place", *common])
    (file,) = (folder / "placement").glob("exact-*.json")
    return run, read_json(file)


def gap_row(what, most_percent, run, layout):
    is_cost = layout.get("cost_bound") is not None
    found, bound = (layout[key] for key in (("cost", "cost_bound") if is_cost else ("value", "upper_bound")))
    percent = 100 * abs(bound - found) / max(bound, found)
    outcome = "optimal" if layout["proved"] else f"bound {bound}, gap {percent:.2f}%"
    return Row(
        f"exact, 60 s: {what}",
        f"gap at most {most_percent}%" if most_percent else "",
        f"{found}, {outcome}, in {run.wall_s:.1f} s",
        percent <= most_percent if most_percent else None,
    )


@needs_data
def exact_towns(scratch):
    warm_up()
    for (name, streets), (range_m, budget) in product(TOWNS.items(), RANGES_AND_BUDGETS):
        options = ["--radio", "disc", "--cabled-range", range_m, *AREAS.get(name, ())]
        run, layout = placed(streets, scratch / name, budget, *options)
        what = f"{name}, {layout['segments']} segments, range {range_m} m, budget {budget}"
        yield gap_row(what, 3, run, layout)


@needs_data
def exact_sight(scratch):
    warm_up()
    for case in read_csv(INSTANCES / "sight-cases.csv"):
        most_percent = 5 if int(case["budget"]) <= 25 else None
        yield gap_row(f"{case['graph']}, budget {case['budget']}", most_percent, *solved(case, "exact"))


@needs_data
def exact_full(scratch):
    warm_up()
    run, layout = solved({**PAPER, "graph": "museum-constant", "budget": "full"}, "exact")
    yield Row(
        "exact, 60 s: museum-constant, full",
        "bound at least 30",
        f"{layout['cost']} (bound {layout['cost_bound']}) in {run.wall_s:.1f} s",
        layout["cost_bound"] >= 30,
    )
    yield gap_row("Porto Alegre, Eq. 1, full", 20, *placed(PORTO_ALEGRE, scratch, "full"))


BENCHMARKS = (exact_towns, exact_sight, exact_full)
