"""Empty tables to fill in, for someone who has no files yet."""

_BY_YEAR = "year,1,2,3,4,5,6,7,8+\n"
_AGES = "# Change the ages to your own; + marks a plus group. Write 0 for none, and leave a missing value empty.\n"

BLANK_TABLES = {
    "catch_numbers.csv": f"# The whole catch, in thousands of fish, one row a year.\n{_AGES}{_BY_YEAR}",
    "catch_weights.csv": f"# Mean weight of a fish in the catch, in kg, one row a year.\n{_AGES}{_BY_YEAR}",
    "biology.csv": (
        "# One row an age, the same in every year, as in: 1,0.2,0.05,0.11\n"
        "# Natural mortality is per year, maturity from 0 to 1, and stock weights in kg on 1 January.\n"
        "# Without the last column, stock weights are interpolated from the catch weights.\n"
        "# For a quantity that changes by year, move it to a file of its own name, laid out like catch_weights.csv.\n"
        "age,natural_mortality,maturity,stock_weights\n"
    ),
    "tuning.csv": (
        "# Surveys and commercial fleets, one row for each fleet and year, as in: Autumn "
        "survey,2015,0.75,0.85,1,310,220,...\n"
        "# start and end are the season, in fractions of the year. The index is the catch at age divided by effort;\n"
        "# write an effort of 1 if it is already an index. Without this file, set cohort.terminal_f and tuning.method: "
        "none.\n"
        "fleet,year,start,end,effort,1,2,3,4,5,6,7\n"
    ),
}
