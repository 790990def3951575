"""The cells of a layer's table, as text or as the nested values that some of them hold."""

import ast
import json
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

import pandas as pd


def as_text(value: Any) -> str:
    """Return a cell as text: "" if it is blank, and the first value if it holds several."""
    if isinstance(value, list):
        value = value[0] if value else None
    if not pd.api.types.is_scalar(value) or pd.isna(value):
        return ""
    text = f"{value:g}" if isinstance(value, float) else str(value).strip()
    # OSMnx's own GeoPackages spell a list of values out, as "['primary', 'secondary']".
    return re.sub(r"^\[(['\"])(.*?)\1[,\]].*", r"\2", text) if text.startswith("[") else text


def column_texts(rows: pd.DataFrame, name: str | None) -> list[str]:
    """Return a column's cells as text, all blank if there is no such column."""
    return [as_text(value) for value in rows[name]] if name in rows else [""] * len(rows)


def first_filled(cells: Iterable[str]) -> str:
    """Return the first text that is not blank, or "" if all are."""
    return next(filter(None, cells), "")


def nested(value: Any) -> Any:
    """Return the lists and dicts of a cell, or None if it is blank.

    Formats with flat tables hold them as text: JSON from GDAL, and Python's own notation from GeoPandas.

    Raises:
        ValueError: If the text is neither.
    """
    if not isinstance(value, str):
        return None if pd.api.types.is_scalar(value) and pd.isna(value) else value
    if value.strip().lower() in ("", "nan", "none", "null"):
        return None
    try:
        return json.loads(value)
    except (ValueError, RecursionError):
        # NumPy prints "array([...], dtype=object)", and no commas in the outermost list.
        text = re.sub(r"\barray(?=\()|,\s*dtype=\w+(?=\))", "", re.sub(r"\}\s+\{", "}, {", value))
    try:
        return ast.literal_eval(text.strip())
    except (SyntaxError, TypeError, RecursionError, MemoryError) as error:
        raise ValueError(value) from error


def commonest(values: list[str]) -> str:
    """Return the commonest few of some values, for a message."""
    counts = Counter(values)
    return ", ".join(value for value, _ in counts.most_common(6)) + (", ..." if len(counts) > 6 else "")
