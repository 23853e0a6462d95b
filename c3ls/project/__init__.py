"""The disk: projects, libraries, the standard library and the compiler."""
