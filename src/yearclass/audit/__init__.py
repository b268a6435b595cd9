"""Provenance, the steps' checks on themselves, and what lets a reviewer follow a result back to its files."""
