"""What kind of road each line of a city's layer is, if it is one at all, going by the words in its table."""

import re
from collections.abc import Mapping
from functools import lru_cache

import pandas as pd

from rsuplan.stages.streets.read.attributes import column_texts, commonest, first_filled
from rsuplan.stages.streets.read.osm_tags import HIGHWAYS

NO_ROAD = "no"
_ANY_ROAD = "road"  # OpenStreetMap's word for a road of unknown class

_ADVICE = "words such as freeway, arterial, collector, local, alley and trail"

_SURE_COLUMNS = ("roadclass", "rdclass", "stclass", "streetclass", "funcclass", "class", "classification")
# One of these counts only if most of what it holds is understood.
_LIKELY_COLUMN = re.compile(
    r"(road(way)?|rd|rw|st(r|reet)?|f|feat(ure)?|func?(t|tional)?|seg(ment)?|line|link|route|carto|sub)?"
    r"(class(if\w*)?|cla?|type?|code|cat(egory)?|hierarchy|function|kind)(desc\w*|name|text)?\d*"
    r"|feature\d*|layer"
)
# "Trail" is no footpath in a column of the last words of street names.
_NAME_ENDING_COLUMN = re.compile(r"st(r|reet)?type?")
_NAME_ENDINGS = {"st", "rd", "ave", "av", "avenue", "dr", "drive", "blvd", "boulevard", "ln", "ct", "court"}
_RANKS = re.compile(r"local|residential|collector|arterial")

_NOT_A_STREET = r"^(?!.*\b(road|street)s?\b).*"
# The first that matches gives the line's `highway` tag.
_CLASS_WORDS = (
    (r"\b(trail|(foot|bike|cycle)?path|(foot|walk|bike|cycle|bridle|path|stair|bus)way)s?\b", NO_ROAD),
    (
        r"\b(sidewalk|crosswalk|boardwalk|pedestrian|bicycle|steps|stair|ferry|runway|non physical)s?\b",
        NO_ROAD,
    ),
    (r"\b(rail|railway|railroad|tram|tramway|subway)s?\b", NO_ROAD),
    (_NOT_A_STREET + r"\b(river|creek|stream|tributary|canal|ditch|drain|water(way|course)?)s?\b", NO_ROAD),
    (
        _NOT_A_STREET + r"\b((shore|coast|pipe|power) ?line|hydro|utility|boundary|geostatistical)s?\b",
        NO_ROAD,
    ),
    (r"\b(ramp|slip)s?\b", "motorway_link"),
    (r"\b(frontage|feeder)\b", "unclassified"),
    (r"\b(freeway|interstate|motorway|tollway|expressway)s?\b", "motorway"),
    (r"\b(alley|alleyway|laneway|driveway|parking|service|secondary access)s?\b", "service"),
    (r"\btrunk\b", "trunk"),
    (r"\b(principal|primary|highway)\b|^a road", "primary"),
    (r"\b(collector|tertiary)\b", "tertiary"),
    (r"\b(arterial|secondary|major)\b|^b road", "secondary"),
    (r"\b(local|residential)\b", "residential"),
    (r"\btracks?\b", "track"),
    (r"\b(road|roadway|street|minor|unclassified|bridge|tunnel|private)s?\b", _ANY_ROAD),
)
_UNBUILT = re.compile(
    r"\b(proposed|planned|paper|unbuilt|unopened|vacated|demapped|abandoned|under construction)\b"
)
# Words that add a tag, whatever the class.
_OTHER_WORDS = (
    (re.compile(r"\b(private|restricted local)\b"), "access", "private"),
    (_UNBUILT, "motorcar", "no"),
    (re.compile(r"\bbridge\b"), "bridge", "yes"),
    (re.compile(r"\btunnel\b"), "tunnel", "yes"),
)
# New York's centre-line files, known by "rwtype" beside "trafdir", use numbers.
_NEW_YORK_TYPES = (
    *("Street", "Expressway", "Bridge", "Tunnel", "Boardwalk", "Trail", "Steps", "Driveway", "Ramp", "Alley"),
    *("Road", "Non-physical", "Road", "Ferry"),
)
_NEW_YORK = {
    "rwtype": {str(code): words for code, words in enumerate(_NEW_YORK_TYPES, start=1)},
    "status": {"1": "Planned", "3": "Paper", "4": "Under construction", "5": "Demapped", "9": "Paper"},
}


def read_classes(
    rows: pd.DataFrame, spelling: Mapping[str, str], label: str
) -> tuple[list[dict[str, str]], list[str]]:
    """Return each line's class as OSM tags, and warnings. The arguments are as for `read_directions`."""
    columns = _class_columns(rows)
    cells = list(zip(*columns.values(), strict=True)) if columns else [()] * len(rows)
    tags = [dict(_tags(row)) for row in cells]
    for found, status in zip(tags, _words_in(rows, "status"), strict=True):
        if _UNBUILT.search(_words(status)):
            found["motorcar"] = "no"
    if not columns:
        return tags, [_no_classes(spelling, label)]
    names = " and ".join(f'"{spelling[name]}"' for name in columns)
    warnings = []
    if others := [cell for row in cells if (cell := first_filled(filter(_is_no_road, row)))]:
        warnings.append(
            f"{label}: lines that are no roads by {names} are left out: "
            f"{commonest(others)} ({len(others):,} in all)."
        )
    if unknown := [first_filled(row) for row in cells if any(row) and not any(map(_is_understood, row))]:
        warnings.append(
            f"{label} has classes in {names} that are not understood ({commonest(unknown)}). Those "
            f"{len(unknown):,} lines are taken for ordinary roads. Use {_ADVICE}."
        )
    return tags, warnings


def _no_classes(spelling: Mapping[str, str], label: str) -> str:
    unused = ", ".join(f'"{typed}"' for name, typed in spelling.items() if _LIKELY_COLUMN.fullmatch(name))
    aside = f" (the values of {unused} are not understood)" if unused else ""
    return (
        f"{label} has no column of road classes{aside}, so every line is taken for an ordinary road, even a "
        f'path, river or railway. Add a "road_class" column with {_ADVICE}.'
    )


def _class_columns(rows: pd.DataFrame) -> dict[str, list[str]]:
    """Return the cells of the columns that say what a line is, the surest first."""
    columns = {name: _words_in(rows, name) for name in _SURE_COLUMNS if name in rows}
    for name in filter(_LIKELY_COLUMN.fullmatch, rows.columns):
        cells = _words_in(rows, name)
        filled = [cell for cell in cells if cell]
        if 2 * sum(map(_is_understood, filled)) > len(filled) and not _holds_name_endings(name, filled):
            columns.setdefault(name, cells)
    return columns


def _words_in(rows: pd.DataFrame, name: str) -> list[str]:
    codes = _NEW_YORK.get(name, {}) if "trafdir" in rows and "rwtype" in rows else {}
    return [codes.get(cell, cell) for cell in column_texts(rows, name)]


def _holds_name_endings(name: str, cells: list[str]) -> bool:
    words = {_words(cell) for cell in set(cells)}
    has_ranks = any(map(_RANKS.search, words))
    return not has_ranks and bool(_NAME_ENDING_COLUMN.fullmatch(name) or words & _NAME_ENDINGS)


def _words(cell: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", cell).lower()))


@lru_cache(maxsize=1024)
def _highway(cell: str) -> str | None:
    words = _words(cell)
    if (value := words.replace(" ", "_")) in HIGHWAYS:
        return value
    return next((highway for pattern, highway in _CLASS_WORDS if re.search(pattern, words)), None)


def _is_no_road(cell: str) -> bool:
    return _highway(cell) == NO_ROAD


def _is_understood(cell: str) -> bool:
    return bool(_highway(cell) or _UNBUILT.search(_words(cell)))


@lru_cache(maxsize=1024)
def _tags(cells: tuple[str, ...]) -> Mapping[str, str]:
    """One column may tell roads from rivers, and another arterials from alleys."""
    found = [highway for highway in map(_highway, cells) if highway not in (None, _ANY_ROAD)]
    tags = {"highway": NO_ROAD if NO_ROAD in found else next(filter(None, found), _ANY_ROAD)}
    words = " / ".join(map(_words, cells))
    return tags | {key: value for pattern, key, value in _OTHER_WORDS if pattern.search(words)}
