"""The audit workbook: the matrices, and live formulas for the catch, SSB and the forecast.

The formulas carry no stored values, so what a spreadsheet shows is its own calculation.
"""
