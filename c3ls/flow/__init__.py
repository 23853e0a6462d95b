"""What a function does: its control-flow graph, and the analyses that run on it."""
