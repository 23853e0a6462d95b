"""Tells the version of C3 from the code itself, where no library or setting does."""

import re
from collections.abc import Iterable
from itertools import islice

from c3ls.syntax.differences import Difference
from c3ls.syntax.release import NEWEST
from c3ls.syntax.version import SERIES, Version

_SAMPLE_FILES = 40
_SAMPLE_BYTES = 20_000
_ONLY_06 = rb"(?m)^(?:def|distinct) [@\w]+.* =|^fault [A-Z]|\w\(<|^fn \w+! |\banyfault\b"
_BEFORE_08 = rb"\bisz\b|\.sizeof\b|\$(?:sizeof|typeof|vacount|alignof)\b|@extern\b"
_ONLY_08 = rb"[(,]\s*sz \w|::(?:size|typeid)\b|\$(?:Typeof|Typefrom|reflect)\b"
_FROM_083 = rb"(?m)[@$]feat\(|^(?:excuse|constset|attrmacro) [{@A-Z]"


def guess_version(texts: Iterable[bytes]) -> Version:
    sample = b"\n".join(text[:_SAMPLE_BYTES] for text in islice(texts, _SAMPLE_FILES))
    series_06, series_07, series_08 = SERIES
    if re.search(_FROM_083, sample):
        return Version(Difference.FEAT.since, NEWEST)
    if re.search(_ONLY_08, sample):
        return series_08
    if re.search(_ONLY_06, sample):
        return series_06
    return series_07 if re.search(_BEFORE_08, sample) else series_08
