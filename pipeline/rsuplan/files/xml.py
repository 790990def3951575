"""Streaming XML, plain or compressed, with no entity ever expanded."""

import bz2
import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.parsers import expat

from rsuplan.errors import InputError
from rsuplan.files.text import first_character, require_file

COMPRESSED_STARTS = (b"\x1f\x8b", b"BZh")  # gzip and bzip2

_CHUNK_BYTES = 1 << 16


@contextmanager
def open_unpacked(path: Path) -> Iterator[io.BufferedIOBase]:
    """Open a file for reading bytes, unpacking gzip or bzip2 as its content demands."""
    require_file(path)
    with path.open("rb") as raw:
        magic = raw.peek(3)[:3]
        if not magic.startswith(COMPRESSED_STARTS):
            yield raw
            return
        try:
            with bz2.BZ2File(raw) if magic == b"BZh" else gzip.GzipFile(fileobj=raw) as unpacked:
                yield unpacked
        except (EOFError, zlib.error, OSError) as error:
            if getattr(error, "errno", None):  # the system's fault, such as a full disk, and not the file's
                raise
            raise InputError(f"{path} is damaged or cut off ({error}). Fetch or save it again.") from error


def elements(path: Path) -> Iterator[tuple[str, dict[str, str]]]:
    """Yield the tag and attributes of each element in document order, in bounded memory."""

    def refuse_entity(name: str, *_: object) -> None:
        raise InputError(f'{path} declares the XML entity "{name}". Entities are not expanded; remove it.')

    found: list[tuple[str, dict[str, str]]] = []
    parser = expat.ParserCreate()
    parser.EntityDeclHandler = refuse_entity
    parser.StartElementHandler = lambda tag, attributes: found.append((tag, attributes))
    with open_unpacked(path) as stream:
        while True:
            chunk = stream.read(_CHUNK_BYTES)
            try:
                parser.Parse(chunk, not chunk)
            except (expat.ExpatError, LookupError, ValueError) as error:
                yield from found
                fault = "is not well-formed XML" if chunk else "is cut off"
                wrong_bytes = chunk and ("encoding" in str(error) or not _is_utf8(chunk))
                hint = " Is it saved in the encoding that its first line declares?" if wrong_bytes else ""
                raise InputError(f"{path} {fault} ({error}).{hint}") from error
            yield from found
            found.clear()
            if not chunk:
                return


def root_tag(path: Path) -> str | None:
    """Return the name of an XML file's root element, or None if the file is not XML.

    Entities are declared before the root, so a file that passes is safe to hand to another parser.
    """
    with open_unpacked(path) as stream:
        head = stream.read(256)
    if first_character(head) != b"<":
        return None
    return next(elements(path))[0]


def _is_utf8(chunk: bytes) -> bool:
    # The chunk's ends may cut a letter in two.
    return "\ufffd" not in chunk.decode(errors="replace").strip("\ufffd")
