"""Rename: finds the names that change together, and refuses if the program would break."""
