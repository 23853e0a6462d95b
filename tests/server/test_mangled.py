"""No feature fails, at any position of a truncated or mangled file."""

from disk_files import write_stdlib
from hypothesis import given, settings
from hypothesis import strategies as st

from c3ls.server.features.table import HANDLERS

URI = "untitled:mangled"
SOURCE = """module shop::till <Coin>;
import std::io;
faultdef EMPTY;
enum Size : int (String label) { SMALL { "é" }, LARGE { "😀" } }
interface Priced { fn int price(); }
struct Item (Priced) { Size size; union { int cents; Coin coin; } }
<* Sums up.
 @param [&in] items : "what was bought"
 @require count > 0
*>
macro @each(Item* items, int count; @body(Item item)) { for (int i; i < count; i++) @body(items[i]); }
fn int Item.price(&self) @dynamic => self.cents;
fn int? total(Item[] items, int start = 0)
{
	if (!items.len) return EMPTY~;
	@each(items.ptr, count: 1; Item item) { start += item.price(); };
	$if $defined(io::printn): io::printn(Size.SMALL.label); $endif
	switch OUT: (items[0].size) { case LARGE: break OUT; default: Item x = { .cents = 1 }; }
	return start;
}
"""
SCRAPS = ["", *"{}()[];.,\"'`\\@$#\f\u2028😀\n\r", "::", "<*", "*>", "/*", "fn ", "$if ", "struct ", "module "]
PLACES = st.integers(0, len(SOURCE))


def position(text, index):
    lines = text[:index].replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


def test_no_request_fails(connect, tmp_path):
    wire = connect()
    wire.initialize(None, initializationOptions={"stdlibPath": str(write_stdlib(tmp_path))})
    wire.open(URI, SOURCE)
    methods = [method for method in HANDLERS if method.startswith("textDocument/")]

    @settings(derandomize=True, database=None, deadline=None, max_examples=40)
    @given(PLACES, st.sampled_from([0, 1, 8, len(SOURCE)]), st.sampled_from(SCRAPS), st.none() | PLACES)
    def check(start, length, scrap, elsewhere):
        text = SOURCE[:start] + scrap + SOURCE[start + length :]
        wire.change(URI, text)
        at = position(text, start + len(scrap) if elsewhere is None else elsewhere)
        params = {
            "textDocument": {"uri": URI},
            "position": at,
            "positions": [at],
            "range": {"start": position(text, start), "end": at},
            "context": {"includeDeclaration": True, "diagnostics": [], "triggerKind": 1, "isRetrigger": False},
            "options": {"tabSize": 4, "insertSpaces": False},
            "ch": "}",
            "newName": "renamed",
            "previousResultId": "",
        }
        replies = {method: wire.ask(method, **params) for method in methods}
        refused = -32803
        assert {method: code for method, code in replies.items() if isinstance(code, int) and code != refused} == {}

    check()
