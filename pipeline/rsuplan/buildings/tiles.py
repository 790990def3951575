"""The tiles in which Microsoft and Google hand out footprints: a building a line, gzipped, and huge.

A tile is read as a stream, and only the lines near the map are kept for the readers of layers and tables.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from rsuplan.errors import InputError
from rsuplan.files.archives import MAX_UNPACKED_BYTES
from rsuplan.files.formats import first_bytes, is_compressed
from rsuplan.files.frame import Box
from rsuplan.files.xml import open_unpacked

_NUMBER = rb"\s*(-?\d+\.\d+)"
# A whole GeoJSON feature on one line, or a cell of WKT, as far as the first corner.
_FEATURE = re.compile(rb'\x1e?\{.*?"coordinates":[\s\[]+' + _NUMBER + rb"," + _NUMBER + rb".*\}\s*")
_WKT = re.compile(rb"POLYGON[ Z]*\(\(+" + _NUMBER + rb" " + _NUMBER)
_GOOGLE_ROW = re.compile(rb'(-?[\d.]+,){4}"(MULTI)?POLYGON[^"]*",\w+\+\w+\s*')
_GOOGLE_HEADER = b"latitude,longitude,area_in_meters,confidence,geometry,full_plus_code\n"
_MARGIN_DEGREES = 0.02  # about 2 km, which no building spans
_FIRST_LINES = 2  # always kept, so that the format still shows if nothing is near
_LONGEST_LINE = 1 << 24


def is_tile(path: Path) -> bool:
    """Whether a file is compressed, or starts with a line that holds one building."""
    lines = first_bytes(path, 1 << 16).split(b"\n")[:_FIRST_LINES]
    return is_compressed(path) or _is_feature(lines[0]) or bool(_WKT.search(lines[-1]) and lines[1:])


@contextmanager
def near_part(path: Path, within: Box | None) -> Iterator[Path]:
    """Yield an unpacked copy of a file, in which the lines of buildings far from a box are blank.

    An error about the copy is given as one about the file.
    """
    with TemporaryDirectory(prefix="rsuplan-") as scratch:
        part, size = Path(scratch, path.name), 0
        with part.open("wb") as copy:
            for line in _near_lines(path, within):
                if (size := size + copy.write(line)) > MAX_UNPACKED_BYTES:
                    raise InputError(
                        f"{path} unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e9:g} GB. "
                        "Give a smaller extract."
                    )
        try:
            yield part
        except InputError as error:
            raise InputError(str(error).replace(str(part), str(path))) from error


def _is_feature(line: bytes) -> bool:
    return b'"features"' not in line and _FEATURE.fullmatch(line) is not None


def _near_lines(path: Path, within: Box | None) -> Iterator[bytes]:
    corner_in = _WKT.search
    with open_unpacked(path) as stream:
        for number, line in enumerate(iter(partial(stream.readline, _LONGEST_LINE), b"")):
            if number == 0 and _is_feature(line):
                corner_in = _FEATURE.fullmatch
            elif number == 0 and _GOOGLE_ROW.fullmatch(line):  # its smaller tiles have no header
                yield _GOOGLE_HEADER
            corner = corner_in(line) if number >= _FIRST_LINES and line.count(b'"') % 2 == 0 else None
            yield b"\n" if within and corner and _is_far(float(corner[1]), float(corner[2]), within) else line


def _is_far(lon: float, lat: float, box: Box) -> bool:
    """Whether a point is in degrees, and well outside a box."""
    west, south, east, north = box
    outside = max(west - lon, lon - east, south - lat, lat - north)
    return outside > _MARGIN_DEGREES and abs(lon) <= 180 and abs(lat) <= 90
