"""The installed server and editors/nvim in real Neovim, on a copy of examples/garden."""

import os
import shutil
import sys
from pathlib import Path

import pytest
from disk_files import write_stdlib
from real_neovim import ENABLE


def with_stdlib(folder):
    return f"vim.lsp.config('c3ls', {{ settings = {{ c3ls = {{ stdlibPath = [[{folder}]] }} }} }})\n{ENABLE}"


def test_an_error_appears_and_clears_while_typing(nvim):
    nvim.go_to("Circle tub")
    nvim.type("oint rows = 3")
    [(line, message)] = nvim.until(
        lambda: [error for error in nvim.errors() if error[0] == "int rows = 3"] and nvim.errors()
    )
    assert line == "int rows = 3"
    assert "';'" in message
    nvim.type(";")
    nvim.until(lambda: not nvim.errors())


def test_hover_shows_the_declaration_and_its_doc(nvim):
    nvim.go_to("seeds_for")
    nvim.type("K")
    shown = nvim.until(nvim.floating_text)
    assert "seeds_for(Shape bed, Crop crop)" in shown
    assert "Counts the seeds" in shown


def test_jump_to_a_definition_in_another_file(nvim, garden):
    nvim.go_to("seeds_for")
    nvim.type("<C-]>")
    nvim.until(lambda: nvim.file == garden / "src" / "planting.c3")
    assert nvim.line.startswith("fn int? seeds_for(")


def test_accepting_a_completion_adds_its_import(nvim):
    nvim.api.exec_lua("vim.lsp.completion.enable(true, vim.lsp.get_clients()[1].id, 0)")
    nvim.api.options["completeopt"] = "menuone,noinsert,fuzzy"
    nvim.go_to("Circle tub")
    nvim.type("odouble feet = to_fee<C-x><C-o>")
    nvim.until(lambda: nvim.api.call("pumvisible"))
    nvim.type("<C-y>")
    nvim.until(lambda: "double feet = units::to_feet(" in nvim.line)
    nvim.until(lambda: any(line.startswith("import") and "units" in line for line in nvim.api.current.buffer[:]))


def test_rename_changes_every_file(nvim, garden):
    nvim.go_to("seeds_for")
    nvim.api.exec_lua("vim.lsp.buf.rename('seed_count')")
    nvim.until(lambda: "seed_count" in nvim.line)
    nvim.api.command("wall")
    texts = {path.name: path.read_text(encoding="utf-8") for path in garden.rglob("*.c3")}
    assert {name for name in texts if "seed_count" in texts[name]} == {"main.c3", "planting.c3", "planting_test.c3"}
    assert not any("seeds_for" in text for text in texts.values())


def test_a_jump_into_the_library_stays_with_the_projects_server(start_neovim, garden, tmp_path):
    stdlib = write_stdlib(tmp_path.resolve() / "lib")
    nvim = start_neovim(with_stdlib(stdlib))
    nvim.open(garden / "src" / "main.c3")
    nvim.go_to("String")
    nvim.type("<C-]>")
    nvim.until(lambda: nvim.file == stdlib / "std" / "core" / "string.c3" and nvim.servers())
    assert [
        Path(root) for root in nvim.lua("vim.tbl_map(function(c) return c.root_dir end, vim.lsp.get_clients())")
    ] == [garden]


@pytest.mark.skipif("C3LS_TEST_STDLIB" not in os.environ, reason="C3LS_TEST_STDLIB names no real standard library")
def test_hover_and_jump_into_the_real_standard_library(start_neovim, garden):
    nvim = start_neovim(with_stdlib(os.environ["C3LS_TEST_STDLIB"]))
    nvim.open(garden / "src" / "main.c3")
    nvim.go_to("printfn")
    nvim.type("K")
    assert "std::io" in nvim.until(nvim.floating_text)
    nvim.type("<C-]>")
    nvim.until(lambda: nvim.file.parts[-3:] == ("std", "io", "io.c3"))
    assert " printfn(" in nvim.line


def test_the_lspconfig_entry_runs_our_command(start_neovim, garden, tmp_path):
    """C3LS_TEST_LSPCONFIG may name a checkout of nvim-lspconfig, to use in place of the stand-in."""
    stand_in = tmp_path / "lspconfig"
    (stand_in / "lsp").mkdir(parents=True)
    entry = "return { filetypes = { 'c3' }, root_markers = { 'project.json' }, cmd = { 'c3lsp' } }"
    (stand_in / "lsp" / "c3_lsp.lua").write_text(entry)
    init = "vim.lsp.config('c3_lsp', { cmd = { 'c3ls' } })\nvim.lsp.enable('c3_lsp')"
    nvim = start_neovim(init, plugin=os.environ.get("C3LS_TEST_LSPCONFIG", stand_in))
    nvim.open(garden / "src" / "main.c3")
    assert nvim.servers() == ["c3_lsp"]
    nvim.go_to("Circle")
    nvim.type("<C-]>")
    nvim.until(lambda: nvim.file.name == "geometry.c3")


def test_checkhealth_reports_the_server_and_the_project(nvim, garden):
    report = nvim.health()
    assert "OK c3ls " in report
    assert str(garden / "project.json") in report
    assert "ERROR" not in report


@pytest.mark.parametrize(
    ("command", "complaint"),
    [("'no-such-c3ls'", "was not found"), (f"[[{sys.executable}]]", "is another program")],
    ids=["missing", "namesake"],
)
def test_checkhealth_says_how_to_get_the_right_server(start_neovim, command, complaint):
    report = start_neovim(f"vim.lsp.config('c3ls', {{ cmd = {{ {command} }} }})").health()
    assert complaint in report
    assert ":C3lsInstall" in report
    assert "vim.lsp.enable('c3ls')" in report


@pytest.mark.skipif(not shutil.which(os.environ.get("CC", "cc")), reason="there is no C compiler")
def test_the_installed_parser_highlights_and_folds(start_neovim, garden):
    installer = start_neovim("")
    installer.api.command("C3lsInstallParser")
    assert "is installed" in installer.messages()
    nvim = start_neovim("")
    nvim.edit(garden / "src" / "planting.c3")
    assert nvim.lua("vim.treesitter.get_parser():parse()[1]:root():has_error()") is False
    for text, capture in [("faultdef", "keyword.type"), ("to_metres", "function.call"), ("Shape", "type")]:
        nvim.go_to(text)
        assert nvim.lua("vim.treesitter.get_captures_at_cursor()")[-1] == capture
    nvim.api.command("setlocal foldmethod=expr foldexpr=v:lua.vim.treesitter.foldexpr()")
    nvim.go_to("int plants")
    assert nvim.api.call("foldlevel", ".") == 1
