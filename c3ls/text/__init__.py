"""Bytes, lines, positions and findings. Knows nothing of C3."""
