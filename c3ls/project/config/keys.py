"""The keys that c3c knows in project files and manifests, by release."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import lru_cache

from c3ls.project.config.jsonc import JsonError, parse
from c3ls.syntax.release import ALL_RELEASES, Releases, since, until

Keys = dict[str, Releases]


def by_release(*rows: tuple[Releases, str]) -> Keys:
    return {key: releases for releases, keys in rows for key in keys.split()}


_SETTINGS = by_release(
    (ALL_RELEASES, "benchfn c-sources cc cflags cpu debug-info dependencies dependency-search-paths exec features"),
    (ALL_RELEASES, "fp-math langrev link-args link-libc linked-libraries linker linker-search-paths memory-env"),
    (ALL_RELEASES, "no-entry opt optlevel optsize output panicfn reloc safe script-dir single-module soft-float"),
    (ALL_RELEASES, "sources strip-unused symtab target testfn trap-on-wrap use-stdlib version warnings wincrt windef"),
    (ALL_RELEASES, "x86cpu x86vec x86-stack-struct-return"),
    # c3c acts on these, though its list of keys lacks them in some releases.
    (ALL_RELEASES, "emit-stdlib macossdk max-vector-size win-debug win-vs-dirs win64-simd-array winsdk"),
    (since("0.6.1"), "panic-msg"),
    (since("0.6.2"), "c-include-dirs macos-min-version macos-sdk-version sanitize show-backtrace vendor"),
    (since("0.6.5"), "test-sources"),
    (since("0.6.7"), "linux-crt linux-crtbegin"),
    (since("0.7.2"), "quiet run-dir"),
    (since("0.7.6"), "loop-vectorize merge-functions slp-vectorize unroll-loops"),
    (since("0.7.7"), "build-dir cpu-flags riscv-abi riscv-cpu"),
    (since("0.7.8"), "linux-libc"),
    (since("0.7.9"), "custom-libc"),
    (since("0.7.11"), "android-api android-ndk macos-sdk win-sdk"),
    (since("0.8.0"), "exec-dir"),
    (since("0.8.1"), "bsd-sysroot"),
    (since("0.8.2"), "win-subsystem"),
    (since("0.8.4"), "implicit-float stack-probe stack-probe-size stack-protector"),
    (since("0.8.5"), "data-sections function-sections"),
    (since("0.8.6"), "env fetch-url"),
    (since("0.8.7"), "compiler-rt-module"),
)
PROJECT_KEYS = _SETTINGS | by_release((ALL_RELEASES, "$schema authors targets"), (since("0.8.6"), "env-override"))
TARGET_KEYS = _SETTINGS | by_release(
    (ALL_RELEASES, "type c-sources-override cflags-override dependencies-override dependency-search-paths-override"),
    (ALL_RELEASES, "exec-override link-args-override linked-libraries-override linker-search-paths-override"),
    (ALL_RELEASES, "sources-override"),
    (until("0.7.1"), "c-sources-add cflags-add dependencies-add dependency-search-paths-add exec-add link-args-add"),
    (until("0.7.1"), "linked-libraries-add linker-search-paths-add sources-add"),
    (since("0.6.2"), "c-include-dirs-override"),
    (since("0.6.5"), "test-sources-override"),
    (since("0.6.6"), "name"),
    (since("0.7.3"), "extension"),
    (since("0.7.7"), "cpu-flags-override"),
    (since("0.8.2"), "template"),
    (since("0.8.6"), "depends-on env-override"),
)
_LIBRARY_SETTINGS = by_release(
    (ALL_RELEASES, "c-include-dirs c-sources cc cflags dependencies exec vendor wincrt"), (since("0.6.5"), "sources")
)
MANIFEST_KEYS = _LIBRARY_SETTINGS | by_release(
    (ALL_RELEASES, "$schema provides targets"),
    (since("0.7.5"), "linklib-dir"),
    (since("0.8.2"), "templates"),
    (since("0.8.6"), "authors langrev version"),
)
PLATFORM_KEYS = _LIBRARY_SETTINGS | by_release(
    (ALL_RELEASES, "c-include-dirs-override c-sources-override cflags-override link-args linked-libraries"),
    (until("0.7.0"), "c-include-dirs-add c-sources-add cflags-add linked-libs linkflags"),
    (since("0.6.5"), "sources-override"),
)
TARGET_TYPES = by_release(
    (ALL_RELEASES, "executable static-lib dynamic-lib object-files test benchmark prepare"),
    (since("0.8.6"), "source-lib"),
)
# Other tools use these too, so they do not show that a file is C3's.
_COMMON_KEYS = frozenset(
    {"$schema", "authors", "cpu", "dependencies", "env", "exec", "extension", "features", "name", "output", "quiet"}
    | {"target", "targets", "template", "type", "vendor", "version", "warnings"}
)
_KEY = re.compile(rb'"([^"\\\r\n]*)"\s*:')


def similar_key(key: str, known: Collection[str]) -> str | None:
    from difflib import get_close_matches

    return next(iter(get_close_matches(key.lower(), known, 1, 0.8)), None)


@lru_cache(maxsize=64)
def is_c3_project(text: bytes) -> bool:
    """False only for a file that is plainly another tool's: it has strange keys, and none that is ours alone."""
    try:
        root = parse(text).plain()
    except JsonError:
        root = dict.fromkeys(key.decode(errors="replace") for key in _KEY.findall(text))
        # The names of targets cannot be told from keys here.
        if re.search(rb'"type"\s*:\s*"(executable|static-lib|dynamic-lib)"', text):
            return True
    if not isinstance(root, dict):
        return not (isinstance(root, list) and root)
    targets = root["targets"].values() if isinstance(root.get("targets"), dict) else ()
    tables = [root, *(each for each in targets if isinstance(each, dict))]
    if any(str(table.get("type")) in TARGET_TYPES for table in tables[1:]):
        return True
    telling = {key for table in tables for key in table} - _COMMON_KEYS
    ours = (PROJECT_KEYS.keys() | TARGET_KEYS.keys()) - _COMMON_KEYS
    if not telling:
        return "name" not in root and not isinstance(root.get("dependencies"), dict)
    return bool(telling & ours) or all(similar_key(key, ours) for key in telling)


@lru_cache(maxsize=256)
def is_c3_manifest(text: bytes) -> bool:
    """Browsers, Unity and others have a manifest.json too."""
    if b'"provides"' not in text:
        return False
    try:
        root = parse(text).plain()
    except JsonError:
        return True
    return isinstance(root, dict) and isinstance(root.get("provides"), str)
