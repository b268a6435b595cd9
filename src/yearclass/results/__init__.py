"""The files under results/, through which steps meet."""
