"""The bundled examples: two simulated stocks with known true states. None of it is real data."""
