"""The simulator of several gears by season."""
