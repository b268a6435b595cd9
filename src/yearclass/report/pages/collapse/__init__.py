"""A trial of collapse, on an assessed stock's page or a study's."""
