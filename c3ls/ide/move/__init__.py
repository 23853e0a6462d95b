"""Moves declarations, modules and files, and mends every path and import that this would break."""
