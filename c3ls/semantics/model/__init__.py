"""Types, values, signatures and the results of an analysis: plain data."""
