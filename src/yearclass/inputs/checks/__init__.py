"""What looks wrong in data that can be read."""
