"""The Lowestoft formats."""
