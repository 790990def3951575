"""Text files as people save them, and writes that never leave half a file."""

import codecs
import json
import os
import tomllib
from pathlib import Path
from typing import Any

from rsuplan.errors import InputError
from rsuplan.progress import warn

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DEEPEST_TOML = 20


def require_file(path: Path) -> None:
    """Raise `InputError` unless `path` is a readable file with something in it."""
    if not path.exists():
        raise InputError(f"{path} does not exist.")
    if not path.is_file():
        raise InputError(f"{path} is not a file.")
    if not os.access(path, os.R_OK):
        raise InputError(f"{path} cannot be read. Check its permissions.")
    if path.stat().st_size == 0:
        raise InputError(f"{path} is empty.")


def marked_encoding(head: bytes) -> str | None:
    """Return the encoding that a file's first bytes give away, if any."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if len(head) >= 4 and head[0] and head[2] and not head[1] and not head[3]:
        return "utf-16-le"
    if len(head) >= 4 and head[1] and head[3] and not head[0] and not head[2]:
        return "utf-16-be"
    return None


def first_character(head: bytes) -> bytes:
    """Return the first character of a file's first bytes, past any byte-order mark and white space."""
    return head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe\x1e \t\r\n")[:1]


def read_text(path: Path) -> str:
    """Return a file's text with plain line ends, whether it is UTF-8, UTF-16 or Windows-1252."""
    require_file(path)
    data = path.read_bytes()
    encoding = marked_encoding(data[:4])
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{path} starts as {encoding} text but is damaged or cut off.") from error
        text = data.decode("cp1252", errors="replace")
        if "\0" not in text:
            warn(f"{path} is not UTF-8, and was read as Windows-1252. Check any accented names.")
    if "\0" in text:
        raise InputError(f"{path} is not a text file. If it is a spreadsheet, save it as CSV.")
    return text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 so that `path` holds either its old content or all of the new."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_text(text, encoding="utf-8", newline="\n")
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def json_text(value: Any) -> str:
    """Return strict, indented JSON."""
    return json.dumps(value, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def write_json(path: Path, value: Any) -> None:
    """Write strict JSON atomically."""
    write_text(path, json_text(value))


def read_json(path: Path) -> Any:
    """Read a JSON file."""
    try:
        return json.loads(read_text(path))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not valid JSON ({error.msg}).") from error
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path} is not valid JSON: it is nested too deeply, or a number is too long."
        ) from error


def parse_toml(text: str) -> dict[str, Any]:
    """Parse TOML. Raise ValueError also for nesting so deep that working with it would overflow the stack."""
    try:
        parsed = tomllib.loads(text)
    except RecursionError:
        raise ValueError("it is nested too deeply") from None
    level: list[Any] = [parsed]
    for _ in range(_DEEPEST_TOML):
        nests = (nest.values() if isinstance(nest, dict) else nest for nest in level)
        level = [item for items in nests for item in items if isinstance(item, dict | list)]
    if level:
        raise ValueError("it is nested too deeply")
    return parsed
