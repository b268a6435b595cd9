"""The summary in the layout of ICES's Standard Graphs XML."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd

from yearclass.files import write_bytes
from yearclass.report.view import StockView

_POINTS = {"FMSY": "fmsy", "MSYBtrigger": "msy_btrigger", "Blim": "blim", "Bpa": "bpa", "Flim": "flim", "Fpa": "fpa"}
_ESTIMATES = {"Recruitment": "recruitment", "TBiomass": "tsb", "StockSize": "ssb", "FishingPressure": "fbar"}
_CATCHES = {"Catches": "catch", "Landings": "landings", "Discards": "discards"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_standard_graphs(view: StockView, contact: str | None, folder: Path) -> Path:
    root = ElementTree.Element("Assessment")
    for tag, value in _description(view, contact).items():
        _add(root, tag, value)
    if converged := view.results.bootstrap.facts.last_converged_year:
        reason = f" No limits up to {converged}: the catches alone fix those years, and their error is not given. "
        root.append(ElementTree.Comment(reason))
    years = _by_year(view)
    for values in years.itertuples(index=False):
        year = ElementTree.SubElement(root, "Fish_Data")
        for tag, value in zip(years.columns, values, strict=True):
            _add(year, tag, value)
    ElementTree.indent(root)
    file = folder / "standard_graphs.xml"
    write_bytes(file, ElementTree.tostring(root, "utf-8", xml_declaration=True))
    return file


def _description(view: StockView, contact: str | None) -> dict[str, str | float | None]:
    results = view.results
    has_limits = view.intervals.drop(columns="year").notna().any(axis=None)
    return {
        "StockCode": view.id,
        "StockDescription": f"{view.name} (simulated data)" if view.simulated else view.name,
        "AssessmentYear": results.forecast.assumptions.interim_year,
        "ContactPerson": contact or "",
        "StockCategory": 1,
        "ModelType": "A",
        "ModelName": _model_name(view),
        "Purpose": "Advice",
        "ConfidenceIntervalDefinition": f"{view.interval_level}%" if has_limits else None,
        **{tag: results.risk.points.get(name) for tag, name in _POINTS.items()},
        "Fage": "{}-{}".format(*results.stock.fbar_ages),
        "RecruitmentAge": int(results.stock.ages[0]),
        "RecruitmentUnits": "NE3",
        "StockSizeUnits": "t",
        "CatchesLandingsUnits": "t",
    }


def _model_name(view: StockView) -> str | None:
    method = view.results.assessment.fit.method
    if method == "external":
        return view.results.settings("tuning").tuning.external.model
    return f"yearclass {method}"


def _by_year(view: StockView) -> pd.DataFrame:
    """The assessed years and the next, with the XML's tags as columns."""
    next_year = view.results.forecast.assumptions.first_year.model_dump()
    years = pd.concat([view.results.assessment.summary, pd.DataFrame([next_year])])
    years = years.merge(view.intervals[view.intervals["year"] <= view.last_year], on="year", how="left")
    columns = {"Year": "year"}
    for tag, name in _ESTIMATES.items():
        columns |= {f"Low_{tag}": f"{name}_low", tag: name, f"High_{tag}": f"{name}_high"}
    return pd.DataFrame({tag: years[name] for tag, name in (columns | _CATCHES).items()})


def _add(parent: ElementTree.Element, tag: str, value: str | float | None) -> None:
    """A missing value has no element."""
    if not pd.isna(value):
        ElementTree.SubElement(parent, tag).text = _NOT_XML.sub(" ", str(value))
