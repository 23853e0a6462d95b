"""What the editor can do, and how it spells files."""

from __future__ import annotations

import os
from typing import Any

from c3ls.text.lines import Encoding
from c3ls.text.uris import is_inside, quote_path, uri_key, uri_of


class Client:
    """Capabilities stay plain JSON: turning them into lsprotocol's classes would slow the start."""

    def __init__(self, capabilities: object) -> None:
        self._capabilities = capabilities
        offered = self.capability("general.positionEncodings", [])
        self.encoding = next((Encoding(each) for each in offered if each in tuple(Encoding)), Encoding.UTF16)
        self.folders: dict[str, str] = {}  # their URIs, by path
        self._open_uris: dict[str, str] = {}
        self._open_paths: dict[str, str] = {}

    def capability(self, path: str, default: Any = None) -> Any:
        """The value at a dotted path, such as `textDocument.hover.contentFormat`, if it is of the default's type."""
        value = self._capabilities
        for key in path.split("."):
            value = value.get(key) if isinstance(value, dict) else None
        return value if value is not None and (default is None or isinstance(value, type(default))) else default

    def supports(self, path: str) -> bool:
        return self.capability(path) not in (None, False)

    @property
    def pulls_diagnostics(self) -> bool:
        return self.supports("textDocument.diagnostic")

    def add_folder(self, uri: str) -> None:
        if os.path.isabs(path := uri_key(uri)):
            self.folders[path] = uri

    def opened(self, uri: str) -> str:
        path = self._open_paths[uri] = uri_key(uri)
        self._open_uris[path] = uri
        return path

    def closed(self, uri: str) -> None:
        self._open_uris.pop(self._open_paths.pop(uri, ""), None)

    def path(self, uri: str) -> str:
        return self._open_paths.get(uri) or uri_key(uri)

    def uri(self, path: str) -> str:
        """As the client spells it, so that a root behind a link does not open files twice."""
        if (uri := self._open_uris.get(path)) is not None:
            return uri
        for folder, uri in self.folders.items():
            if is_inside(path, folder):
                return uri.rstrip("/") + quote_path(path[len(folder.rstrip(os.sep)) :])
        return uri_of(path)
