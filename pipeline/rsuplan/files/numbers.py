"""Numbers, money and degrees as people type them."""

import math
import re
from dataclasses import dataclass

CURRENCY_CODES = (
    "usd|eur|euros?|gbp|chf|cad|aud|nzd|jpy|cny|rmb|inr|krw|sek|nok|dkk|pln|czk|huf|ron|rub|try|brl|mxn|ars"
    "|clp|cop|zar|sgd|hkd|twd|thb|idr|myr|php|vnd|aed|sar|ils|egp|ngn|kes|pkr|dollars?"
)
_CURRENCY = rf"(?:[a-z]{{0,2}}\$|[€£¥￥₹₩₽₺₪₫฿₱₦円元]|{CURRENCY_CODES}|kr\.?|zł|kč|rs\.?|s?fr\.?)"
_TYPED = re.compile(
    rf"(?P<sign>[-+]?)\s*(?P<before>{_CURRENCY})?\s*(?P<late_sign>[-+]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,'’\s]*\d)?[.,]?)(?P<power>e[-+]?\d+)?(?P<dash>(?<=[.,])[-–]{1,2})?"
    rf"\s*(?P<thousands>k)??\s*(?P<after>{_CURRENCY})?",
    re.IGNORECASE,
)
_DOUBTFUL = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL = re.compile(r"(\d*)(?:([.,])(\d*))?")
# Groups of three, or of two and then three as in India.
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,'’\s])(?:(?:\d{3}\2)*|(?:\d\d\2)+)\d{3})(?:(?!\2)([.,])(\d*))?")
# The minus sign, and the full-width forms that East Asian keyboards type.
_AS_ASCII = {0x2212: "-"} | {0xFEE0 + code: chr(code) for code in range(0x21, 0x7F)}
_OTHER_MARK = {".": ",", ",": "."}

_PART = r"(\d+(?:[.,]\d*)?)"
_DEGREES = re.compile(
    rf"([-+nsew]?)\s*{_PART}\s*(?:[°º]\s*(?:{_PART}\s*['′’]\s*(?:{_PART}\s*(?:[\"″”]|'')?)?)?)?\s*([nsew]?)",
    re.IGNORECASE,
)


class Exact(str):
    """The text of a value that its file held as a number, so that its point is beyond doubt."""

    __slots__ = ()


@dataclass(frozen=True)
class Reading:
    """The number in one cell, and what its spelling shows.

    Attributes:
        value: Its value. If in doubt, the one with its mark taken for a decimal mark.
        shows: The decimal mark that it proves its writer to use, if any.
        doubt: The mark in a cell such as "45.000", which could also separate thousands.
        currency: Its sign or code, in lower case.
    """

    value: float
    shows: str = ""
    doubt: str = ""
    currency: str = ""


def read_number(cell: str) -> Reading | None:
    """Read "1234.5", "1.234,5", "1 234", "$45,000", "45.000,- €" or "45k". Return None for anything else."""
    typed = _TYPED.fullmatch(cell.translate(_AS_ASCII))
    if typed is None or (typed["sign"] and typed["late_sign"]):
        return None
    digits, currency = typed["digits"], (typed["before"] or typed["after"] or "").lower()
    doubt = "" if typed["power"] or not (close := _DOUBTFUL.fullmatch(digits)) else close[1]
    if doubt and currency and not typed["thousands"]:  # nobody prices a unit to a tenth of a cent
        whole, fraction, shows, doubt = digits.replace(doubt, ""), "", _OTHER_MARK[doubt], ""
    elif plain := _DECIMAL.fullmatch(digits):
        whole, shows, fraction = plain.groups("")
    elif grouped := _GROUPED.fullmatch(digits):
        whole, fraction = re.sub(r"\D", "", grouped[1]), grouped[4] or ""
        shows = grouped[3] or _OTHER_MARK.get(grouped[2], "")
    else:
        return None
    value = float(f"{typed['sign']}{typed['late_sign']}{whole}.{fraction}{typed['power'] or ''}")
    value *= 1000 if typed["thousands"] else 1
    if not math.isfinite(value):
        return None
    if isinstance(cell, Exact):
        return Reading(value)
    return Reading(value, "" if doubt else shows, doubt, currency)


def read_degrees(cell: str) -> float | None:
    """Read "-95.42", "-95,42", "95.42° W" or "95°25'12"W". No degree has thousands, so none is in doubt."""
    try:
        return None if "_" in cell else float(cell)
    except ValueError:
        typed = _DEGREES.fullmatch(cell.translate(_AS_ASCII))
    if typed is None:
        return None
    before, *parts, after = typed.groups("0")
    degrees, minutes, seconds = (float(part.replace(",", ".")) for part in parts)
    if max(minutes, seconds) > 60:
        return None
    return (degrees + minutes / 60 + seconds / 3600) * (
        -1 if set("-sw") & set((before + after).lower()) else 1
    )
