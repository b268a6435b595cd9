"""A catch at age that is given by quarter or season."""
