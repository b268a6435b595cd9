"""Typed results to pages and figures, and the two engines that render them."""
