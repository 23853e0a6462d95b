"""Shows what a macro call compiles to."""
