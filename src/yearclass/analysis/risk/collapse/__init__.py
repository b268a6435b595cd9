"""The trial of collapse under constant effort, for an assessed stock or that of a study."""
