"""Ways to choose the terminal F. Each returns a `fit.Fit`; docs/methods.md gives their equations."""
