"""Rules that read a finished analysis, and cannot change it."""
