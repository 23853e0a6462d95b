"""Typed syntax trees. Semantics reads these and never the text, so blanks and comments cannot matter."""
