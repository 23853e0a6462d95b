"""Where a build's records are on disk. Each write is one whole state, so processes may take turns in any order."""

import os

from c3ls.index.store import Store
from c3ls.jobs import Job
from c3ls.project.build import Build
from c3ls.semantics.records.ledger import Ledger, Stored

MAX_BYTES = 256 * 2**20


class StoredRecords:
    def __init__(self, cache_folder: str, build: Build) -> None:
        self._store = Store(os.path.join(cache_folder, "records"), MAX_BYTES)
        self._name = build.key, build.target.name

    def read(self) -> Stored:
        return self._store.read(self._name)

    def save(self, ledger: Ledger) -> Job[None]:
        if ledger.has_news:
            packed = yield from ledger.packed()
            ledger.has_news = False
            if self._store.write(self._name, packed):
                self._store.prune()
