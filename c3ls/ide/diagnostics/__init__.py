"""The findings that an editor shows."""
