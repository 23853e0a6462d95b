"""The programs of the user's toolchain: finding c3c, running it and c3fmt, and reading what they print."""
