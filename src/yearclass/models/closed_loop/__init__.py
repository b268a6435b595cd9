"""Advice rules in a closed loop: a true stock, its data, an estimate, the advice and the fishery, year after year."""
