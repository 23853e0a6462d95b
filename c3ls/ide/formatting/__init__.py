"""The formatter. It rewrites only blanks within lines: `document` is the way in."""
