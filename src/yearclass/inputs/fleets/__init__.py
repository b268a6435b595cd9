"""The stock's tuning fleets and gears."""
