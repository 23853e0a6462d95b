"""Memoised questions about declarations and types."""
