"""From files to one validated, labelled Stock."""
