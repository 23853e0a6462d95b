"""What the editor can do, and how it spells files."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

from c3ls.text.lines import Encoding
from c3ls.text.uris import is_inside, quote_path, uri_key, uri_of

# By `clientInfo.name`; lsp-mode calls itself "emacs".
_WARN_OF_UNKNOWN_NOTIFICATIONS = ("emacs", "eglot")


def _root_uris(hello: dict[str, Any]) -> list[str]:
    folders = hello.get("workspaceFolders")
    uris = [folder.get("uri") for folder in folders if isinstance(folder, dict)] if isinstance(folders, list) else []
    path = hello.get("rootPath")
    uris = uris or [hello.get("rootUri") or (isinstance(path, str) and uri_of(path))]
    return [uri for uri in uris if isinstance(uri, str)]


class Client:
    """Capabilities stay plain JSON: turning them into lsprotocol's classes would slow the start."""

    def __init__(self, hello: dict[str, Any]) -> None:
        self._capabilities = hello.get("capabilities")
        self.options = hello.get("initializationOptions")
        offered = self.capability("general.positionEncodings", [])
        self.encoding = next((Encoding(each) for each in offered if each in tuple(Encoding)), Encoding.UTF16)
        self.folders: dict[str, str] = {}  # their URIs, by path
        # A file behind a link may be open under several. The last was opened or edited last.
        self._open_uris: dict[str, list[str]] = {}
        self._open_paths: dict[str, str] = {}
        for uri in _root_uris(hello):
            self.add_folder(uri)
        # Clients pull for the buffer being edited. One that cannot be asked to pull again would never see the
        # compiler's findings, or what an edit does to other files, so it gets them pushed.
        can_refresh = self.supports("workspace.diagnostics.refreshSupport")
        self.pulls_diagnostics = can_refresh and self.supports("textDocument.diagnostic")
        name = info.get("name") if isinstance(info := hello.get("clientInfo"), dict) else None
        self.takes_project_changes = str(name).lower() not in _WARN_OF_UNKNOWN_NOTIFICATIONS
        # The path by which the project reaches a file behind a link.
        self.spelling: Callable[[str], str] = lambda path: path

    def capability(self, path: str, default: Any = None) -> Any:
        """The value at a dotted path, such as `textDocument.hover.contentFormat`, if it is of the default's type."""
        value = self._capabilities
        for key in path.split("."):
            value = value.get(key) if isinstance(value, dict) else None
        return value if value is not None and (default is None or isinstance(value, type(default))) else default

    def supports(self, path: str) -> bool:
        return self.capability(path) not in (None, False)

    def markup_kind(self, path: str) -> str | None:
        """The first that we know of the formats listed there, since a client lists them by preference."""
        return next((each for each in self.capability(path, []) if each in ("markdown", "plaintext")), None)

    def add_folder(self, uri: str) -> None:
        if os.path.isabs(path := uri_key(uri)):
            self.folders[path] = uri

    def used(self, uri: str) -> str:
        """Notes that it was opened or edited, and returns its path."""
        path = self._open_paths[uri] = self.path(uri)
        self._open_uris[path] = [*(each for each in self._open_uris.get(path, ()) if each != uri), uri]
        return path

    def open_uris(self, path: str) -> list[str]:
        return self._open_uris.get(path, [])

    def closed(self, uri: str) -> None:
        path = self._open_paths.pop(uri)
        self._open_uris[path].remove(uri)
        if not self._open_uris[path]:
            del self._open_uris[path]

    def path(self, uri: str) -> str:
        return self._open_paths.get(uri) or uri_key(uri)

    def uri(self, path: str) -> str:
        """As the client spells it, so that a root behind a link does not open files twice."""
        if uris := self.open_uris(path):
            return uris[-1]
        path = self.spelling(path)
        for folder, uri in self.folders.items():
            if is_inside(path, folder):
                return uri.rstrip("/") + quote_path(path[len(folder.rstrip(os.sep)) :])
        return uri_of(path)
