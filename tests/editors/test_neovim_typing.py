"""Typing in real Neovim: indentation, colours, snippets and what opens after a completion."""

import pytest
from real_neovim import CHECKOUT

SAMPLE = (CHECKOUT / "tests" / "editors" / "typed.c3").read_text(encoding="utf-8").splitlines()


def test_typing_with_no_indentation_gives_the_formatters(start_neovim, tmp_path):
    nvim = start_neovim("")
    nvim.edit(tmp_path / "typed.c3")
    nvim.api.command("setlocal formatoptions-=r")
    nvim.type("i" + "<CR>".join(line.strip().replace("<", "<lt>") for line in SAMPLE) + "<Esc>")
    nvim.until(lambda: len(nvim.api.current.buffer) == len(SAMPLE) and nvim.line == "}")
    assert nvim.api.current.buffer[:] == SAMPLE


def test_reindenting_keeps_text_and_lined_up_lines(start_neovim, tmp_path):
    kept = [
        "fn void f()",
        "{",
        "  call(1,",
        "       2);",
        "  String s = `{",
        " raw`; /* {",
        "     */",
        "  f('{');",
        "}",
    ]
    nvim = start_neovim("vim.o.expandtab, vim.o.shiftwidth = true, 2")
    nvim.edit(tmp_path / "typed.c3")
    nvim.api.current.buffer[:] = [line.lstrip("\t") for line in SAMPLE] + kept
    nvim.api.command("silent normal! gg=G")
    assert nvim.api.current.buffer[:] == [line.replace("\t", "  ") for line in SAMPLE] + kept


def test_colours_need_no_parser_and_no_server(start_neovim, tmp_path):
    nvim = start_neovim("")
    nvim.edit(tmp_path / "colours.c3")
    nvim.api.current.buffer[:] = ["<* prose", " @param n *>", 'bool[<*>] m = "text"; /* a /* b */ nested */ Pot // end']
    expected = {"prose": "Comment", "@param": "Special", "text": "Constant", "nested": "Comment", "Pot": "Type"}
    for text, group in (expected | {"end": "Comment", "m =": ""}).items():
        nvim.go_to(text)
        shown = nvim.api.eval("synIDattr(synIDtrans(synID(line('.'), col('.'), 1)), 'name')")
        assert shown.replace("String", "Constant") == group, text


def enable_completion(nvim):
    nvim.api.exec_lua("vim.lsp.completion.enable(true, vim.lsp.get_clients()[1].id, 0, { autotrigger = true })")
    nvim.api.options["completeopt"] = "menuone,noinsert,fuzzy"


def accept(nvim, keys):
    nvim.type(keys)
    nvim.until(lambda: nvim.api.call("pumvisible"))
    nvim.type("<C-y>")


def test_accepting_a_call_opens_its_signature(nvim):
    enable_completion(nvim)
    nvim.go_to("Circle tub")
    accept(nvim, "orepor<C-x><C-o>")
    assert "report(String name" in nvim.until(nvim.floating_text)


def test_a_blank_opens_the_values_of_an_enum(nvim):
    enable_completion(nvim)
    nvim.go_to("int? seeds")
    nvim.type("oif (crop == ")
    items = nvim.until(lambda: nvim.api.call("complete_info")["items"])
    assert "PUMPKIN" in [each["word"] for each in items]


def test_a_keyword_completes_as_a_snippet(nvim):
    enable_completion(nvim)
    nvim.go_to("Circle tub")
    row = nvim.api.current.window.cursor[0]
    accept(nvim, "owhil<C-x><C-o>")
    nvim.until(lambda: nvim.api.current.buffer[row : row + 4] == ["\twhile (condition)", "\t{", "\t\t", "\t}"])


def test_a_closing_word_outdents_while_the_menu_is_open(nvim):
    enable_completion(nvim)
    nvim.api.options["completeopt"] = "menuone,noselect"
    nvim.go_to("Circle tub")
    row = nvim.api.current.window.cursor[0]
    nvim.type("o$if true:<CR>")
    for word in ("else", "endif"):
        nvim.type("$")
        nvim.until(lambda: nvim.api.call("pumvisible"))
        nvim.type(word + "<CR>")
    nvim.type("// end")
    nvim.until(lambda: nvim.line.endswith("// end"))
    assert nvim.api.current.buffer[row : row + 4] == ["\t$if true:", "\t$else", "\t$endif", "\t// end"]


@pytest.mark.parametrize(
    ("keys", "arguments"),
    [('"a) (b", &tub, f((1)));', '"a) (b", &tub, f((1))'), ('"a", &tub<End>;', '"a", &tub'), (");", "")],
)
def test_a_completed_call_is_typed_as_without_completion(nvim, keys, arguments):
    enable_completion(nvim)
    nvim.go_to("Circle tub")
    accept(nvim, "orepor<C-x><C-o>")
    nvim.until(lambda: nvim.line == "\treport()")
    nvim.type(keys)
    nvim.until(lambda: nvim.line == f"\treport({arguments});")
