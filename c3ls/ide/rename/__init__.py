"""Rename: what must change together, why it may not, and what cannot be told."""
