"""The configuration of the state-space assessment: from `model.cfg` and the settings to a `Model`."""
