"""A real, headless Neovim that is typed into as a user would."""

import contextlib
import os
import signal
import sysconfig
import threading
import time
from pathlib import Path

import pynvim

CHECKOUT = Path(__file__).resolve().parents[2]
PLUGIN = CHECKOUT / "editors" / "nvim"
INSTALLED_PROGRAMS = sysconfig.get_path("scripts")
PATIENCE_S = 60
ENABLE = "vim.lsp.enable('c3ls')"


class Neovim:
    def __init__(self, init_file):
        program = os.path.join(INSTALLED_PROGRAMS, "nvim")
        self.api = pynvim.attach("child", argv=[program, "--embed", "--headless", "-n", "-i", "NONE", "-u", init_file])
        # A call has no time limit of its own, and would hang at a prompt.
        self._watchdog = threading.Timer(5 * PATIENCE_S, os.kill, [self.api.call("getpid"), signal.SIGTERM])
        self._watchdog.start()

    def close(self):
        with contextlib.suppress(EOFError):
            self.api.quit()
        self._watchdog.cancel()
        self.api.close()

    def lua(self, expression):
        return self.api.exec_lua(f"return {expression}")

    def type(self, keys):
        self.api.input(keys)

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE_S
        while not (value := condition()):
            assert time.monotonic() < deadline, f"Gave up in {self.file} at {self.line!r}: {self.messages()}"
            time.sleep(0.02)
        return value

    def edit(self, path):
        self.api.api.cmd({"cmd": "edit", "args": [str(path)], "magic": {"file": False}}, {})

    def open(self, path):
        self.edit(path)
        self.until(self.servers)

    def servers(self):
        """The names of those attached to the current buffer."""
        return self.lua("vim.tbl_map(function(client) return client.name end, vim.lsp.get_clients({ bufnr = 0 }))")

    def go_to(self, text):
        row, line = next((row, line) for row, line in enumerate(self.api.current.buffer, 1) if text in line)
        self.api.current.window.cursor = (row, line.encode().index(text.encode()))

    @property
    def file(self):
        return Path(self.api.current.buffer.name)

    @property
    def line(self):
        return self.api.current.line

    def messages(self):
        return self.api.call("execute", "messages")

    def errors(self):
        """As (line of code, message)."""
        found = self.lua("vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })")
        lines = self.api.current.buffer[:]
        return [("".join(lines[each["lnum"] : each["lnum"] + 1]).strip(), each["message"]) for each in found]

    def floating_text(self):
        # In one call, since a window may close between two.
        return self.api.exec_lua("""
            local lines = {}
            for _, window in ipairs(vim.api.nvim_list_wins()) do
                if vim.api.nvim_win_get_config(window).relative ~= "" then
                    vim.list_extend(lines, vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false))
                end
            end
            return table.concat(lines, "\\n")
        """)

    def health(self):
        self.api.command("checkhealth c3ls")
        return "\n".join(self.api.current.buffer)
