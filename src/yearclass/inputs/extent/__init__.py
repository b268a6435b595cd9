"""The years and ages that a stock covers, and its plus group."""
