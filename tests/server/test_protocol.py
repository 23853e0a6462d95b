"""Whatever an editor sends gets the reply that the protocol specifies."""

import dataclasses
import subprocess
import sys
import threading
import time

import pytest

from c3ls.server import parent_process, stdio
from c3ls.server.features.table import HANDLERS
from c3ls.server.request import Handler, Refusal

PARSE_ERROR, INVALID_REQUEST, NOT_FOUND, INVALID_PARAMS, INTERNAL = -32700, -32600, -32601, -32602, -32603
NOT_INITIALIZED, CANCELLED, MODIFIED, FAILED = -32002, -32800, -32801, -32803
URI = "untitled:a"
DOCUMENT = {"textDocument": {"uri": URI}}


def at(line, character, uri=URI):
    return {"textDocument": {"uri": uri}, "position": {"line": line, "character": character}}


@pytest.fixture
def wire(connect):
    wire = connect()
    wire.initialize(None)
    wire.open(URI, "int a;\nint b = a")
    return wire


@pytest.fixture
def handle(monkeypatch):
    def register(function):
        handler = Handler(function, {}, True, False, False, lambda params: params["textDocument"]["uri"])
        monkeypatch.setitem(HANDLERS, function.__name__, handler)

    return register


def test_the_life_cycle(connect):
    wire = connect(["--unknown-flag"])
    wire.open(URI, "ignored")
    assert wire.ask("textDocument/definition", **at(0, 0)) == NOT_INITIALIZED
    wire.initialize(None)
    assert wire.ask("initialize", capabilities={}) == INVALID_REQUEST
    assert wire.ask("shutdown") is None
    assert wire.ask("textDocument/definition", **at(0, 0)) == wire.ask("shutdown") == INVALID_REQUEST
    wire.notify("exit")
    assert wire.ended() == 0


def test_exit_without_shutdown(wire):
    wire.notify("exit")
    assert wire.ended() == 1


def test_the_process_ends_with_its_input(connect):
    wire = connect([])
    wire.output.write(b"Content-Length: 100\r\n\r\n{")
    wire.close()
    assert wire.ended() == 1


def test_the_server_ends_with_its_editor(connect, monkeypatch):
    seen = threading.Event()
    monkeypatch.setattr(parent_process, "_POLL_INTERVAL_S", 0.01)
    if exists := getattr(parent_process, "_exists", None):
        monkeypatch.setattr(parent_process, "_exists", lambda process: (exists(process), seen.set())[0])
    with subprocess.Popen(
        [sys.executable, "-S", "-c", "import sys; sys.stdin.read()"], stdin=subprocess.PIPE
    ) as editor:
        wire = connect()
        wire.initialize(None, processId=editor.pid)
        seen.wait(10)
    assert wire.ended() == 1


@pytest.mark.parametrize(
    ("message", "message_id", "code"),
    [
        (b"{nonsense", None, PARSE_ERROR),
        (b'"\xff"', None, PARSE_ERROR),
        (b"[]", None, INVALID_REQUEST),
        (b"null", None, INVALID_REQUEST),
        (b'{"id": 1, "method": "shutdown"}', 1, INVALID_REQUEST),
        ({"id": 1}, 1, INVALID_REQUEST),
        ({"id": 1, "method": 5}, 1, INVALID_REQUEST),
        ({"id": [], "method": "shutdown"}, None, INVALID_REQUEST),
        ({"id": 1, "method": "what/ever"}, 1, NOT_FOUND),
        ({"id": 1, "method": "$/cancelRequest", "params": {"id": 5}}, 1, NOT_FOUND),
        ({"id": "x", "method": "textDocument/definition"}, "x", INVALID_PARAMS),
        ({"id": 0, "method": "textDocument/definition", "params": DOCUMENT}, 0, INVALID_PARAMS),
        ({"id": 1, "method": "textDocument/definition", "params": at(-1, 0)}, 1, INVALID_PARAMS),
        ({"id": 1, "method": "c3ls/projectInfo", "params": {"uri": 5}}, 1, INVALID_PARAMS),
        ({"id": 1, "method": "c3ls/projectInfo", "params": {"uri": None}}, 1, INVALID_PARAMS),
    ],
)
def test_a_bad_request_gets_its_error(wire, message, message_id, code):
    wire.send(message)
    assert wire.reply_to(message_id) == code
    assert wire.ask("textDocument/definition", **at(1, 8))


def test_bad_notifications_and_replies_change_nothing(wire):
    wire.change("untitled:never-opened", "x")
    for method in ("didOpen", "didChange", "didClose", "didSave", "whatever"):
        wire.notify(f"textDocument/{method}", textDocument=7)
    wire.send({"method": "$/cancelRequest"}, {"method": "workspace/didChangeConfiguration", "params": [1]})
    wire.send({"id": 99, "result": 1}, {"id": None, "error": {}}, {"method": "workspace/didChangeWatchedFiles"})
    assert wire.ask("textDocument/definition", **at(1, 8))
    assert not [each for each in wire.seen if "error" in each]


def test_headers_in_any_case_and_after_junk(wire):
    body = b'{"jsonrpc": "2.0", "id": 1, "method": "shutdown"}'
    wire.output.write(b"junk\r\nleft overcontent-length:%d\r\nContent-Type: x\r\n\r\n%s" % (len(body), body))
    wire.output.flush()
    assert wire.reply_to(1) is None


def test_odd_params_of_initialize(connect):
    wire = connect()
    hello = {"capabilities": {"general": {"positionEncodings": 5}}, "workspaceFolders": [5], "processId": "x"}
    assert wire.ask("initialize", **hello)["capabilities"]["positionEncoding"] == "utf-16"


def test_places_that_do_not_exist(wire, tmp_path):
    assert wire.ask("textDocument/definition", **at(99, 99))[0]["range"]["start"] == {"line": 0, "character": 4}
    for uri in ((tmp_path / "gone.c3").as_uri(), tmp_path.as_uri(), "untitled:closed", ""):
        assert wire.ask("textDocument/definition", **at(0, 0, uri)) is None


def test_a_failure_costs_one_request(wire, handle):
    @handle
    def fail(request, params):
        if params["how"] == "refuse":
            raise Refusal("no")
        return {1, 2} if params["how"] == "unserialisable" else 1 / 0

    assert [wire.ask("fail", how=how, **DOCUMENT) for how in ("refuse", "unserialisable", "crash")] == [
        FAILED,
        INTERNAL,
        INTERNAL,
    ]
    assert wire.ask("textDocument/definition", **at(1, 8))


def test_long_work_lets_others_in_and_can_be_stopped(wire, handle):
    @handle
    def endless(request, params):
        while True:
            yield

    wire.send(*({"id": number, "method": "endless", "params": DOCUMENT} for number in (1, 2)))
    assert wire.ask("textDocument/definition", **at(1, 8))
    wire.notify("$/cancelRequest", id=1)
    assert wire.reply_to(1) == CANCELLED
    wire.change(URI, "")
    assert wire.reply_to(2) == MODIFIED
    wire.send({"id": 3, "method": "endless", "params": DOCUMENT})
    assert wire.ask("shutdown") is None
    assert wire.reply_to(3) == CANCELLED


def edit(text):
    params = {"textDocument": {"uri": URI, "version": 2}, "contentChanges": [{"text": text}]}
    return {"method": "textDocument/didChange", "params": params}


def test_a_request_is_answered_for_the_text_that_it_was_sent_for(wire, handle):
    @handle
    def brief(request, params):
        yield time.sleep(0.02)
        return request.file.text.decode()

    wire.send({"id": 1, "method": "brief", "params": DOCUMENT}, edit(""))
    assert wire.reply_to(1) == "int a;\nint b = a"


@pytest.mark.parametrize(
    ("retried", "text", "answer"),
    [
        ([], "\n\nint a;\nint b = a", 3),
        ([], "int a;\nint b = a\n;", 1),
        ([], "int a;\nint b = 1", MODIFIED),
        (["textDocument/references"], "\n\nint a;\nint b = a", MODIFIED),
    ],
)
def test_a_long_search_moves_with_an_edit(connect, monkeypatch, retried, text, answer):
    def search(request, params):
        while request.file.text == b"int a;\nint b = a":
            yield
        return params.position.line

    wire = connect()
    wire.initialize(None, {"general": {"staleRequestSupport": {"cancel": True, "retryOnContentModified": retried}}})
    method = "textDocument/references"
    monkeypatch.setitem(HANDLERS, method, dataclasses.replace(HANDLERS[method], function=search))
    wire.open(URI, "int a;\nint b = a")
    wire.send({"id": 1, "method": method, "params": at(1, 8) | {"context": {"includeDeclaration": True}}}, edit(text))
    assert wire.reply_to(1) == answer


def test_a_stuck_server_does_not_outlive_its_input(wire, handle, monkeypatch):
    @handle
    def stuck(request, params):
        return wire.aborted.wait(60)

    monkeypatch.setattr(stdio, "_GRACE_S", 0.01)
    assert wire.ask("textDocument/definition", **at(1, 8))
    wire.send({"id": 1, "method": "stuck", "params": DOCUMENT})
    wire.output.close()
    assert wire.aborted.wait(60)


def test_an_edit_elsewhere_starts_a_job_again(wire, handle):
    @handle
    def patient(request, params):
        was_open = "untitled:b" in request.session.documents
        while not was_open:
            yield
        return "started again"

    wire.send({"id": 1, "method": "patient", "params": DOCUMENT})
    wire.open("untitled:b", "")
    assert wire.reply_to(1) == "started again"


def test_requests_wait_for_the_settings(connect):
    wire = connect()
    wire.initialize(None, {"workspace": {"configuration": True}}, initializationOptions={"platform": "wasm32"})
    wire.send({"id": 1, "method": "c3ls/projectInfo", "params": {"uri": URI}})
    wire.send({"id": wire.told("workspace/configuration")["id"], "result": [{"langVersion": "0.6", "platform": ""}]})
    info = wire.reply_to(1)
    assert info["version"] == "0.6" and info["platform"] != "wasm32"


def test_the_start_does_not_wait_for_the_analysis():
    script = "import sys, c3ls.server.stdio\nprint(*sys.modules)"
    imported = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "c3ls.server.session" in imported
    assert not {"c3ls.semantics.analyze", "c3ls.syntax.rules", "c3ls.syntax.repair"}.intersection(imported)
