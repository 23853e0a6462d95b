"""The findings of many files at once: from the disk cache where it has them, and else on every core."""
