"""The step `closed_loop`: management strategy evaluation."""
