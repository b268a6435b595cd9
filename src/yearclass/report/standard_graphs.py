"""The summary as ICES's Standard Graphs XML, with the elements of its 2026 template in their order."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import TypeAlias
from xml.etree import ElementTree

import numpy as np
import pandas as pd

from yearclass.analysis.advice.catch_effort import TRIGGER
from yearclass.analysis.assessment.attempts import CONVERGED
from yearclass.analysis.result import values_by_name
from yearclass.files import write_bytes
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.report.view import StockView
from yearclass.settings.project import stock_file
from yearclass.settings.report import EMAIL_ADDRESS, MODEL_CODE, STOCK_CODE, StandardGraphs

_Value: TypeAlias = str | float | None
_Elements: TypeAlias = dict[str, _Value]

_ROOT_ATTRIBUTES = {
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:noNamespaceSchemaLocation": "ICES_Standard_Graphs.xsd",
}
_MODEL_NAMES = {"xsa": "XSA", "sam": "SAM"}
_OWN_MODEL = "Other"  # until the settings name one
_CATEGORIES_WITH_RETRO = (1, 2)
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class _Content:
    """What depends on the kind of stock. `years` has the XML's tags as columns."""

    category: int
    model_type: str
    model_name: str | None
    points_and_units: _Elements
    years: pd.DataFrame
    retro_bias: _Elements
    remarks: list[str]


def write_standard_graphs(
    view: StockView, settings: StandardGraphs, contact: str | None, folder: Path, notes: Notes
) -> Path:
    """`contact` is the project's.

    A comment in the file says what ICES would still want. It is a warning too, once any of its settings is given.
    """
    content = _of_ages(view) if view.results.has_ages else _of_catch_and_effort(view)
    category = settings.category or content.category
    has_limits = content.years.filter(regex="^(Low|High)_").notna().any(axis=None)
    description: _Elements = {
        "StockCode": settings.stock_code or view.id,
        "AssessmentYear": view.headline.year - 1,
        "StockCategory": category,
        **content.points_and_units,
        "NameSystemProducedFile": f"yearclass {version('yearclass')}",
        "ContactPerson": settings.contact or contact or "",
        "ConfidenceIntervalDefinition": f"{view.interval_level}%" if has_limits else None,
        "Purpose": settings.purpose,
        "ModelType": settings.model_type or content.model_type,
        "ModelName": settings.model_name or content.model_name or _OWN_MODEL,
    }
    remarks = ["Simulated data. This is not a real stock."] if view.simulated else []
    remarks += content.remarks
    if reminder := _reminder(view.id, description, has_model=bool(settings.model_name or content.model_name)):
        remarks.append(re.sub("-(?=-)", "- ", reminder))  # a comment cannot hold two hyphens, as a stock's ID may
        if contact or settings != StandardGraphs():
            notes.warn(reminder, severity="low")

    root = ElementTree.Element("Assessment", _ROOT_ATTRIBUTES)
    root.extend(ElementTree.Comment(f" {remark} ") for remark in remarks)
    _add(root, description)
    for values in content.years.itertuples(index=False):
        _add(ElementTree.SubElement(root, "Fish_Data"), dict(zip(content.years.columns, values, strict=True)))
    if content.retro_bias["RetroAssessment"] or category in _CATEGORIES_WITH_RETRO:
        _add(ElementTree.SubElement(root, "Assessment_retro-bias"), content.retro_bias)
    ElementTree.indent(root)
    file = folder / "standard_graphs.xml"
    write_bytes(file, ElementTree.tostring(root, "utf-8", xml_declaration=True))
    return file


def _reminder(stock: str, description: _Elements, *, has_model: bool) -> Message | None:
    """Of the settings that only an upload to ICES needs."""
    lacking = []
    if not STOCK_CODE.fullmatch(str(description["StockCode"])):
        lacking.append(Message("`standard_graphs.stock_code` (such as ple.27.420)"))
    if not EMAIL_ADDRESS.fullmatch(str(description["ContactPerson"])):
        lacking.append(Message("`standard_graphs.contact` (an email address)"))
    if not has_model:
        lacking.append(Message("`standard_graphs.model_name` (ICES's code of the model)"))
    if not lacking:
        return None
    return Message(
        "Before you send standard_graphs.xml to ICES, set {keys:and} in {file}.",
        keys=lacking,
        file=stock_file(stock).as_posix(),
    )


def _of_ages(view: StockView) -> _Content:
    results, points = view.results, view.results.risk.points
    has_range = "fmsy_lower" in points or "fmsy_upper" in points
    remarks = []
    if not results.assessment.fit.converged:
        remarks.append("The assessment did not converge. Do not use these figures.")
    if converged := results.bootstrap.facts.last_converged_year:
        remarks.append(f"No limits up to {converged}: the catches alone fix those years, and their error is not given.")
    return _Content(
        category=1,
        model_type="A",
        model_name=_model_name(view),
        points_and_units={
            "FMGT_lower": points.get("fmsy_lower"),
            "FMGT": points.get("fmsy") if has_range else None,
            "FMGT_upper": points.get("fmsy_upper"),
            "MSYBtrigger": points.get("msy_btrigger"),
            "FMSY": points.get("fmsy"),
            "Blim": points.get("blim"),
            "Bpa": points.get("bpa"),
            "Fpa": points.get("fpa"),
            "Fage": "{}-{}".format(*results.stock.fbar_ages),
            "RecruitmentAge": int(results.stock.ages[0]),
            "CatchesLandingsUnits": "t",
            "RecruitmentDescription": "Recruitment",
            "RecruitmentUnits": "NE3",
            "FishingPressureDescription": "F",
            "StockSizeDescription": "SSB",
            "StockSizeUnits": "t",
        },
        years=_years_of_ages(view),
        retro_bias=_retro_bias(view),
        remarks=remarks,
    )


def _model_name(view: StockView) -> str | None:
    """None if we know of no code for it."""
    method = view.results.assessment.fit.method
    if method != "external":
        return _MODEL_NAMES.get(method)
    name = view.results.settings("tuning").tuning.external.model
    return name if MODEL_CODE.fullmatch(name) else None


def _years_of_ages(view: StockView) -> pd.DataFrame:
    years = view.summary_years.reset_index()
    tags = {
        "Year": "year",
        **_with_limits("Recruitment", "recruitment"),
        **_with_limits("TBiomass", "tsb"),
        **_with_limits("StockSize", "ssb"),
        "Catches": "catch",
        "Landings": "landings",
        "Discards": "discards",
        **_with_limits("FishingPressure", "fbar"),
    }
    if not view.has_discards:  # they may be unknown, which is not zero
        del tags["Discards"]
    return pd.DataFrame({tag: years[column] for tag, column in tags.items()})


def _with_limits(tag: str, column: str) -> dict[str, str]:
    return {f"Low_{tag}": f"{column}_low", tag: column, f"High_{tag}": f"{column}_high"}


def _retro_bias(view: StockView) -> _Elements:
    """ICES takes the rho of F in the last year of the catch. Those of SSB and recruits may be of the year after."""
    peels = len(view.refits("retrospective", CONVERGED))
    if not peels:
        return _no_retro_bias(view.last_year)
    table = view.results.diagnostics.mohn_rho
    rho = values_by_name(table, "quantity", "rho")
    elements: _Elements = {"TerminalYear": view.last_year, "RetroAssessment": peels}
    later_years = view.model_years[-1] - view.last_year if view.is_state_space else 0
    if later_years > 1:
        return elements | {"Comments": f"No rho is given, since the model runs {later_years} years past the catch."}
    elements["Fbarrho"] = (values_by_name(table, "quantity", "rho_lag1") if later_years else rho).get("fbar")
    for tag, quantity in (("SSBrho", "ssb"), ("Recruitmentrho", "recruitment")):
        if quantity in rho:
            elements |= {f"{tag}Year": "Y" if later_years else "N", tag: rho[quantity]}
    if later_years:
        elements["Comments"] = "The rho of F is for the last year of the catch, and the others for the year after."
    return elements


def _no_retro_bias(last_year: int) -> _Elements:
    return {"TerminalYear": last_year, "RetroAssessment": 0, "Comments": "There is no retrospective analysis."}


def _of_catch_and_effort(view: StockView) -> _Content:
    """Biomass and F are relative to those of MSY, as ICES gives them for a production model."""
    biomass = view.results.biomass
    tags = {
        "Year": "year",
        **_with_limits("StockSize", "relative_biomass"),
        "Catches": "catch",
        **_with_limits("FishingPressure", "relative_f"),
    }
    return _Content(
        category=3,
        model_type="B",
        model_name=None,
        points_and_units={
            "MSYBtrigger": TRIGGER,
            "FMSY": 1,
            "CatchesLandingsUnits": "t",
            "FishingPressureDescription": "F/Fmsy",
            "FishingPressureUnits": "ratio",
            "StockSizeDescription": "Biomass relative to Bmsy",
            "StockSizeUnits": "ratio",
        },
        years=pd.DataFrame({tag: biomass.summary[column] for tag, column in tags.items()}),
        retro_bias=_no_retro_bias(int(view.results.catch_and_effort.catch["year"].iloc[-1])),
        remarks=[] if biomass.fit.is_sound else ["The data do not determine MSY or the stock's status."],
    )


def _add(parent: ElementTree.Element, elements: Mapping[str, _Value]) -> None:
    """A missing value has no element, and a number no exponent."""
    for tag, value in elements.items():
        if isinstance(value, str):
            ElementTree.SubElement(parent, tag).text = _NOT_XML.sub(" ", value)
        elif value is not None and math.isfinite(value):
            ElementTree.SubElement(parent, tag).text = np.format_float_positional(float(value), trim="-")
