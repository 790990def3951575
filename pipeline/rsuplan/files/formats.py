"""Telling a file's format by its content, since a name may say anything. It loads no GIS library.

The kinds of XML are told apart by `files.xml.root_tag`.
"""

import zipfile
from pathlib import Path

from rsuplan.files.text import first_character, marked_encoding, require_file
from rsuplan.files.xml import COMPRESSED_STARTS, root_tag

# Suffixes only choose which files of a folder or a zip are looked at.
PARQUET_SUFFIXES = (".parquet", ".geoparquet")
LAYER_SUFFIXES = (
    ".shp",
    ".gpkg",
    ".geojson",
    ".geojsonl",
    ".geojsons",
    ".json",
    ".fgb",
    ".kml",
    *PARQUET_SUFFIXES,
)
SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")

EDGE_DATA_ROOTS = ("meandata", "data", "netstats")  # of SUMO's edgeData and laneData

PARQUET_START = b"PAR1"
_LAYER_STARTS = {b"\0\0\x27\x0a": ".shp", b"SQLite format 3\0": ".gpkg", b"fgb\x03": ".fgb"}
_OLD_EXCEL_START = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"  # also of any workbook that has a password
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".ods")
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


def first_bytes(path: Path, count: int = 512) -> bytes:
    """Return the start of a file as it is on disk."""
    with path.open("rb") as file:
        return file.read(count)


def is_zip(path: Path) -> bool:
    """Whether a file starts as a zip archive does. One that is cut off still counts."""
    return path.is_file() and first_bytes(path, 4) in (b"PK\x03\x04", b"PK\x05\x06")


def is_compressed(path: Path) -> bool:
    """Whether a file is packed with gzip or bzip2."""
    return first_bytes(path, 3).startswith(COMPRESSED_STARTS)


def is_json(path: Path) -> bool:
    """Whether a file starts as a JSON object does."""
    return first_character(first_bytes(path)) == b"{"


def is_osm_pbf(path: Path) -> bool:
    """Whether a file is in OpenStreetMap's binary format."""
    return first_bytes(path, 15)[4:] == b"\x0a\x09OSMHeader"


def is_workbook(path: Path) -> bool:
    """Whether a file is an Excel or OpenDocument workbook. A damaged one is known by its suffix."""
    if not is_zip(path):
        return path.is_file() and first_bytes(path, 8) == _OLD_EXCEL_START
    try:
        with zipfile.ZipFile(path) as archive:
            return not _WORKBOOK_PARTS.isdisjoint(archive.namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        return path.suffix.lower() in _WORKBOOK_SUFFIXES


def is_table(path: Path) -> bool:
    """Whether a path is a workbook, or text that is neither JSON nor XML."""
    if path.is_dir():
        return False
    require_file(path)
    if is_workbook(path):
        return True
    head = first_bytes(path, 1024)
    is_text = marked_encoding(head) is not None or b"\0" not in head
    return is_text and first_character(head) not in (b"{", b"<")


def layer_format(path: Path) -> str | None:
    """Return the usual suffix of a file's GIS format, such as ".gpkg", or None if it is no GIS layer."""
    head = first_bytes(path)
    for start, suffix in _LAYER_STARTS.items():
        if head.startswith(start):
            return suffix
    if head.startswith(PARQUET_START):
        from rsuplan.files.geoparquet import is_plain_table

        return None if is_plain_table(path) else ".parquet"
    if is_json(path):
        return ".geojson"
    return ".kml" if b"<kml" in head and root_tag(path) == "kml" else None
