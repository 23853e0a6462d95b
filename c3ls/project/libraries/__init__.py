"""Libraries, zipped or not, and the release that a standard library belongs to."""
