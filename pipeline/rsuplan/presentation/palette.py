"""The colours and words that the pictures, the QGIS styles and the report share.

Hues are Okabe and Ito's, which colour-blind readers can tell apart, and shapes repeat what they say.
"""

from dataclasses import dataclass
from itertools import pairwise

INK = "#1c2430"
MUTED = "#5c6675"
RULE = "#d9dde3"
PAPER = "#ffffff"

COVERED = "#2b83ba"
UNCOVERED = "#e69f00"
STREET = "#b8bec7"
STREET_NAME = "#414b5a"
BUILDING = "#dfe1e5"
RANGE = "#5c6675"
ALERT = "#b5176b"
MET = "#009e73"
TOO_MANY = "#d55e00"
PHASES = (
    INK,
    "#d55e00",
    "#f0e442",
    "#cc79a7",
    "#56b4e9",
    "#8c510a",
    "#762a83",
    "#a6d854",
    "#8a919c",
    "#fdd0a2",
)
"""The fill of the units that are built in each phase."""


WARNED_BREAKS = (0.25, 0.75)
"""The shares of vehicles warned at which a road takes the next colour."""
WARNED_COLOURS = {"Under 25% warned": UNCOVERED, "25 to 75% warned": "#cc79a7", "75% or more warned": COVERED}
NOT_DRIVEN = "No vehicle in the replay"
WIDER = "Wider: more traffic"
TRAFFIC_WIDTHS = (0.45, 0.7, 1.05, 1.55, 2.2)
"""The width of a road in each `traffic_class` from 1 up, relative to a road on a coverage map."""
NOT_DRIVEN_WIDTH = 0.35


@dataclass(frozen=True)
class Symbol:
    """How one class of unit is drawn.

    Attributes:
        where: The QGIS expression that selects the class from a layer of units.
        size: Relative to a cabled unit's.
    """

    label: str
    shape: str
    fill: str
    edge: str
    size: float
    where: str


_EXISTING = "#009e73"
_NEW, _OLD = 'NOT coalesce("existing", false)', '"existing"'
# A unit that a user adds in QGIS has only a kind, and must still be drawn.
_CABLED, _WIRELESS = "\"kind\" = 'cabled'", '"kind" = \'wireless\' AND coalesce("linked", true)'

UNITS = {
    "cabled": Symbol("Cabled unit", "square", INK, PAPER, 1.0, f"{_CABLED} AND {_NEW}"),
    "wireless": Symbol("Wireless unit", "circle", PAPER, INK, 0.75, f"{_WIRELESS} AND {_NEW}"),
    "existing cabled": Symbol("Existing cabled", "square", _EXISTING, INK, 1.0, f"{_CABLED} AND {_OLD}"),
    "existing wireless": Symbol(
        "Existing wireless", "circle", _EXISTING, INK, 0.75, f"{_WIRELESS} AND {_OLD}"
    ),
    "unlinked": Symbol(
        "Wireless, no link", "cross", ALERT, PAPER, 1.3, '"kind" = \'wireless\' AND NOT "linked"'
    ),
}


def _phase_units(phase: int, fill: str) -> dict[str, Symbol]:
    built, edge = f'"phase" = {phase}', PAPER if fill == INK else INK
    return {
        f"phase {phase} cabled": Symbol(
            f"Phase {phase}, cabled", "square", fill, edge, 1.0, f"{_CABLED} AND {built}"
        ),
        f"phase {phase} wireless": Symbol(
            f"Phase {phase}, wireless", "circle", fill, edge, 0.8, f"{built} AND NOT {_CABLED}"
        ),
    }


PHASE_UNITS = {
    name: symbol for phase, fill in enumerate(PHASES, 1) for name, symbol in _phase_units(phase, fill).items()
}
ALL_UNITS = UNITS | PHASE_UNITS


@dataclass(frozen=True)
class Ramp:
    """Classes of a column of the segments. The breaks are fixed, so that two runs can be compared.

    Attributes:
        above: The first class starts above this.
        breaks: Where each class but the last ends.
        otherwise: The label of segments in no class.
    """

    column: str
    unit: str
    above: float
    breaks: tuple[float, ...]
    colours: tuple[str, ...]
    otherwise: str

    @property
    def labels(self) -> list[str]:
        """The legend's label for each class of the ramp."""
        between = [f"{low:g} to {high:g}" for low, high in pairwise(self.breaks)]
        spans = [f"Up to {self.breaks[0]:g}", *between, f"Over {self.breaks[-1]:g}"]
        return [f"{span} {self.unit}" for span in spans]


RAMPS = {
    "density": Ramp(
        "density_veh_km",
        "vehicles/km",
        above=0,
        breaks=(1, 3, 10, 30),
        colours=("#a0da39", "#4ac16d", "#21918c", "#365c8d", "#440154"),
        otherwise="No vehicles",
    ),
    "delay": Ramp(
        "delay_s",
        "s",
        above=-1,
        breaks=(1, 3, 10, 30),
        colours=("#fec488", "#fc8961", "#de4968", "#8c2981", "#2c115f"),
        otherwise="Blocked",
    ),
}
