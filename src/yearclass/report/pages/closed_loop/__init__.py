"""The page of the closed loop."""
