"""The settings files of a stock and of the project. docs/settings.md is generated from them."""

from typing import Annotated, Literal

from yearclass.settings.advice import Advice, ReferencePoints, Risk
from yearclass.settings.assessment import Bootstrap, Cohort, Diagnostics, Sensitivity, Tuning
from yearclass.settings.data import Data
from yearclass.settings.outlook import Equilibrium, Forecast, Gear, Growth, Hindcast, StockRecruit
from yearclass.settings.types import ORDERED, Age, Auto, Section, Text


class StockSettings(Section):
    """config/stocks/<stock>.yaml"""

    format_version: Literal[1] = 1
    """Version of this file's layout."""
    name: Text | None = None
    """The stock's name in the report. By default the name of this file."""
    simulated: bool = False
    """Labels every page as simulated data."""
    data: Data
    fbar_ages: Annotated[tuple[Age, Age], ORDERED] | Auto = "auto"
    """First and last age of mean F. `auto` takes the true ages that hold the middle 60 % of the catch
    weight."""
    cohort: Cohort = Cohort()
    tuning: Tuning = Tuning()
    bootstrap: Bootstrap = Bootstrap()
    diagnostics: Diagnostics = Diagnostics()
    growth: Growth = Growth()
    gears: dict[Text, Gear] = {}
    """What is known of each gear, by name. Gears come from the catch by gear. A tuning fleet named here counts as one
    too, and `all` stands for the whole fishery."""
    stock_recruit: StockRecruit = StockRecruit()
    equilibrium: Equilibrium = Equilibrium()
    forecast: Forecast = Forecast()
    hindcast: Hindcast = Hindcast()
    risk: Risk = Risk()
    reference_points: ReferencePoints = ReferencePoints()
    """A value given here wins over an estimate."""
    advice: Advice = Advice()
    sensitivity: Sensitivity = Sensitivity()


class Report(Section):
    title: Text = "Stock assessments"
    """The site's title."""
    engine: Literal["auto", "quarto", "embedded"] = "auto"
    """`auto` uses Quarto where it is installed, and otherwise the embedded Pandoc and Typst."""


class ProjectSettings(Section):
    """config/config.yaml"""

    format_version: Literal[1] = 1
    """Version of this file's layout."""
    report: Report = Report()
