"""What is visible from a section, and which declaration a name means."""
