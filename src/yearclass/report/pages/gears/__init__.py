"""The gear simulator, on an assessed stock's page or a study's."""
