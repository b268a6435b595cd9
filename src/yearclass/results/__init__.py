"""Typed results to files and back. No other package knows a result file's format."""
