"""The spelling that a file's name has on disk, where the file system takes several for the same."""

import os
import unicodedata


def stored_spelling(path: str) -> str:
    """Of an absolute path without links. macOS ignores case and Unicode normalisation, and `realpath` keeps both."""
    folder, name = os.path.split(path)
    if not name:
        return path
    folder = stored_spelling(folder)
    return os.path.join(folder, _stored_name(folder, name) if _has_other_spelling(folder, name) else name)


def _has_other_spelling(folder: str, name: str) -> bool:
    """On most of Linux this costs one failed `lstat`, and no folder is listed."""
    others = {name.swapcase()}
    if not name.isascii():
        others |= {unicodedata.normalize("NFC", name), unicodedata.normalize("NFD", name)}
    return any(os.path.lexists(os.path.join(folder, other)) for other in others - {name})


def _stored_name(folder: str, name: str) -> str:
    try:
        stored = os.listdir(folder)
    except OSError:
        return name
    # The other spelling may be another file's, on a system that tells them apart.
    if name in stored or not os.path.lexists(os.path.join(folder, name)):
        return name
    wanted = _folded(name)
    return next((each for each in stored if _folded(each) == wanted), name)


def _folded(name: str) -> str:
    return unicodedata.normalize("NFD", name).casefold()
