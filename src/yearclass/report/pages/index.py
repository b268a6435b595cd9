"""The site's front page."""

from dataclasses import dataclass
from typing import NamedTuple

from yearclass.messages import sentences
from yearclass.report.markdown import Markdown, escape, render
from yearclass.report.tables import number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, whole


@dataclass(frozen=True)
class Failed:
    name: str
    problems: tuple[str, ...]


def front_page(title: str, views: list[StockView], studies: dict[str, str], failed: list[Failed]) -> str:
    """`studies` gives each study's name by its ID."""
    overview = _overview(views, failed)
    return render("index.qmd", title=title, views=views, studies=studies, failed=failed, overview=overview)


class _Entry(NamedTuple):
    """A stock's row on the front page."""

    name: str
    status: str
    year: int | str = ABSENT
    catch: float | None = None
    warnings: int | str = ABSENT
    downloads: str = ""


def _entry(view: StockView) -> _Entry:
    advice = view.headline
    link = f"[{escape(view.name)}]({view.id}/advice.qmd)"
    return _Entry(
        name=Markdown(f"{link} (simulated)" if view.simulated else link),
        status=sentences(advice.caution, advice.status),
        year=advice.year,
        catch=advice.catch,
        warnings=len(view.notes.of("warning")),
        downloads=Markdown(f"[Advice]({view.id}/advice.pdf), [Report]({view.id}/report.pdf)"),
    )


def _overview(views: list[StockView], failed: list[Failed]) -> Markdown:
    entries = [_entry(view) for view in views]
    entries += [_Entry(subject.name, Markdown("**Failed**")) for subject in failed]
    return table(
        "stocks",
        "Advice and status of each stock.",
        text_column("Stock", [entry.name for entry in entries]),
        number_column("Year", [entry.year for entry in entries]),
        number_column("Advised catch (t)", [entry.catch for entry in entries], whole),
        text_column("Status", [entry.status for entry in entries]),
        number_column("Warnings", [entry.warnings for entry in entries]),
        text_column("PDF", [entry.downloads for entry in entries]),
    )
