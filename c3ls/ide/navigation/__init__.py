"""Going from one place in the code to another."""
