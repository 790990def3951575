"""A trace's times as seconds, whether it gives seconds, a clock, dates or an epoch's milliseconds."""

import re
import warnings
from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np
import pandas as pd

_EPOCH = pd.Timestamp(0, tz="UTC")
_YEAR_LAST = r"^(\d{1,2})[./-](\d{1,2})[./-](\d{4}|\d\d)(?!\d)[,\s]*(.*)$"
_HAS_A_DATE = r"\d{4}[./-]\d|\d{8}[T ]\d|[A-Za-z]{3}.*\d{4}"
_DIGITS_ONLY_DATE = re.compile(r"(19[789]|20[0-6])\d(0[1-9]|1[0-2])[0-3]\d[0-2]\d[0-5]\d([0-5]\d)?")
# A count since 1970 that is larger than this in one unit must be in a finer one: it is the year 5138.
_LATEST_S = 1e11


def numbers(column: pd.Series) -> pd.Series:
    """Read numbers that may have a decimal comma. Anything else is NaN."""
    try:
        return column.astype("float64")
    except (ValueError, TypeError):
        plain = column.astype("string").str.replace(",", ".").str.replace("\N{MINUS SIGN}", "-")
        return pd.to_numeric(plain, errors="coerce").astype("float64")


class Clock:
    """Reads the times of one file.

    Args:
        every_time: Reads the file's times again. Only all of them can tell if 03/04 is in March.
        in_milliseconds: Whether the column's name says so.
    """

    def __init__(self, every_time: Callable[[], Iterable[pd.Series]], *, in_milliseconds: bool) -> None:
        self._every_time = every_time
        self._per_second = 1000 if in_milliseconds else 1

    def seconds(self, times: pd.Series) -> pd.Series:
        """Return seconds, which for dates are since 1970. What cannot be read is NaN."""
        if pd.api.types.is_datetime64_any_dtype(times):
            return _since_1970(pd.to_datetime(times, utc=True))
        if pd.api.types.is_timedelta64_dtype(times):
            return times.dt.total_seconds()
        codes, distinct = pd.factorize(times)
        return pd.Series(np.append(self._distinct(pd.Series(distinct)), np.nan)[codes], times.index)

    def _distinct(self, times: pd.Series) -> pd.Series:
        counts, text = numbers(times), times.astype("string")
        if len(text) and all(map(_DIGITS_ONLY_DATE.fullmatch, text)):
            return _since_1970(
                pd.to_datetime(text.str.ljust(14, "0"), format="%Y%m%d%H%M%S", utc=True, errors="coerce")
            )
        per_second = np.select(
            [counts > _LATEST_S * 1000**power for power in (2, 1, 0)], [1e9, 1e6, 1e3], self._per_second
        )
        seconds = counts / per_second
        if (rest := text[seconds.isna()]).empty:
            return seconds
        parts = rest.str.extract(_YEAR_LAST).dropna()
        if len(parts):
            rest = _year_first(parts, day_first=self._day_first).combine_first(rest)
        dated = rest.str.contains(_HAS_A_DATE).astype(bool)
        return seconds.fillna(_dates(rest[dated])).fillna(rest[~dated].map(_clock_s).astype("float64"))

    @cached_property
    def _day_first(self) -> bool:
        """Take the order under which every date exists and they lie closest together."""
        days = pd.concat(
            times.drop_duplicates()
            .astype("string")
            .str.extract(_YEAR_LAST)
            .dropna()
            .drop_duplicates([0, 1, 2])
            for times in self._every_time()
        ).reset_index(drop=True)
        days[3] = ""

        def doubt(day_first: bool) -> tuple[int, float]:
            seconds = _since_1970(_iso(_year_first(days, day_first=day_first)))
            return int(seconds.isna().sum()), float(seconds.max() - seconds.min())

        return doubt(True) <= doubt(False)


def _year_first(parts: pd.DataFrame, *, day_first: bool) -> pd.Series:
    day, month = (parts[0], parts[1]) if day_first else (parts[1], parts[0])
    year = parts[2].where(parts[2].str.len() == 4, "20" + parts[2])
    return (year + "-" + month.str.zfill(2) + "-" + day.str.zfill(2) + " " + parts[3]).str.strip()


def _iso(text: pd.Series) -> pd.Series:
    return pd.to_datetime(text, format="ISO8601", utc=True, errors="coerce")


def _dates(text: pd.Series) -> pd.Series:
    seconds = _since_1970(_iso(text))
    # The lenient reader is slow, and would swap the day and month of a date that does not exist.
    others = text[seconds.isna() & ~text.str.match(r"\d{4}-(1[3-9]|[2-9]\d)").astype(bool)]
    with warnings.catch_warnings(action="ignore"):  # of a zone's name that it does not know
        return seconds.fillna(_since_1970(pd.to_datetime(others, format="mixed", utc=True, errors="coerce")))


def _since_1970(moments: pd.Series) -> pd.Series:
    return (moments - _EPOCH).dt.total_seconds().astype("float64")


def _clock_s(text: str) -> float:
    """Read a time of day, or [days:]hours:minutes:seconds as SUMO's --human-readable-time writes it."""
    half = re.fullmatch(r"(\d+)(:.*?)\s*([AP])M", text, re.IGNORECASE)
    if half:
        text = f"{int(half[1]) % 12 + 12 * (half[3].upper() == 'P')}{half[2]}"
    try:
        parts = [float(part) for part in text.replace(",", ".").split(":")]
    except ValueError:
        return np.nan
    return sum(part * unit for part, unit in zip(reversed(parts), (1, 60, 3600, 86400), strict=False))
