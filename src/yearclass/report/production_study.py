"""The page of a study of the production model."""

from pathlib import Path

from yearclass.legacy.store import StockResults
from yearclass.report.figures import production as figures
from yearclass.report.folder import PageFolder
from yearclass.report.markdown import render
from yearclass.report.tables import production as tables
from yearclass.settings.fleet_studies import Claim
from yearclass.settings.studies import ProductionStudy


def write_production_page(results: StockResults, study: ProductionStudy, path: Path) -> None:
    folder = PageFolder.of_study(path, results)
    longest = max(study.fitted_years)
    verdicts = results.rows("claims.csv")
    text = render(
        "production_study.qmd",
        name=study.name or path.name,
        study=study,
        truth=results.json("truth.json"),
        reference=[row for row in results.rows("fits.csv") if row["years"] == longest][1],
        failed_claims=len({row["description"] for row in verdicts if row["status"] != "holds"}),
        failed_fits=sum(
            row["failed"] for row in results.rows("bias.csv") if row["quantity"] == "msy" and row["years"] == longest
        ),
        claims=study.claims and tables.claims(results, [_test(claim, study) for claim in study.claims]),
        fits=lambda name: tables.study_fits(results, name),
        cases=folder.figure(
            "cases",
            lambda: figures.cases(results.table("series.csv"), results.table("curves.csv")),
            f"Each year of each case, and the equilibrium curve fitted to the first {longest}.",
            "Catch rate against effort and biomass against fishing mortality, one row a case.",
            ["series.csv", "curves.csv"],
        ),
        biases=folder.figure(
            "biases",
            lambda: figures.biases(results.table("bias.csv")),
            f"Errors of the equilibrium fits after {longest} years: the median, and the middle 50% and 90% of the "
            "runs.",
            "Intervals of the error in MSY and in optimal effort, one pair a case.",
            ["bias.csv"],
        ),
        downloads=folder.downloads,
    )
    folder.write("index.qmd", text)


def _test(claim: Claim, study: ProductionStudy) -> str:
    measure = "Error" if claim.measure == "error" else f"Distance from {claim.against or next(iter(study.cases))}"
    return (
        f"{measure} at most {claim.at_most:g}%"
        if claim.at_most is not None
        else f"{measure} at least {claim.at_least:g}%"
    )
