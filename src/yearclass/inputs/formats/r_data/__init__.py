"""Objects saved by R: the stocks and indices of FLR, and the fits of SAM. Nothing in such a file is run."""
