"""How each reference point is derived where the settings do not give it."""
