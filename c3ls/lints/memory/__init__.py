"""The lints of ownership, views and allocators. All of them read one analysis."""
