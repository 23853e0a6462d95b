"""What each file declares, as plain data. Knows no types, and reads no bodies."""
