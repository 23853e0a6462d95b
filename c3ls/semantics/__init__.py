"""Names, types and compile-time values. Reads no disk, and knows no editor."""
