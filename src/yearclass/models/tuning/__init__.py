"""Ways to choose the terminal F. Each returns a `fit.Fit`; docs/methods/tuning.md gives their equations."""
