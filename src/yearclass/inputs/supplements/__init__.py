"""The files that later steps read besides the stock's data."""
