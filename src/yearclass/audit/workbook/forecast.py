"""The sheet of the forecast: a block of totals, and under it one row a quantity and one column an age."""

from collections.abc import Iterator

import numpy as np

from yearclass.audit.by_hand import Array, Biology, LastYear, TwoYears
from yearclass.audit.workbook.sheets import Formula, Row, age_column, baranov, year_row
from yearclass.results.stock import StockResults

# Cells and rows that `_totals` fills.
_ADVISED_F, _INTERIM_MULTIPLIER, _ADVISED_MULTIPLIER = "B2", "$B$3", "$B$4"
_FIRST_ROW_BY_AGE = 12

_EACH_YEAR = {"numbers": "Numbers (thousands)", "f": "F", "catch": "Catch (t)", "ssb": "SSB (t)"}
_BIOLOGY = {
    "m": ("M", "natural_mortality"),
    "maturity": ("Maturity", "maturity"),
    "stock weight": ("Weight in the stock (kg)", "stock_weights"),
    "catch weight": ("Weight in the catch (kg)", "catch_weights"),
    "f before": ("Share of F before spawning", "f_before_spawning"),
    "m before": ("Share of M before spawning", "m_before_spawning"),
    "start": ("Start of the season", "season_start"),
    "end": ("End of the season", "season_end"),
}


class ForecastSheet:
    """A row is known by its name, such as `maturity` or `numbers 2027`. An age is given as its position."""

    def __init__(self, results: StockResults, first_year: int) -> None:
        """`first_year` is that of the assessment's sheets."""
        forecast = results.forecast
        self.assumed, self.advice = forecast.assumptions, results.advice.without_noise
        self.catch_label = "Advised catch" if results.advice.stochastic is None else "Catch without noise"
        self.future = TwoYears(forecast)
        self.means = Biology.by_age(forecast.inputs)
        self.first_year = self.assumed.first_year.year
        self.last_assessed_row = year_row(results.data.extent.years[1] - first_year)
        self.ages = range(len(self.future.ages))
        self.years = self.advice.year - 1, self.advice.year, self.advice.year + 1

        year_after = forecast.future.project(self.advice.fbar).year_after
        recruits = self.future.interim_numbers[0], self.advice.recruitment, year_after.numbers[0]
        self.recruits = dict(zip(self.years, map(float, recruits), strict=True))

        self.given = self._given(LastYear.of(results))
        names = list(self.given)
        for year in self.years:
            names += [f"{quantity} {year}" for quantity in _EACH_YEAR]
        self.row_of = {name: row for row, name in enumerate(names, start=_FIRST_ROW_BY_AGE)}

    def rows(self) -> Iterator[Row]:
        yield from self._totals()
        yield ()
        yield ("Age", *self.future.ages)
        for heading, values in self.given.values():
            yield (heading, *values.tolist())
        formulas = {"numbers": self._numbers, "f": self._f, "catch": self._catch, "ssb": self._ssb}
        for year in self.years:
            for quantity, heading in _EACH_YEAR.items():
                yield (f"{year}: {heading}", *(formulas[quantity](year, age) for age in self.ages))

    def _given(self, last: LastYear) -> dict[str, tuple[str, Array]]:
        """The rows of plain values, with their headings."""
        future, year = self.future, self.advice.year
        given = {name: (heading, getattr(self.means, table)) for name, (heading, table) in _BIOLOGY.items()}
        given |= {
            "today directed": ("Status quo F, directed", future.today.directed),
            "today by-catch": ("Status quo F, by-catch", future.today.by_catch),
            "planned directed": (f"F from {year} at a multiplier of 1, directed", future.planned.directed),
            "planned by-catch": (f"F from {year}, by-catch", future.planned.by_catch),
            "factor": (f"Factor on the numbers of {self.first_year - 1}, for replaced recruits", last.factors),
        }
        biologies = future.interim_biology, future.biology, future.biology_after
        for own_year, biology in zip(self.years, biologies, strict=True):
            for name, (heading, table) in _BIOLOGY.items():
                if not np.array_equal(getattr(biology, table), getattr(self.means, table)):
                    given[f"{name} {own_year}"] = (f"{own_year}, its own: {heading}", getattr(biology, table))
        return given

    def _totals(self) -> list[Row]:
        advice, interim = self.advice, self.assumed.interim
        interim_year, year, year_after = self.years
        directed, by_catch = self._mean_f("planned directed"), self._mean_f("planned by-catch")
        return [
            ("Quantity", "Here", "yearclass"),
            (f"Advised mean F in {year}", advice.fbar, advice.fbar),
            (f"Multiplier in {interim_year}", interim.multiplier, interim.multiplier),
            (f"Multiplier in {year}", Formula(f"MAX({_ADVISED_F}-{by_catch},0)/{directed}"), advice.multiplier),
            (f"Catch in {interim_year} (t)", self._sum(f"catch {interim_year}"), interim.catch),
            (f"SSB in {interim_year} (t)", self._sum(f"ssb {interim_year}"), interim.ssb),
            (f"{self.catch_label} in {year} (t)", self._sum(f"catch {year}"), advice.catch),
            (f"SSB in {year} (t)", self._sum(f"ssb {year}"), advice.ssb_advice_year),
            (f"SSB in {year_after} (t)", self._sum(f"ssb {year_after}"), advice.ssb),
        ]

    def _numbers(self, year: int, age: int) -> Formula | float:
        if year < self.first_year:
            return Formula(f"Numbers!{age_column(age)}{self.last_assessed_row}")
        if age == 0:
            return self.recruits[year]
        if self.assumed.starts_from_estimates and year == self.first_year:
            (factor,) = self._cells(age - 1, "factor")
            return Formula(f"Numbers!{age_column(age)}{self.last_assessed_row + 1}*{factor}")
        if self.assumed.plus_group and age == self.ages[-1]:
            return Formula(f"{self._survivors(year - 1, age - 1)}+{self._survivors(year - 1, age)}")
        return Formula(self._survivors(year - 1, age - 1))

    def _survivors(self, year: int, age: int) -> str:
        """At the end of the year. Those of the last assessed year come from the assessment's sheets."""
        if year >= self.first_year:
            n, f, m = self._cells_in(year, age, "numbers", "f", "m")
            return f"{n}*EXP(-{f}-{m})"
        (factor,) = self._cells(age, "factor")
        assessed = f"{age_column(age)}{self.last_assessed_row}"
        return f"Numbers!{assessed}*{factor}*EXP(-Fishing!{assessed}-Natural!{assessed})"

    def _f(self, year: int, age: int) -> Formula:
        if year < self.first_year:
            return Formula(f"Fishing!{age_column(age)}{self.last_assessed_row}")
        if year < self.advice.year:
            directed, by_catch = self._cells(age, "today directed", "today by-catch")
            return Formula(f"{directed}*{_INTERIM_MULTIPLIER}+{by_catch}")
        directed, by_catch = self._cells(age, "planned directed", "planned by-catch")
        multiplier = _ADVISED_MULTIPLIER if year == self.advice.year or self.assumed.keeps_f else "1"
        return Formula(f"{directed}*{multiplier}+{by_catch}")

    def _catch(self, year: int, age: int) -> Formula:
        n, f, m, start, end, weight = self._cells_in(year, age, "numbers", "f", "m", "start", "end", "catch weight")
        return Formula(f"{baranov(n, f, m, start, end)}*{weight}")

    def _ssb(self, year: int, age: int) -> Formula:
        n, f, m = self._cells_in(year, age, "numbers", "f", "m")
        weight, maturity, f_before, m_before = self._cells_in(
            year, age, "stock weight", "maturity", "f before", "m before"
        )
        return Formula(f"{n}*{weight}*{maturity}*EXP(-{f_before}*{f}-{m_before}*{m})")

    def _cells(self, age: int, *names: str) -> list[str]:
        return [f"{age_column(age)}{self.row_of[name]}" for name in names]

    def _cells_in(self, year: int, age: int, *names: str) -> list[str]:
        """Of the year's own row where it has one, and otherwise of the row for all years."""
        return self._cells(age, *(f"{name} {year}" if f"{name} {year}" in self.row_of else name for name in names))

    def _span(self, name: str, first_age: int, last_age: int) -> str:
        row = self.row_of[name]
        return f"{age_column(first_age)}{row}:{age_column(last_age)}{row}"

    def _sum(self, name: str) -> Formula:
        return Formula(f"SUM({self._span(name, 0, self.ages[-1])})")

    def _mean_f(self, name: str) -> str:
        first_age, last_age = (self.future.ages.index(age) for age in self.assumed.fbar_ages)
        return f"AVERAGE({self._span(name, first_age, last_age)})"
