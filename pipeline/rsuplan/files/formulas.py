"""Keeping a spreadsheet from running the text in our CSV files as formulas."""

import re

# A minus sign also starts numbers and SUMO's ids for the way back, such as -123#0, which scripts join on.
# Made of these letters alone, a formula can call nothing.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*(?:[=+@]|-(?![\w#|.:\[\]-]*\Z|[\d.]+[eE]\+\d+\Z)))")


def as_text_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run."""
    return f"'{text}" if _FORMULA.match(text) else text


def from_text_cell(cell: str) -> str:
    """Undo `as_text_cell`. It serves as one of pandas' `converters`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
