"""Finds which file, sheet or column gives each quantity of a stock."""
