"""How figures and layouts are put into words, the same in every format."""

import re

from rsuplan.model.layout import Layout

_OBJECTIVES = {
    "length": "road length",
    "vehicles": "vehicles on the road",
    "vehicles_reached": "vehicles in the training traces",
}
# XML cannot hold these at all, and fonts cannot draw them.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Return text from data on one line, with a space for each control character."""
    return _UNPRINTABLE.sub(" ", text)


def percent(share: float) -> str:
    """Return "96.0%". Only the whole is "100%"."""
    return "100%" if share >= 1 - 1e-9 else f"{min(share, 0.999):.1%}"


def amount(number: float) -> str:
    """Return "25", "2.5" or "1,200,000"."""
    return f"{round(number, 6):,.15g}"


def distance(metres: float) -> str:
    """Return "300 m" or "1.5 km"."""
    return f"{amount(metres)} m" if metres < 1000 else f"{amount(metres / 1000)} km"


def goal_words(layout: Layout) -> str:
    """Return "budget 25", "target 95%" or "full cover". Units that a user placed have no goal."""
    if layout.budget is not None:
        return f"budget {amount(layout.budget)}"
    if layout.algorithm == "evaluated":
        return ""
    return "full cover" if layout.target is None else f"target {layout.goal}"


def layout_words(layout: Layout) -> str:
    """Return "Utility, budget 25"."""
    goal = goal_words(layout)
    return f"{layout.algorithm.capitalize()}, {goal}" if goal else "Your layout"


def unit_words(layout: Layout) -> str:
    """Return "2 cabled + 5 wireless"."""
    text = f"{layout.count('cabled'):,} cabled"
    if wireless := layout.count("wireless"):
        text += f" + {wireless:,} wireless"
    existing = sum(unit.existing for unit in layout.rsus)
    return f"{text} ({existing:,} existing)" if existing else text


def objective_words(layout: Layout) -> str:
    """Return what a layout's `value` counts, to follow "96% of"."""
    return _OBJECTIVES.get(layout.objective, printable(layout.objective))


def achieved(layout: Layout) -> float:
    """Return the share of its objective that a layout covers."""
    return layout.value / layout.total
