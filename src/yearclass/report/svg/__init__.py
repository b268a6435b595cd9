"""A finished figure to SVG, in a third of the time that `savefig` takes and with the same picture."""
