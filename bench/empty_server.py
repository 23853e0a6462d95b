"""A pygls server that does nothing: the least that one written in Python takes to start."""

from pygls.lsp.server import LanguageServer

if __name__ == "__main__":
    LanguageServer("empty", "0").start_io()
