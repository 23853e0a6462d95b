"""The one walk that types a function, a macro expansion or a generic instance."""
