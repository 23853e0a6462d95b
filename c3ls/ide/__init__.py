"""One package for each thing that a user does: byte offsets in, dataclasses out."""
