"""The intervals, draws and peels of another model."""
