"""What a layout would deliver if it were built among the buildings."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rsuplan.kernels.arrays import Floats
from rsuplan.model.flood import Units
from rsuplan.model.links import relay_tree
from rsuplan.model.problem import UNLINKED
from rsuplan.settings.study import Study
from rsuplan.stages.radio.saved import SHAPES_FILE, sight_radio
from rsuplan.stages.replay.delivery import Delivery, replay


def judge_among_buildings(
    root: Path, xy_m: Floats, layouts: Sequence[Units], planned: Delivery, study: Study
) -> list[dict[str, Any]]:
    """Return each layout's `delivery_sight` and `broken_links`, or nothing if the run has no buildings.

    A link is broken where no chain of clear lines reaches a wireless unit, which then sends nothing.
    `planned` is the replay under the study's own model.
    """
    if not (root / SHAPES_FILE).is_file():
        return [{} for _ in layouts]
    sending, delivery = list(layouts), planned
    if study.radio.model != "sight":
        radio = sight_radio(root, study)
        for index, (sites, kinds) in enumerate(layouts):
            parents = relay_tree(radio.hearing_of(xy_m, sites, kinds), sites, kinds, study.radio.max_hops)[1]
            sending[index] = sites[parents != UNLINKED], kinds[parents != UNLINKED]
        delivery = replay(root / "holdout", xy_m, sending, radio, study)
    return [
        {"delivery_sight": delivery.figures(index)["delivery"], "broken_links": len(units[0]) - len(own[0])}
        for index, (units, own) in enumerate(zip(layouts, sending, strict=True))
    ]
