"""The disk cache is only ever a short cut."""

import marshal
import os

import pytest
from versions import V06, V08

from c3ls.index import cache, source, store
from c3ls.index.cache import SummaryCache
from c3ls.index.store import digest
from c3ls.project import helpers

TEXT = b"module a;\nimport b;\nstruct Point { int x; }\nfn void Point.move(&self) @private {}\n"


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Loads a file as a new server would, and says whether that needed the parser."""
    parsed, summarize = [], source.summarize
    monkeypatch.setattr(cache, "summarize", lambda *arguments: parsed.append(1) or summarize(*arguments))

    def load(text=TEXT, version=V08, name="a.c3"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(text)
        expected = source.SourceFile(name, text, version).summaries()
        parsed.clear()
        summaries = SummaryCache(str(tmp_path / "cache"))
        assert summaries.source_file(str(tmp_path / name), text, version).summaries() == expected
        summaries.save()
        return "miss" if parsed else "hit"

    return load


def test_a_hit_needs_the_same_text_version_and_code(load, monkeypatch):
    assert [load(), load()] == ["miss", "hit"]
    assert [load(version=V06), load(TEXT.replace(b"Point", b"Pixel")), load()] == ["miss"] * 3
    monkeypatch.setattr(store, "fingerprint", lambda: "another build")
    assert load() == "miss"


def test_an_edit_of_a_large_file_keeps_the_other_summaries(tmp_path, monkeypatch):
    path, text = tmp_path / "a.c3", b"".join(b"fn void f%d() {}\n" % each for each in range(3000))
    path.touch()
    summaries = SummaryCache(str(tmp_path / "cache"))
    summaries.source_file(str(path), text, None)
    summaries.save()
    parsed, summarize, text = [], cache.summarize, text.replace(b"fn void f7() {}", b"int x;\nint y;")
    monkeypatch.setattr(cache, "summarize", lambda *given: parsed.append(given) or summarize(*given))
    assert summaries.source_file(str(path), text, None).summaries() == source.SourceFile("a", text, None).summaries()
    assert len(parsed) == 2


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data.replace(b"Point", b"Paint"),
        lambda data: digest(body := marshal.dumps({"a.c3": 1})) + body,
        lambda data: digest(body := marshal.dumps(compile("exit(3)", "", "exec"))) + body,
    ],
)
def test_damage_is_a_miss_and_is_mended(load, tmp_path, damage):
    load()
    (pack,) = (tmp_path / "cache/index").iterdir()
    pack.write_bytes(damage(pack.read_bytes()))
    assert [load(), load()] == ["miss", "hit"]


def test_a_folder_that_cannot_be_written_costs_nothing_else(load, tmp_path):
    (tmp_path / "cache").write_text("a file")
    assert [load(), load()] == ["miss", "miss"]


def test_a_failed_write_leaves_the_old_pack(load, tmp_path, monkeypatch):
    def full_disk(*arguments):
        raise OSError(28, "No space left on device")

    load()
    monkeypatch.setattr(os, "replace", full_disk)
    assert [load(b"int x;"), load()] == ["miss", "hit"]
    assert len(os.listdir(tmp_path / "cache/index")) == 1


def test_two_servers_at_once(load, tmp_path):
    servers = [SummaryCache(str(tmp_path / "cache")) for _ in range(2)]
    (tmp_path / "a.c3").write_bytes(TEXT)
    for server, text in zip(servers, (b"int x;", TEXT), strict=True):
        server.source_file(str(tmp_path / "a.c3"), text, V08)
    for server in servers:
        server.save()
    assert load() == "hit"


def test_a_helper_fills_the_cache_from_the_end(load, tmp_path, monkeypatch):
    monkeypatch.setattr(helpers, "MIN_FILES", 1)
    monkeypatch.setattr(helpers, "spare_cores", lambda: 1)
    paths = [tmp_path / name / "a.c3" for name in ("first", "last")]
    for path in paths:
        path.parent.mkdir()
        path.write_bytes(TEXT)
    helping = helpers.Helpers()
    helping.start(SummaryCache(str(tmp_path / "cache")), list(map(str, paths)), V08)
    assert [process.wait(60) for process in helping.processes] == [0]
    helping.stop()
    assert [load(name="first/a.c3"), load(name="last/a.c3")] == ["miss", "hit"]


def test_the_size_is_bounded(load, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "MAX_BYTES", 3 * 4096)
    for number in range(6):
        load(name=f"{number}/a.c3")
    assert len(os.listdir(tmp_path / "cache/index")) == 3


def test_the_indexing_of_a_large_file_pauses_and_goes_on_where_it_was_dropped(tmp_path, monkeypatch):
    parsed, summarize = [], source.summarize
    monkeypatch.setattr(cache, "summarize", lambda *arguments: parsed.append(1) or summarize(*arguments))
    monkeypatch.setattr(cache, "LARGE_FILE_BYTES", 1)
    summaries, path = SummaryCache(str(tmp_path / "cache")), str(tmp_path / "a.c3")
    job = summaries.indexing(path, TEXT, V08)
    next(job), next(job)
    job.close()
    assert len(parsed) == 2
    assert len(summaries.source_file(path, TEXT, V08).items) == len(parsed) == 4
