"""Tells the version of C3 from the code itself, where no library or setting does."""

import re
from collections.abc import Iterable
from itertools import islice

from c3ls.syntax.version import Version

_SAMPLE_FILES = 40
_SAMPLE_BYTES = 20_000
_ONLY_06 = rb"(?m)^(?:def|distinct) [@\w]+.* =|^fault [A-Z]|\w\(<|^fn \w+! |\banyfault\b"
_BEFORE_08 = rb"\bisz\b|\.sizeof\b|\$(?:sizeof|typeof|vacount|alignof)\b|@extern\b"
_ONLY_08 = rb"[(,]\s*sz \w|::(?:size|typeid)\b|\$(?:Typeof|Typefrom|reflect)\b"


def guess_version(texts: Iterable[bytes]) -> Version:
    sample = b"\n".join(text[:_SAMPLE_BYTES] for text in islice(texts, _SAMPLE_FILES))
    if re.search(rb"[@$]feat\(", sample):
        return Version.V083
    if re.search(_ONLY_08, sample):
        return Version.V08
    if re.search(_ONLY_06, sample):
        return Version.V06
    return Version.V07 if re.search(_BEFORE_08, sample) else Version.V08
