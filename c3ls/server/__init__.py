"""The Language Server Protocol: handlers, scheduling and conversion."""
