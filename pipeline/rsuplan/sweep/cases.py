"""The cases of a sweep: the product of the values to vary."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from typing import Any

from rsuplan.errors import InputError
from rsuplan.progress import log, progress_bar
from rsuplan.runs.target import Target
from rsuplan.settings.study import Study
from rsuplan.settings.values import split_commas

MAX_CASES = 100_000

_NUMBER = r"(\d+(?:\.\d+)?)"
_RANGE = re.compile(rf"{_NUMBER}\.\.{_NUMBER}(?::{_NUMBER})?")


@dataclass(frozen=True)
class Case:
    """One combination of values, and its study or the reason that it has none."""

    values: Mapping[str, Any]
    study: Study | None
    fault: str = ""


def expand(key: str, values: Any) -> list[Any]:
    """Return the values in a list, or in text such as "15,25,full", "1..8" or "12..32:4"."""
    items = split_commas(values) if isinstance(values, str) else values
    if not isinstance(items, list | tuple) or not items or "" in items:
        raise InputError(f"the sweep needs a list of values for {key}, such as 1,2,3 or 1..8.")
    expanded: list[Any] = []
    for item in items:
        expanded += (
            _range(key, match) if isinstance(item, str) and (match := _RANGE.fullmatch(item)) else [item]
        )
    return list({str(item): item for item in expanded}.values())


def _range(key: str, match: re.Match[str]) -> list[str]:
    first, last, step = (Decimal(part or 1) for part in match.groups())
    if step == 0 or not 0 <= (last - first) / step < MAX_CASES:
        raise InputError(f"{key}={match[0]} is no range first..last:step of 1 to {MAX_CASES:,} values.")
    return [str(first + step * index) for index in range(int((last - first) / step) + 1)]


def make_cases(
    target: Target,
    varied: Mapping[str, list[Any]],
    overrides: Mapping[str, Any],
    options: Mapping[str, str],
) -> list[Case]:
    """Return every combination. One that is not valid is a failed case, unless none is valid."""
    if (count := math.prod(map(len, varied.values()))) > MAX_CASES:
        raise InputError(f"the sweep has {count:,} cases, and the limit is {MAX_CASES:,}.")
    log.info("sweep: checking %s cases", f"{count:,}")
    cases = []
    with progress_bar("checking cases", count) as advance:
        for combination in product(*varied.values()):
            values = dict(zip(varied, combination, strict=True))
            typed = {**options, **{key: f"--vary {key}={value}" for key, value in values.items()}}
            try:
                cases.append(
                    Case(values, target.study({**overrides, **values, "sweep": None}, options=typed))
                )
            except InputError as error:
                cases.append(Case(values, None, str(error)))
            advance(1)
    if not any(case.study for case in cases):
        raise InputError(cases[0].fault)
    return cases
