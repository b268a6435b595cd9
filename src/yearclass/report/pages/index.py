"""The site's front page: a card for each stock, and a line for each study."""

from collections.abc import Iterator
from dataclasses import dataclass

from yearclass.labels import POINT_LABELS
from yearclass.messages import sentences
from yearclass.report.markdown import Markdown, render
from yearclass.report.pages.study_findings import finding_of
from yearclass.report.small_charts import SmallChart
from yearclass.report.view import StockView
from yearclass.wording import rounded, signed, whole


@dataclass(frozen=True)
class Failed:
    name: str
    problems: tuple[str, ...]


def front_page(title: str, views: list[StockView], studies: dict[str, str], failed: list[Failed]) -> str:
    """`studies` gives each study's name by its ID."""
    findings = {study: finding_of(study) for study in studies}
    cards = [Card(view) for view in views]
    return render("index.qmd", title=title, cards=cards, studies=studies, findings=findings, failed=failed)


@dataclass(frozen=True)
class Card:
    view: StockView

    @property
    def catch(self) -> str:
        """In tonnes. A plan with a range of F advises a range."""
        if self.view.results.has_ages:
            advice = self.view.results.advice.headline
            lower, upper = advice.catch_lower, advice.catch_upper
            if lower is not None and upper is not None and whole(lower) != whole(upper):
                return f"{whole(lower)} to {whole(upper)}"
        return whole(self.view.headline.catch)

    @property
    def changes(self) -> list[str]:
        """From the last advice, as the history gives it or else as the previous assessment does, and from the TAC."""
        results = self.view.results
        if not results.has_ages:  # it has no history of advice
            last = results.biomass.summary.dropna(subset="catch").iloc[-1]
            return [f"The catch in {last['year']:.0f} was {whole(last['catch'])} t"]
        advice, previous = results.advice.headline, results.comparison.facts
        changes = []
        if advice.last_advice is not None:
            changes.append(_change(advice.advice_change, f"the advice for {advice.year - 1}", advice.last_advice))
        elif previous.old_catch is not None:
            changes.append(
                _change(previous.change, f"the previous advice, for {previous.old_year}", previous.old_catch)
            )
        if advice.last_tac is not None:
            change = _change(advice.tac_change, f"the TAC for {advice.year - 1}", advice.last_tac)
            of_landings = results.settings("advice").advice.tac_applies_to == "landings"
            changes.append(f"Landings: {change}" if of_landings else change)
        if changes and " to " in self.catch:
            changes.insert(0, f"At the plan's target, {whole(advice.catch)} t:")
        return changes

    @property
    def status(self) -> str:
        advice = self.view.headline
        if self.view.results.has_ages:
            return str(sentences(advice.caution, advice.status))
        return f"{advice.status} Bmsy and Fmsy are provisional reference points. {advice.caution}"

    @property
    def charts(self) -> Iterator[Markdown]:
        """A fit that does not determine the status has none."""
        view = self.view
        if view.results.has_ages:
            points = view.results.risk.sheet_points
            by_year = view.summary_years.reset_index()  # SSB runs to the year of the status
            quantities = [
                ("ssb", "SSB (t)", _levels(points, "blim", "msy_btrigger")),
                ("fbar", "F", _levels(points, "fmsy", "fpa", "flim")),
            ]
        elif view.results.biomass.fit.is_sound:
            by_year = view.results.biomass.summary
            quantities = [
                ("relative_biomass", "Biomass / Bmsy", {"Bmsy": 1.0}),
                ("relative_f", "F / Fmsy", {"Fmsy": 1.0}),
            ]
        else:
            return
        for column, title, levels in quantities:
            known = by_year.dropna(subset=column)
            years, values = known["year"].tolist(), known[column].tolist()
            write = whole if column == "ssb" else rounded
            lines = ", ".join(f"{name} is {write(value)}" for name, value in levels.items())
            description = f"{title} from {years[0]} to {years[-1]}, when it is {write(values[-1])}. {lines}."
            headed = f"{title}: {write(values[-1])} in {years[-1]}"
            yield SmallChart(headed, years, values, "{:.0f}".format, write, levels).svg(description)


def _change(change: float | None, base: str, tonnes: float) -> str:
    if change is None:
        return f"{base[0].upper()}{base[1:]} was {whole(tonnes)} t"
    return f"{signed(round(change, 6))}% on {base} ({whole(tonnes)} t)"


def _levels(points: dict[str, float], *names: str) -> dict[str, float]:
    return {str(POINT_LABELS[name]): points[name] for name in names if name in points}
