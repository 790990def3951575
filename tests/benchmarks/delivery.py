"""`make delivery`: layouts for a budget of 25, planned in five ways and judged among real buildings."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import shapely

import rsuplan
from rsuplan.model.links import FAR, relay_tree
from rsuplan.replay.delivery import replay
from rsuplan.runs.target import open_target
from rsuplan.saved_run import SavedRun
from tests.benchmarks.radio import TOWNS
from tests.benchmarks.wall_loss import WallLoss
from tests.support.paths import SHARED

VEHICLES = {"placement.objective": "vehicles"}
PLANS = {
    "`search`, disc": {"radio.model": "disc"} | VEHICLES,
    "`search`, blocks": {"radio.buildings": "blocks"} | VEHICLES,
    "`utility`, sight": {"placement.algorithms": "utility"} | VEHICLES,
    "`search`, sight": VEHICLES,
    "`search`, sight, for road": {},
}


def judged(folder, study, radio, layouts):
    """Return each layout's delivery under a radio rule, with the wireless units that it leaves unlinked."""
    saved = SavedRun.open(folder).graph_with_delays
    units = [saved.units_of(layout) for layout in layouts]
    linked = [
        relay_tree(radio.hearing(saved.xy_m[sites]), range(len(sites)), kinds)[0] < FAR
        for sites, kinds in units
    ]
    sending = [(sites[own], kinds[own]) for (sites, kinds), own in zip(units, linked, strict=True)]
    delivery = replay(folder / "holdout", saved.xy_m, sending, radio, study)
    return [(delivery.figures(index), int((~own).sum())) for index, own in enumerate(linked)]


def least_clearance_m(folder, layout, radio):
    saved = SavedRun.open(folder).graph_with_delays
    sites, kinds = saved.units_of(layout)
    parents = relay_tree(radio.hearing(saved.xy_m), sites, kinds)[1]
    links = shapely.linestrings(saved.xy_m[np.column_stack([sites[parents], sites])[parents >= 0]])
    return shapely.distance(links[:, None], SavedRun.open(folder).buildings.shapes).min(initial=np.inf)


def cell(figures, broken):
    interval = f"{100 * figures['ci_low']:.0f}-{100 * figures['ci_high']:.0f}"
    return f"{100 * figures['delivery']:.1f} ({interval})" + f", {broken} lost" * bool(broken)


def main(scratch):
    tables, notes = {"By the disc": {}, "By sight, with the footprints": {}, "By Veins's wall loss": {}}, []
    for name, town in TOWNS.items():
        layouts, folder = [], scratch / name
        for plan in PLANS.values():
            settings = {
                "placement.budgets": [25],
                "placement.algorithms": "search",
                "replay.enabled": True,
            } | plan
            layouts += (
                rsuplan.run(town / "study.toml", out=folder, settings=settings, until="holdout")
                .layouts()
                .values()
            )
        study = open_target(folder, {})[0]
        sight = SavedRun(folder, study).sight_radio
        judges = (
            SavedRun(folder, study).disc_radio,
            sight,
            WallLoss(SavedRun.open(folder).buildings.shapes, sight.range_m, sight.vehicle_range_m),
        )
        for table, radio in zip(tables.values(), judges, strict=True):
            table[name] = judged(folder, study, radio, layouts)
        notes.append(
            f"{name} {min(least_clearance_m(folder, layout, sight) for layout in layouts[2:]):.2f} m"
        )
    for title, table in tables.items():
        print(f"\n| {title} | {' | '.join(PLANS)} |\n|---|{'--:|' * len(PLANS)}")
        for name, cells in table.items():
            print(f"| {name.capitalize()} | {' | '.join(cell(*own) for own in cells)} |")
        means = np.mean([[figures["delivery"] for figures, _ in cells] for cells in table.values()], axis=0)
        print(f"| Mean | {' | '.join(f'{100 * mean:.1f}' for mean in means)} |")
    print(f"\nThe least distance from a link planned by sight to a footprint: {', '.join(notes)}.")


if __name__ == "__main__":
    if not SHARED.is_dir():
        sys.exit(f"The towns are not in {SHARED}. docs/benchmarks.md names their sources.")
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
