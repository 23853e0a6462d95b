"""A pytest-lsp client on a real server process, with the chores of an editor done."""

import asyncio

from build_under_test import SERVER_COMMAND
from disk_files import write_files, write_stdlib
from lsprotocol import types
from pytest_lsp import client_capabilities, make_test_lsp_client

from c3ls.text.decoding import from_disk
from c3ls.text.lines import Encoding, LineIndex

PROFILES = ("visual-studio-code", "neovim", "emacs")
PATIENCE_S = 60


class Editor:
    """Files are named by their path from `root`. Requests go through `client`:

    reply = await editor.client.text_document_hover_async(types.HoverParams(*editor.cursor))
    """

    def __init__(self, folder):
        self.root = folder.resolve() / "work"
        self.stdlib = folder.resolve() / "lib"
        self.client = make_test_lsp_client()
        self.texts = {}
        self.versions = {}
        self.registrations = []
        self.project_changes = 0

    async def start(self, marked, profile, *, stdlib="0.8", settings=None, flags=(), adjust=None, **hello):
        """Writes the files, and opens the one with the cursor. `adjust` may change the profile's capabilities."""
        self.root.mkdir(exist_ok=True)
        self._cursor, self.spans = write_files(self.root, marked)
        if stdlib:
            flags = [f"--stdlib-path={write_stdlib(self.stdlib, stdlib)}", *flags]
        capabilities = client_capabilities(profile)
        if adjust:
            adjust(capabilities)
        self._listen()
        await self.client.start_io(*SERVER_COMMAND, *flags)
        hello = {"workspace_folders": [types.WorkspaceFolder(self.root.as_uri(), "work")]} | hello
        params = types.InitializeParams(capabilities, initialization_options=settings, **hello)
        self.offers = (await self.client.initialize_session(params)).capabilities
        self.encoding = Encoding(self.offers.position_encoding)
        if self._cursor:
            self.open(self._cursor[0])

    def _listen(self):
        @self.client.feature(types.CLIENT_REGISTER_CAPABILITY)
        def register(params):
            self.registrations += params.registrations

        @self.client.feature("c3ls/projectChanged")
        def project_changed(params):
            self.project_changes += 1

    async def stop(self):
        await asyncio.wait_for(self.client.shutdown_session(), PATIENCE_S)
        await self.client.stop()

    def uri(self, name):
        return name if name.startswith("untitled:") else (self.root / name).as_uri()

    def document(self, name=None):
        return types.TextDocumentIdentifier(self.uri(name or self._cursor[0]))

    def text(self, name):
        return self.texts[name] if name in self.texts else from_disk((self.root / name).read_bytes())

    def position(self, name, offset):
        return types.Position(*LineIndex(self.text(name)).position(offset, self.encoding))

    def range(self, name, start, end):
        return types.Range(self.position(name, start), self.position(name, end))

    def range_of(self, name, word):
        """Of its first occurrence."""
        start = self.text(name).index(word.encode())
        return self.range(name, start, start + len(word.encode()))

    @property
    def cursor(self):
        """The document and the position of ‸."""
        return self.document(), self.position(*self._cursor)

    @property
    def marked(self):
        """The location of each «span»."""
        return [types.Location(self.uri(span[0]), self.range(*span)) for span in self.spans]

    def write(self, marked):
        write_files(self.root, marked)

    def open(self, name, text=None):
        self.texts[name] = self.text(name) if text is None else text.encode()
        self.versions[name] = 1
        item = types.TextDocumentItem(self.uri(name), "c3", 1, self.texts[name].decode())
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def replace(self, name, old, new):
        """Edits the first occurrence."""
        change = types.TextDocumentContentChangePartial(self.range_of(name, old), new)
        self.texts[name] = self.texts[name].replace(old.encode(), new.encode(), 1)
        self.versions[name] += 1
        document = types.VersionedTextDocumentIdentifier(self.versions[name], self.uri(name))
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    def close(self, name):
        del self.texts[name]
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.document(name)))

    async def definition(self, name=None, word=None):
        """The locations for the first occurrence of a word, or else for the cursor."""
        place = (self.document(name), self.range_of(name, word).start) if word else self.cursor
        found = await self.client.text_document_definition_async(types.DefinitionParams(*place))
        return [
            types.Location(each.target_uri, each.target_selection_range) if hasattr(each, "target_uri") else each
            for each in found or ()
        ]

    async def until(self, condition):
        """Waits for what the server sends unasked; returns the condition's value."""
        async with asyncio.timeout(PATIENCE_S):
            while not (value := condition()):
                await asyncio.sleep(0.01)
        return value

    async def diagnostics(self, name, until=lambda found: True):
        """Pulled or pushed, as the profile prefers; waits until they meet the condition."""
        uri = self.uri(name)
        async with asyncio.timeout(PATIENCE_S):
            while True:
                if self.offers.diagnostic_provider:
                    params = types.DocumentDiagnosticParams(self.document(name))
                    found = (await self.client.text_document_diagnostic_async(params)).items
                else:
                    found = self.client.diagnostics.get(uri)
                if found is not None and until(list(found)):
                    return list(found)
                await asyncio.sleep(0.01)
