"""Cohort analysis and its tuning, with their uncertainty and diagnostics."""
