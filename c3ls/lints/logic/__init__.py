"""The lints that need no analysis of ownership."""
