"""Parsing of one top-level item at a time. Knows no other file, and resolves no name."""
