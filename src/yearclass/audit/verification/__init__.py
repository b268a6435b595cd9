"""How a recorded result differs from the same result computed again, and whether that matters."""
