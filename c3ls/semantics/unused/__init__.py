"""What nothing in a project uses, worked out from the records of all its files."""
