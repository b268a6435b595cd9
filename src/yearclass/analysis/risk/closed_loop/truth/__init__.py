"""The true stocks of a closed loop, drawn from the assessment."""
