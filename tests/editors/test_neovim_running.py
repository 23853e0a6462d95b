"""The plugin's commands that run, test and debug, with a real compiler."""

import os
import re
import shlex
import shutil

import pytest
from real_neovim import CHECKOUT, ENABLE

COMPILER = os.environ.get("C3LS_TEST_FULL_C3C")
NVIM_DAP = os.environ.get("C3LS_TEST_NVIM_DAP")
LLDB_DAP = next(filter(None, map(shutil.which, ["lldb-dap", *(f"lldb-dap-{n}" for n in range(30, 17, -1))])), None)
needs_compiler = pytest.mark.skipif(not COMPILER, reason="C3LS_TEST_FULL_C3C names no c3c that can build programs")
WITH_COMPILER = f"vim.lsp.config('c3ls', {{ settings = {{ c3ls = {{ compilerPath = [[{COMPILER}]] }} }} }})\n{ENABLE}"
SUMS = """module sums @test;
fn void add()
{
	assert(1 + 2 == 3);
}
fn void add_twice()
{
	int total = 5;
	assert(total == 4, "Twice is too much");
}
"""


def test_running_with_no_compiler_says_what_to_do(nvim):
    nvim.type(":C3lsRun<CR><CR>")
    nvim.until(lambda: "put c3c on PATH" in nvim.messages())


@needs_compiler
def test_run_passes_its_arguments(start_neovim, tmp_path):
    source = tmp_path / "echo it.c3"
    source.write_text('import std::io;\nfn void main(String[] args) => io::printfn("got %s.", args[1]);\n')
    nvim = start_neovim(WITH_COMPILER)
    nvim.open(source)
    nvim.type(r":C3lsRun two\ words<CR>")
    nvim.until(lambda: "got two words." in nvim.api.current.buffer[:])


@needs_compiler
def test_a_main_that_no_target_lists_runs_alone(start_neovim, garden):
    (garden / "tool.c3").write_text('import std::io;\nfn void main() => io::printn("The tool ran.");\n')
    nvim = start_neovim(WITH_COMPILER)
    nvim.open(garden / "tool.c3")
    nvim.type(":C3lsRun<CR>")
    nvim.until(lambda: "The tool ran." in nvim.api.current.buffer[:])
    assert "compiled alone" in nvim.messages()


@pytest.mark.parametrize("form", ["(%s:4:9) Error: No.", "%s:4:9: error: No."])
def test_a_build_error_goes_to_the_quickfix_list(start_neovim, garden, tmp_path, form):
    source, compiler = garden / "test" / "sums.c3", tmp_path / "c3c"
    source.write_text(SUMS)
    lines = [' 4: io::printn("a.c3:1:1: error: text");', form % source]
    compiler.write_text(f"#!/bin/sh\nprintf '%s\\n' {shlex.join(lines)} >&2\nexit 1\n")
    compiler.chmod(0o755)
    settings = f"compilerPath = [[{compiler}]], diagnostics = {{ compiler = false }}"
    nvim = start_neovim(
        f"vim.notify = function() end\nvim.lsp.config('c3ls', {{ init_options = {{ {settings} }} }})\n{ENABLE}"
    )
    nvim.open(source)
    nvim.go_to("1 + 2")
    nvim.type(":C3lsTest<CR>")
    (error,) = nvim.until(lambda: nvim.api.call("getqflist"))
    assert (error["bufnr"], error["lnum"], error["col"], error["text"]) == (1, 4, 9, "No.")


@needs_compiler
def test_only_the_test_at_the_cursor_counts(start_neovim, garden):
    (garden / "test" / "sums.c3").write_text(SUMS)
    nvim = start_neovim(WITH_COMPILER)
    nvim.open(garden / "test" / "sums.c3")
    nvim.go_to("1 + 2")
    nvim.type(":C3lsTest<CR>")
    nvim.until(lambda: "sums::add passed." in nvim.messages())
    nvim.go_to("int total")
    nvim.type(":C3lsTest<CR>")
    failure = nvim.until(lambda: nvim.api.call("getqflist"))[0]
    assert (failure["lnum"], failure["text"]) == (9, "Twice is too much")


@needs_compiler
@pytest.mark.skipif(not (NVIM_DAP and LLDB_DAP), reason="needs lldb-dap, and a checkout in C3LS_TEST_NVIM_DAP")
def test_the_documented_nvim_dap_recipe_stops_at_a_breakpoint(start_neovim, garden):
    docs = (CHECKOUT / "docs" / "editors.md").read_text(encoding="utf-8")
    recipe = re.search(r"```lua\n(local dap = .*?)```", docs, re.S)[1].replace("'lldb-dap'", f"[[{LLDB_DAP}]]")
    nvim = start_neovim(f"vim.opt.runtimepath:append([[{NVIM_DAP}]])\n{WITH_COMPILER}\n{recipe}")
    nvim.open(garden / "src" / "main.c3")
    nvim.go_to("if (catch seeds)")
    nvim.type(":DapToggleBreakpoint<CR>:DapContinue<CR>")
    local = "vim.tbl_get(require('dap').session() or {}, 'current_frame', 'scopes', 1, 'variables', %d, 'value')"
    assert "CARROT" in nvim.until(lambda: nvim.lua(local % 3))
    assert nvim.lua(local % 1) == '"Border"'
    nvim.type(":DapTerminate<CR>")
    nvim.until(lambda: nvim.lua("require('dap').session() == nil"))
