"""How figures and layouts are put into words, the same in every format."""

import re
from collections.abc import Sequence
from itertools import chain

from rsuplan.model.layout import Layout
from rsuplan.settings.objective import objective_labelled
from rsuplan.settings.traffic import DelaySettings
from rsuplan.settings.values import money

_WEIGHTS = {"length": "road length", "vehicles": "vehicles on the road"}
# XML cannot hold these at all, and fonts cannot draw them.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")


def printable(text: str) -> str:
    """Return text from data on one line, with a space for each control character."""
    return _UNPRINTABLE.sub(" ", text)


def percent(share: float) -> str:
    """Write a share as a percentage, such as "96.0%". Only the whole is "100%"."""
    return "100%" if share >= 1 - 1e-9 else f"{min(share, 0.999):.1%}"


def in_reading_order(text: str) -> str:
    """Keep a name that is written from right to left from drawing the number after it to its other side."""
    return re.sub("(?=[,;:] )", "\u200e", text) if _RIGHT_TO_LEFT.search(text) else text


def amount(number: float) -> str:
    """Write a number with no needless decimals, such as "25", "2.5" or "1,200,000"."""
    return money(number, None)


def price(number: float, layout: Layout) -> str:
    """Write an amount of money in a layout's currency, such as "$300,000" or "25"."""
    return money(number, layout.currency)


def budget_words(layout: Layout) -> str:
    """Write a layout's goal for a table: "$300,000", "25", "95%" or "full"."""
    return price(layout.budget, layout) if layout.budget is not None and layout.currency else layout.goal


def distance(metres: float) -> str:
    """Write a distance, such as "300 m" or "1.5 km"."""
    return f"{amount(metres)} m" if metres < 1000 else f"{amount(metres / 1000)} km"


def goal_words(layout: Layout) -> str:
    """Name a layout's goal: "budget 25", "target 95%" or "full cover". A user's own layout has none."""
    if layout.budget is not None:
        return f"budget {price(layout.budget, layout)}"
    if layout.algorithm == "evaluated":
        return ""
    return "full cover" if layout.target is None else f"target {layout.goal}"


def layout_words(layout: Layout) -> str:
    """Return a layout's title, such as "Utility, budget 25"."""
    goal = goal_words(layout)
    name = f"Phase {layout.phase}" if layout.phase else layout.algorithm.capitalize()
    return f"{name}, {goal}" if goal else "Your layout"


def unit_words(layout: Layout) -> str:
    """Count a layout's units in words, such as "2 cabled + 5 wireless"."""
    text = f"{layout.count('cabled'):,} cabled"
    if wireless := layout.count("wireless"):
        text += f" + {wireless:,} wireless"
    existing = sum(unit.existing for unit in layout.rsus)
    return f"{text} ({existing:,} existing)" if existing else text


def objective_words(layout: Layout) -> str:
    """Return what a layout's `value` counts, to follow "96% of"."""
    words = objective_labelled(layout.objective).training_words
    words = words or _WEIGHTS.get(layout.objective, printable(layout.objective))
    return words if layout.hot_spot_share is None else f"{words} (hot spots counting more)"


def achieved(layout: Layout) -> float:
    """Return the share of its objective that a layout covers."""
    return layout.value / layout.total


def road_words(layout: Layout, *, but: str = "") -> str:
    """Say how much road a layout covers: "72.5% of segments, 55.0% of length". `but` leaves one out."""
    shares = {"segments": layout.covered / layout.segments, "length": layout.length_share}
    return ", ".join(
        f"{percent(share)} of {name}" for name, share in shares.items() if share is not None and name != but
    )


def given_up_words(layout: Layout) -> str:
    """Say how much more a phase's budget would cover with no other phases, such as "2.1 points"."""
    points = 100 * ((layout.value_alone or 0) - layout.value) / layout.total
    return f"{points:.1f} points" if points >= 0.05 else "nothing"


def points_words(share: float) -> str:
    """Write a difference of two shares without its sign, such as "2.1 points"."""
    return f"{abs(100 * share):.1f} points"


def moving_words(delivery_lost: float, extra_cost: float, layout: Layout) -> str:
    """Say what moving a unit changes, such as "loses 0.7 points, and costs $500 more"."""
    words = f"{'loses' if delivery_lost > 0 else 'gains'} {points_words(delivery_lost)}"
    words = "loses nothing" if round(100 * delivery_lost, 1) == 0 else words
    if extra_cost == 0:
        return f"{words}, at the same price"
    return f"{words}, and costs {price(abs(extra_cost), layout)} {'more' if extra_cost > 0 else 'less'}"


def cost_words(layout: Layout) -> str:
    """Return the cost, with the share covered if that falls short of the goal."""
    share = achieved(layout)
    short = share < (layout.target or 1) - 1e-9
    return price(layout.cost, layout) + (f" for {percent(share)}" if short else "")


def equipped_words(delay: DelaySettings) -> str:
    """Say what share of vehicles is taken to have a radio or, if none relays, that it makes no difference."""
    if not delay.vehicles_relay:
        return "A vehicle with a radio is warned only by a unit, so it does not matter how many have one."
    return f"{amount(100 * delay.equipped_share)}% of vehicles are taken to be equipped with a radio."


def aligned(rows: Sequence[dict[str, str]]) -> str:
    """Lay rows out under their keys, leaving out any column that is empty throughout."""
    names = [name for name in dict.fromkeys(chain(*rows)) if any(row.get(name) for row in rows)]
    lines = [names, *([row.get(name, "") for name in names] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip()
        for first, *rest in lines
    )
