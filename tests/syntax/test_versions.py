"""Releases, and what a range of them has."""

import pytest

from c3ls.syntax.differences import Difference
from c3ls.syntax.keywords import keywords, reserved_words
from c3ls.syntax.version import Version


@pytest.mark.parametrize(
    ("text", "label", "minor", "is_newer"),
    [
        ("0.7", "0.7", 7, False),
        ("v0.7.11", "0.7.11", 7, False),
        ("0.8.3-prerelease", "0.8.3", 8, False),
        ("0.8.40", "0.8.40", 8, True),
        ("0.10", "0.10.0", 8, True),
        ("1.0.0", "1.0.0", 8, True),
    ],
)
def test_reading_a_version(text, label, minor, is_newer):
    version = Version.parse(text)
    assert (version.label, version.minor, version.is_newer_than_known) == (label, minor, is_newer)


@pytest.mark.parametrize(
    ("text", "has", "may_have"),
    [("0.6", False, False), ("0.7.8", False, False), ("0.7", False, True), ("1.0", True, True)],
)
def test_a_range_has_what_all_of_its_releases_have(text, has, may_have):
    version = Version.parse(text)
    assert (version.has(Difference.RAISE_WITH_TILDE), version.may_have(Difference.RAISE_WITH_TILDE)) == (has, may_have)


def test_a_word_is_reserved_only_if_no_possible_release_takes_it_as_a_name():
    assert "cenum" in keywords(Version.parse("0.8")) - reserved_words(Version.parse("0.8"))
    assert "cenum" in reserved_words(Version.parse("0.8.4"))
    assert "cenum" not in keywords(Version.parse("0.8.5"))
