"""Symbols, types and docs as text for people: what hover, completion and signature help show."""
