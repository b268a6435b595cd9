"""The science: pure functions on NumPy arrays.

Arrays are `(..., year, age)` or `(..., age)`; leading axes are replicates or scenarios. Ages and
years are positions here, never labels. Mortalities are rates per year. With numbers in thousands
and weights in kg, every biomass is in tonnes.
"""
