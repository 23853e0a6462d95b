"""Plays an editor: starts the installed server on examples/garden, asks it a few things, and prints the answers.

Arguments go to the server, such as --stdlib-path. A first one of --server=PROGRAM names another server to start.
No file is changed.
"""

import asyncio
import sys
import textwrap
from pathlib import Path

from lsprotocol import types
from pygls.lsp.client import LanguageClient
from pygls.uris import to_fs_path

PROJECT = Path(__file__).resolve().parent.parent / "examples" / "garden"
MAIN = PROJECT / "src" / "main.c3"
TEXT = MAIN.read_text(encoding="utf-8")
DOCUMENT = types.TextDocumentIdentifier(MAIN.as_uri())
CAPABILITIES = types.ClientCapabilities(
    workspace=types.WorkspaceClientCapabilities(
        diagnostics=types.DiagnosticWorkspaceClientCapabilities(refresh_support=True)
    ),
    text_document=types.TextDocumentClientCapabilities(
        diagnostic=types.DiagnosticClientCapabilities(),
        hover=types.HoverClientCapabilities(content_format=[types.MarkupKind.PlainText]),
    ),
)
UNASKED = (
    types.WINDOW_SHOW_MESSAGE,
    types.WINDOW_LOG_MESSAGE,
    types.WORKSPACE_DIAGNOSTIC_REFRESH,
    "c3ls/projectChanged",
)
PATIENCE_S = 120


def show(title: str, lines: list[str]) -> None:
    if not lines:
        raise LookupError(f"The server had no answer for: {title}")
    print(f"\n{title}\n" + textwrap.indent("\n".join(lines), "    "))


def position_of(word: str, text: str = TEXT) -> types.Position:
    before = text[: text.index(word)].split("\n")
    return types.Position(len(before) - 1, len(before[-1]))


def describe(location: types.Location) -> str:
    path = Path(to_fs_path(location.uri))
    line = location.range.start.line
    code = path.read_text(encoding="utf-8").split("\n")[line].strip()
    return f"{path.relative_to(PROJECT) if path.is_relative_to(PROJECT) else path}:{line + 1}: {code}"


class Tour:
    def __init__(self, client: LanguageClient) -> None:
        self.client = client
        self.version = 1
        client.text_document_did_open(
            types.DidOpenTextDocumentParams(types.TextDocumentItem(DOCUMENT.uri, "c3", 1, TEXT))
        )

    async def run(self) -> None:
        symbols = await self.client.text_document_document_symbol_async(types.DocumentSymbolParams(DOCUMENT))
        show("Symbols of src/main.c3", [f"{each.kind.name.lower()} {each.name}" for each in symbols or ()])
        hover = await self.client.text_document_hover_async(types.HoverParams(DOCUMENT, position_of("seeds_for")))
        show("Hover on seeds_for", hover.contents.value.splitlines() if hover else [])
        show("Definition of Circle", await self.definition("Circle"))
        no_library = ["It is in the standard library. Install c3c, or add --stdlib-path DIR to this command."]
        show("Definition of io::printfn", await self.definition("printfn") or no_library)
        show("Completion after typing 'tub.'", await self.completions("tub."))
        for mistake in ("tub.radius = 2", "int seeds = planting::seeds_for(&tub, CARROT);"):
            show(f"Errors after typing '{mistake}'", await self.errors(mistake))
        show(
            "Errors after mending it",
            await self.errors("int seeds = planting::seeds_for(&tub, CARROT) ?? 0;") or ["none"],
        )

    def type_in_main(self, code: str) -> types.Position:
        """Puts code on the blank line of main, and returns the position after it."""
        text = TEXT.replace("\n\n\treport(", f"\n\t{code}\n\treport(", 1)
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(self.version, DOCUMENT.uri)
        change = types.TextDocumentContentChangeWholeDocument(text)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))
        return position_of("\n\treport(", text)

    async def definition(self, word: str) -> list[str]:
        found = await self.client.text_document_definition_async(types.DefinitionParams(DOCUMENT, position_of(word)))
        return [describe(location) for location in found or ()]

    async def completions(self, code: str) -> list[str]:
        params = types.CompletionParams(DOCUMENT, self.type_in_main(code))
        found = await self.client.text_document_completion_async(params)
        items = sorted(found.items, key=lambda item: item.sort_text or item.label)
        return [f"{item.label:8} {item.detail or ''}" for item in items[:5]]

    async def errors(self, code: str) -> list[str]:
        self.type_in_main(code)
        report = await self.client.text_document_diagnostic_async(types.DocumentDiagnosticParams(DOCUMENT))
        errors = [each for each in report.items if each.severity == types.DiagnosticSeverity.Error]
        return [f"line {each.range.start.line + 1}: {each.message}" for each in errors]


def server_command(arguments: list[str]) -> list[str]:
    if arguments and arguments[0].startswith("--server="):
        return [arguments[0].removeprefix("--server="), *arguments[1:]]
    return [sys.executable, "-m", "c3ls", *arguments]


async def main() -> None:
    client = LanguageClient("c3ls-demo", "1")
    for unasked in UNASKED:
        client.feature(unasked)(lambda params: None)
    await client.start_io(*server_command(sys.argv[1:]))
    await client.initialize_async(types.InitializeParams(CAPABILITIES, root_uri=PROJECT.as_uri()))
    client.initialized(types.InitializedParams())
    try:
        await Tour(client).run()
    finally:
        await client.shutdown_async(None)
        client.exit(None)
        await client.stop()


if __name__ == "__main__":
    asyncio.run(asyncio.wait_for(main(), PATIENCE_S))
