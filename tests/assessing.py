"""What the tests of the assessment share."""

import pytest
import truth
from support import run_briefly, run_steps


def tuned(folder, stock, method, fleets=("Trawl", "Nets", "Survey"), until="tuning", **settings):
    settings["tuning"] = {"method": method, **settings.get("tuning", {})}
    project = truth.project(folder, stock, fleets, **settings)
    return run_briefly(project) if until == "pages" else run_steps(project, until)


def assert_true(results, stock, rel=1e-6):
    assert results.assessment.fit.converged
    assert results.assessment.population.f == pytest.approx(stock.f, rel=rel)
    assert results.assessment.population.numbers == pytest.approx(stock.numbers, rel=rel)
    assert results.assessment.numbers.columns[0] == stock.ages[0]


def last(results, name):
    return results.assessment.summary[name].iloc[-1]


def one_row(table, **labels):
    (row,) = (row for row in table.to_dict("records") if labels.items() <= row.items())
    return row


def catches_from(year, pelagic):
    """The pelagic project without its earlier catches. Its surveys and its biology stay."""
    for name in ("cn.dat", "cw.dat"):
        file = pelagic / "data" / name
        lines = file.read_text().splitlines()
        first, last = map(int, lines[2].split())
        lines[2] = f"{year} {last}"
        file.write_text("\n".join(lines[:5] + lines[5 + year - first :]) + "\n")
    return pelagic
