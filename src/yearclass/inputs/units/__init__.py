"""The unit of each file: what the file states, weighed against the settings and the other files."""
