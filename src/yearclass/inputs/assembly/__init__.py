"""Puts the catches and the biology together, on the stock's years and ages."""
