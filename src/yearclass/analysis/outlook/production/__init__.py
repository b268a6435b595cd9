"""Production models, as a cross-check on the age-based MSY."""
