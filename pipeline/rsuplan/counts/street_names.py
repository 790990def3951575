"""Telling whether an agency and a map mean the same street, as with "10TH STREET NW" and "10th St NW"."""

import re
import unicodedata
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

_KINDS = {
    word: words[0]
    for words in map(
        str.split,
        (
            *("street st str strasse", "avenue ave av avenida", "road rd", "boulevard blvd bd", "drive dr"),
            *("lane ln", "place pl", "circle cir", "court ct", "terrace ter", "square sq", "highway hwy"),
            *("parkway pkwy pky", "freeway fwy frwy", "expressway expy expwy", "bridge brg"),
        ),
    )
    for word in words
}
_QUARTERS = {"ne", "nw", "se", "sw", "northeast", "northwest", "southeast", "southwest"}
_SIDES = {"north": "n", "east": "e", "south": "s", "west": "w"}
_ROUTE_WORDS = {"i", "ih", "interstate", "us", "sh", "sr", "state", "fm", "route", "rte", "rt", "a", "b", "m"}
_BETWEEN_STREETS = re.compile(r"[/&@;]| (?:and|at) ", re.IGNORECASE)


class Likeness(IntEnum):
    """Whether two names mean the same street. A road's number says nothing about its name."""

    SAME = 0
    UNKNOWN = 1
    OTHER = 2


class _Name(NamedTuple):
    core: tuple[str, ...]
    kind: str
    is_number: bool


def streets_in(text: str) -> list[str]:
    """Return the streets that a text names, of which a junction has several."""
    return [part for part in _BETWEEN_STREETS.split(text) if _parse(part).core]


@lru_cache(maxsize=1 << 16)
def likeness(counted: str, mapped: str) -> Likeness:
    """Compare a count's street, or any street of its junction, with a road's name."""
    pairs = [(_parse(one), _parse(other)) for one in streets_in(counted) for other in streets_in(mapped)]
    return min((_compare(*pair) for pair in pairs), default=Likeness.UNKNOWN)


def _compare(one: _Name, other: _Name) -> Likeness:
    if one.is_number != other.is_number:
        return Likeness.UNKNOWN
    if one.core == other.core:  # 5th Street may cross 5th Avenue
        return Likeness.UNKNOWN if one.kind and other.kind and one.kind != other.kind else Likeness.SAME
    return Likeness.UNKNOWN if one.is_number else Likeness.OTHER  # one road may have two numbers


@lru_cache(maxsize=1 << 16)
def _parse(name: str) -> _Name:
    text = "".join(c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|['’]", "", text)
    text = re.sub(r"(?<=\w\w\w)(strasse|str)\b", r" \1", text)
    words = [_SIDES.get(word, word.lstrip("0")) for word in re.findall(r"\d+|[^\W\d_]+", text)]
    kinds = [_KINDS[word] for word in words if word in _KINDS]
    core = [word for word in words if word and word not in _KINDS and word not in _QUARTERS]
    numbers = [word for word in core if word.isdigit()]
    if numbers and (_ROUTE_WORDS.intersection(core) or "highway" in kinds):
        return _Name((numbers[0],), "", is_number=True)
    if not kinds and len("".join(core)) <= 2 and text.isascii():  # a class, such as Britain's "U"
        core = []
    # "N Main St" is Main Street, but "N St" is a street's whole name.
    core = [word for word in core if word not in _SIDES.values()] or core[:1]
    return _Name(tuple(core), kinds[-1] if kinds else "", is_number=False)
