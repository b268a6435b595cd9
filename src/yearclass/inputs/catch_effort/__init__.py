"""A stock without ages: its yearly catches, and its efforts or indices."""
