"""The two-year catch forecast, and how it would have fared in earlier years."""
