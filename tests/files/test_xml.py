import bz2
import gzip

import pytest

from rsuplan import InputError
from rsuplan.files.xml import elements, root_tag

DOCUMENT = b'<a><b name="x &amp; y"/></a>'


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress])
def test_compression_is_told_by_content(tmp_path, pack):
    (tmp_path / "file").write_bytes(pack(DOCUMENT))
    assert list(elements(tmp_path / "file")) == [("a", {}), ("b", {"name": "x & y"})]


@pytest.mark.parametrize(
    "data", [DOCUMENT[:-3], gzip.compress(DOCUMENT, mtime=0)[:-12], bz2.compress(DOCUMENT)[:-12]]
)
def test_a_cut_off_file_is_called_that(tmp_path, data):
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(InputError, match="cut off"):
        list(elements(tmp_path / "file"))


def test_entities_are_refused_before_any_other_parser_sees_them(tmp_path):
    (tmp_path / "file").write_text('<!DOCTYPE a [<!ENTITY e "text">]><a b="&e;"/>')
    with pytest.raises(InputError, match='entity "e"'):
        root_tag(tmp_path / "file")


def test_other_text_has_no_root(tmp_path):
    (tmp_path / "file").write_text("a,b\n")
    assert root_tag(tmp_path / "file") is None


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
def test_a_file_saved_in_another_encoding_than_it_declares_is_called_that(tmp_path, encoding):
    (tmp_path / "file").write_text('<?xml version="1.0" encoding="UTF-8"?><a b="Café"/>', encoding=encoding)
    with pytest.raises(InputError, match="saved in the encoding that its first line declares"):
        list(elements(tmp_path / "file"))
