"""The link on a lint's diagnostic. It leads to a file, so it needs no network and fits this version of c3ls."""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from c3ls import __version__
from c3ls.lints.explain import explain
from c3ls.text.codes import Code
from c3ls.text.uris import uri_of

_page_text = cache(explain)
_written: set[str] = set()


def page_uri(cache_folder: str, code: Code) -> str | None:
    """None if the cache cannot be written. It may be deleted at any time, and then the page is written again."""
    path = os.path.join(cache_folder, "lints", __version__, f"{code}.md")
    with suppress(OSError):
        if path not in _written or not os.path.exists(path):
            os.makedirs(os.path.dirname(path), mode=0o700, exist_ok=True)
            Path(path).write_text(_page_text(code), encoding="utf-8")
            _written.add(path)
        return uri_of(path)
    return None
