"""What quick fixes and refactorings share: reading code, judging whether it can move, and writing it."""
