"""Text from data in pictures: any script that the machine has a font for, and never mathematics."""

from typing import Any

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

from rsuplan.presentation.palette import INK
from rsuplan.presentation.wording import printable

_FAMILY = "DejaVu Sans"  # it comes with matplotlib
_NO_LETTER = "□"


def drawable(text: str) -> tuple[str, list[str]]:
    """Return text with a box for each letter that no font has, and the font families that draw it."""
    text, families = printable(text), [_FAMILY]
    missing = {letter for letter in text if not letter.isascii()}
    for family in [_FAMILY, *(_other_families() if missing else [])]:
        if not missing:
            break
        font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties(family=[family])))
        if found := {letter for letter in missing if font.get_char_index(ord(letter))}:
            missing -= found
            families.append(family)
    return "".join(_NO_LETTER if letter in missing else letter for letter in text), families


def _other_families() -> list[str]:
    """Return those that have an upright face of normal weight. For any other, matplotlib complains."""
    faces = {(font.name, font.weight) for font in font_manager.fontManager.ttflist if font.style == "normal"}
    return sorted(name for name, weight in faces if weight == 400 and not name.startswith("Last Resort"))


def label(figure: Figure, x_in: float, y_in: float, text: str, *, room_in: float, **look: Any) -> Text:
    """Add a line of text, placed in inches from the top left, and cut short if it needs more room."""
    text, families = drawable(text)
    look.setdefault("color", INK)
    line = figure.text(
        x_in,
        figure.get_figheight() - y_in,
        text,
        transform=figure.dpi_scale_trans,
        parse_math=False,
        usetex=False,
        family=families,
        **look,
    )
    while text and (excess := line.get_window_extent().width / figure.dpi / room_in) > 1:
        text = text[: min(len(text) - 1, int(len(text) / excess))]
        line.set_text(f"{text.rstrip()}…")
    return line
