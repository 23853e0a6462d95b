"""What the specification asks, and common editors do not show."""

import os

import pytest

PUSH = "textDocument/publishDiagnostics"
TEXT = "module app;\n<* Gives *one*. *>\nfn int one(int seed)\n{\n\treturn 1;\n}\nint x = one(2);\n"
IN_NAME, IN_CALL = {"line": 6, "character": 10}, {"line": 6, "character": 12}


@pytest.fixture
def start(connect, tmp_path):
    def start(**capabilities):
        wire, file = connect(), tmp_path / "a.c3"
        file.write_text(TEXT)
        wire.initialize(tmp_path, {"textDocument": capabilities})
        wire.uri = file.as_uri()
        wire.open(wire.uri, TEXT)
        wire.at = lambda method, position, **more: wire.ask(
            f"textDocument/{method}", textDocument={"uri": wire.uri}, position=position, **more
        )
        return wire

    return start


def test_a_link_covers_the_whole_declaration(start):
    (link,) = start(definition={"linkSupport": True}).at("definition", IN_NAME)
    assert link["targetRange"]["end"] == {"line": 5, "character": 1}
    assert link["targetRange"]["start"]["character"] == 0
    assert link["targetSelectionRange"]["start"] == {"line": 2, "character": 7}


def test_unknown_enum_values_are_ignored(start):
    wire = start()
    item = wire.at("completion", IN_NAME, context={"triggerKind": 99})["items"][0]
    assert wire.ask("completionItem/resolve", **item | {"kind": 99, "tags": [7]})["kind"] == 99
    assert wire.at("signatureHelp", IN_CALL, context={"triggerKind": 99, "isRetrigger": False})["signatures"]
    span = {"start": IN_NAME, "end": IN_NAME}
    context = {"triggerKind": 9, "diagnostics": [{"range": span, "message": "?", "severity": 9, "tags": [9]}]}
    actions = wire.ask("textDocument/codeAction", textDocument={"uri": wire.uri}, range=span, context=context)
    assert not isinstance(actions, int)
    assert wire.at("completion", IN_NAME, context={"triggerKind": []}) == -32602


@pytest.mark.parametrize("formats", [["plaintext", "markdown"], ["markdown", "plaintext"]])
def test_the_preferred_format_is_used(start, formats):
    listed = {"documentationFormat": formats}
    wire = start(signatureHelp={"signatureInformation": listed}, completion={"completionItem": listed})
    doc = wire.at("signatureHelp", IN_CALL)["signatures"][0]["documentation"]
    assert (doc["kind"] if isinstance(doc, dict) else "plaintext") == formats[0]
    item = next(each for each in wire.at("completion", IN_NAME)["items"] if each["label"] == "one")
    assert wire.ask("completionItem/resolve", **item)["documentation"]["kind"] == formats[0]


@pytest.mark.skipif(os.name == "nt", reason="few users may make links")
@pytest.mark.parametrize("closes_link", [True, False])
def test_one_file_under_two_uris(start, tmp_path, closes_link):
    wire = start()
    (tmp_path / "link.c3").symlink_to("a.c3")
    link = (tmp_path / "link.c3").as_uri()
    closed, kept = (link, wire.uri) if closes_link else (wire.uri, link)
    wire.open(link, TEXT)
    wire.change(closed, "int = ;")
    assert wire.told(PUSH, lambda params: params["uri"] == closed and params["diagnostics"])
    wire.seen.clear()
    wire.notify("textDocument/didClose", textDocument={"uri": closed})
    assert wire.told(PUSH, lambda params: params == {"uri": closed, "diagnostics": []})
    # The edit counts in the text that this URI has.
    change = {"range": {"start": IN_CALL, "end": IN_CALL}, "text": "= "}
    wire.notify("textDocument/didChange", textDocument={"uri": kept, "version": 2}, contentChanges=[change])
    found = wire.told(PUSH, lambda params: params["uri"] == kept and params["diagnostics"])["params"]["diagnostics"]
    assert 6 in {each["range"]["start"]["line"] for each in found}
