"""What helps to read the file at hand: hover, hints, colours and its structure."""
