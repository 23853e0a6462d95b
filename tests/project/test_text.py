"""URIs, and positions that lie outside the text."""

import os

import pytest

from c3ls.text.decoding import from_editor
from c3ls.text.lines import Encoding, LineIndex
from c3ls.text.uris import spelt_path, uri_key, uri_of


@pytest.mark.parametrize("uri", ["file:///c%3A/a%20b/x.c3", "file:///C:/a b/x.c3", "FILE://localhost/c:/a%20b/x.c3"])
def test_a_drive_has_one_spelling(uri):
    assert spelt_path(uri, windows=True) == "C:\\a b\\x.c3"


def test_a_network_path():
    assert spelt_path("file://host/share/x.c3", windows=True) == "\\\\host\\share\\x.c3"


@pytest.mark.parametrize("name", ["a b.c3", "ü語😀.c3", "100%25#1.c3", "a+b&c.c3"])
def test_a_path_survives_its_uri(tmp_path, name):
    path = tmp_path.resolve() / name
    assert uri_key(uri_of(str(path))) == uri_key(path.as_uri()) == str(path)


@pytest.mark.parametrize("uri", ["untitled:Untitled-1", "git:/a.c3?{}", "file:///a%00.c3", "file://[/a.c3", ""])
def test_any_uri_has_a_key(uri):
    assert uri_key(uri) == uri or os.path.isabs(uri_key(uri))


@pytest.mark.parametrize("encoding", Encoding)
def test_a_position_past_the_end_moves_back(encoding):
    lines = LineIndex("é\r\nb".encode())
    assert (lines.offset(0, 99, encoding), lines.offset(99, 0, encoding)) == (2, 5)


def test_half_a_surrogate_pair_keeps_its_column():
    assert LineIndex(from_editor("\ud83dx")).offset(0, 1, Encoding.UTF16) == 3
