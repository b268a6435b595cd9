"""The long-term outcome of each level and pattern of fishing."""
