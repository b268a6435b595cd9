"""The bundled example: a simulated stock with a known true state. None of it is real data."""
