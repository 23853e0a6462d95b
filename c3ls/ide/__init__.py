"""One module for each editor feature: byte offsets in, dataclasses out."""
