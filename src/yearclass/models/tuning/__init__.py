"""Ways to choose the terminal F. Each returns a `fit.Fit`; docs/tuning.md gives their equations."""
