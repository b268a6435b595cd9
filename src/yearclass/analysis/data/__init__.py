"""The stock's data as tables."""
