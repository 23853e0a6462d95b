"""What an editor can run or debug."""
