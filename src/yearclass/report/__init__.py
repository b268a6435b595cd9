"""Figures, tables and wording from the result files, and the two engines that render them."""
