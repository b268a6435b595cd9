"""Typed, documented settings. An unknown key is an error."""
