"""The kinds of value that settings take, from TOML or from the command line's text."""

import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from rsuplan.files.numbers import read_number

_ITEM = re.compile(r"([^\d,]*[1-9]\d{0,2}(?:,[1-9]\d\d)*(?:,0\d\d)+\s*|[^,]*),")


class Section(BaseModel):
    """A section of the study file."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


def _refuse_booleans(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number")
    return value


def _with_units(factors: Mapping[str, float]) -> Callable[[Any], Any]:
    def convert(value: Any) -> Any:
        match = re.fullmatch(r"\s*(-?[\d.]+)\s*([a-z]+)\s*", value) if isinstance(value, str) else None
        if match is None:
            return _refuse_booleans(value)
        if match[2] not in factors:
            raise ValueError(f"has an unknown unit. Use {', '.join(factors)}")
        return float(match[1]) * factors[match[2]]

    return convert


def split_commas(value: Any) -> Any:
    """Take "a,b" and a lone value for lists.

    "250,000" stays whole, for its setting to refuse: "000" is nothing that a person would list.
    """
    if isinstance(value, str):
        return [item.strip() for item in _ITEM.findall(f"{value},")]
    return as_list(value)


def typed_money(value: Any) -> Any:
    """Take "$45,000", "45 000" or "45k" for a number, and refuse "45.000". Leave anything else as it is."""
    if not isinstance(value, str) or (reading := read_number(value.strip())) is None:
        return _refuse_booleans(value)
    if reading.doubt == "," or (reading.doubt and value.strip().endswith("0")):
        whole = value.strip().replace(reading.doubt, "")
        raise ValueError(f"is ambiguous. Write {whole} with no thousands separator, or {reading.value:g}")
    return reading.value


def money(number: float, currency: str | None) -> str:
    """Write an amount with its currency, if any: a sign goes first, as in "$1,500", and letters last."""
    digits = f"{round(number, 6):,.15g}"
    if not currency:
        return digits
    return f"{digits} {currency}" if currency.rstrip(".")[-1:].isalpha() else f"{currency}{digits}"


def as_list(value: Any) -> Any:
    """Take a lone value for a list of one. Unlike `split_commas`, this leaves a comma in a path alone."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str | Mapping) else [value]


def folded(value: Any) -> Any:
    """Ignore the case and padding of a keyword."""
    return value.strip().lower() if isinstance(value, str) else value


def _absolute(path: Path) -> Path:
    return path.resolve()


Number = Annotated[float, BeforeValidator(_refuse_booleans)]
Whole = Annotated[int, BeforeValidator(_refuse_booleans)]
MetresOrZero = Annotated[float, Field(ge=0), BeforeValidator(_with_units({"m": 1, "km": 1000}))]
Metres = Annotated[float, Field(gt=0), BeforeValidator(_with_units({"m": 1, "km": 1000}))]
Decibels = Annotated[float, BeforeValidator(_with_units({"db": 1})), BeforeValidator(folded)]
Seconds = Annotated[
    float, Field(ge=0), BeforeValidator(_with_units({"ms": 0.001, "s": 1, "min": 60, "h": 3600}))
]
File = Annotated[Path, AfterValidator(_absolute)]
Files = Annotated[tuple[File, ...], BeforeValidator(as_list)]


def shipped_file(name: str) -> Path:
    """Return a file by its path in the checkout. A wheel has it inside the package."""
    package = Path(__file__).parents[1]
    return package / name if (package / name).is_file() else package.parents[1] / name
