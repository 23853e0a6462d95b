"""Moving code in real Neovim."""


def test_a_rename_to_a_path_moves_the_function_to_a_new_file(nvim, garden):
    nvim.open(garden / "src" / "planting.c3")
    nvim.go_to("seeds_for")
    nvim.lua("vim.lsp.buf.rename('sowing::seeds_for')")
    nvim.until(lambda: (garden / "src" / "sowing.c3").exists())
    nvim.api.command("wall")
    assert "seeds_for(Shape bed" in (garden / "src" / "sowing.c3").read_text()
    assert "sowing::seeds_for(" in (garden / "src" / "main.c3").read_text()


def test_a_code_action_asks_for_the_module(nvim, garden):
    nvim.open(garden / "src" / "planting.c3")
    nvim.go_to("seeds_for")
    nvim.api.exec_lua("""
        vim.ui.select = function(choices, _, choose)
            choose(vim.iter(choices):find(function(each) return each == 'geometry' end))
        end
        vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.command end })
    """)
    nvim.until(lambda: not any("seeds_for(Shape" in line for line in nvim.api.current.buffer))
    nvim.api.command("wall")
    assert "seeds_for(Shape bed" in (garden / "src" / "geometry.c3").read_text()
