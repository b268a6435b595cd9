"""The experiments that need no assessed stock."""
