"""Figures in one look, and text from data in them, in any script that the machine has a font for.

They are made without pyplot, which would keep them and pick a window system.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal, cast

import matplotlib as mpl
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from PIL import Image, ImageFilter

from rsuplan.presentation.palette import INK, MUTED, PAPER, RULE
from rsuplan.presentation.wording import printable
from rsuplan.settings.study import DPI


@dataclass(frozen=True)
class Series:
    """The colour and matplotlib marker of a curve."""

    colour: str
    marker: str


ALGORITHM_SERIES = {
    "random": Series("#8a919c", "v"),
    "cabled": Series("#e69f00", "s"),
    "gain": Series("#009e73", "^"),
    "utility": Series("#cc79a7", "D"),
    "busiest": Series("#8c510a", "X"),
    "search": Series("#0072b2", "o"),
    "exact": Series(INK, "*"),
    "phase": Series("#d55e00", "P"),
}


@contextmanager
def plain_matplotlib() -> Iterator[None]:
    """Set a user's matplotlibrc or notebook theme aside while drawing. It also works as a decorator."""
    with mpl.rc_context():
        mpl.rcdefaults()
        yield


def new_figure(width_in: float = 6.4, height_in: float = 4.2, *, dpi: float = DPI) -> Figure:
    """Return an empty figure that lays its axes out by itself."""
    figure = Figure((width_in, height_in), dpi=dpi, facecolor=PAPER, layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def style_axes(
    axes: Axes, *, title: str = "", x_label: str = "", y_label: str = "", grid: Literal["x", "y"] = "y"
) -> None:
    """Give a chart its words, a light grid and no box. The words are never read as mathematics."""
    axes.set_title(title, loc="left", color=INK, fontsize=12, fontweight="bold", parse_math=False)
    axes.set_xlabel(x_label, color=MUTED, parse_math=False)
    axes.set_ylabel(y_label, color=MUTED, parse_math=False)
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.spines["bottom"].set_color(MUTED)
    axes.tick_params(colors=MUTED, length=0, pad=5)
    axes.grid(axis=grid, color=RULE, linewidth=0.7)
    axes.set_axisbelow(True)


def save_figure(figure: Figure, path: Path) -> None:
    """Write a figure as PNG."""
    figure.savefig(path, dpi="figure", format="png", facecolor=PAPER, pil_kwargs={"compress_level": 3})


def picture_of(figure: Figure) -> Image.Image:
    """Return a copy of what has been drawn on a figure from `new_figure`."""
    canvas: Any = figure.canvas
    pixels = canvas.buffer_rgba()
    return Image.frombytes("RGB", (pixels.shape[1], pixels.shape[0]), pixels, "raw", "RGBX")


def save_picture(picture: Image.Image, path: Path, *, dpi: int) -> None:
    """Write a finished picture as PNG."""
    picture.save(path, format="png", compress_level=3, dpi=(dpi, dpi))


FAMILY = "DejaVu Sans"  # it comes with matplotlib
NO_LETTER = "□"


def drawable(text: str) -> tuple[str, list[str]]:
    """Return text with a box for each letter that no font has, and the font families that draw it."""
    text, families = printable(text), [FAMILY]
    missing = {letter for letter in text if not letter.isascii()}
    tried = _families()
    while missing and (family := next(tried, None)):
        font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties(family=[family])))
        if found := {letter for letter in missing if font.get_char_index(ord(letter))}:
            missing -= found
            families.append(family)
    return "".join(NO_LETTER if letter in missing else letter for letter in text), families


def _families() -> Iterator[str]:
    yield FAMILY
    yield from _other_families()


@cache
def _other_families() -> list[str]:
    """Return those that have an upright face of normal weight. For any other, matplotlib complains."""
    manager = font_manager.fontManager
    # matplotlib lists the fonts once, and would never see those that were installed for want of a letter.
    for path in sorted(set(font_manager.findSystemFonts()) - {font.fname for font in manager.ttflist}):
        with suppress(OSError, RuntimeError):
            manager.addfont(path)
    faces = {(font.name, font.weight) for font in manager.ttflist if font.style == "normal"}
    return sorted(name for name, weight in faces if weight == 400 and not name.startswith("Last Resort"))


def lettering(text: str, size_pt: float, *, bold: bool = False) -> tuple[str, font_manager.FontProperties]:
    """Return text as `drawable` does, with the font that draws it."""
    text, families = drawable(text)
    # Other families may have no bold face, of which matplotlib would complain.
    weight = "bold" if bold and set(families) == {FAMILY} else "normal"
    return text, font_manager.FontProperties(family=families, size=size_pt, weight=weight)


@cache
def text_width_pt(text: str, size_pt: float, *, bold: bool = False) -> float:
    """Return the width of a line of text."""
    return float(text_to_path.get_text_width_height_descent(*lettering(text, size_pt, bold=bold), False)[0])


@lru_cache(maxsize=2000)
def stamp(text: str, size_pt: float, colour: str, *, bold: bool, angle: float, dpi: int) -> Image.Image:
    """Return sloping text with a halo, in the middle of a clear picture. Pasting is quicker than drawing."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    length, size = text_width_pt(text, size_pt, bold=bold) * dpi / 72, size_pt * dpi / 72
    width, height = (math.ceil(length * abs(share) + 3 * size) for share in (cos, sin))
    renderer = cast("Any", RendererAgg)(width, height, dpi)  # matplotlib leaves it untyped
    x, y = (width - length * cos) / 2 + 0.3 * size * sin, (height + length * sin) / 2 + 0.3 * size * cos
    renderer.draw_text(renderer.new_gc(), x, y, *lettering(text, size_pt, bold=bold), angle)
    letters = Image.fromarray(np.array(renderer.buffer_rgba())[:, :, 3])
    picture = Image.new("RGB", letters.size, PAPER)
    picture.paste(colour, mask=letters)
    picture.putalpha(letters.filter(ImageFilter.BoxBlur(size / 7)).point(lambda level: min(8 * level, 255)))
    return picture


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
