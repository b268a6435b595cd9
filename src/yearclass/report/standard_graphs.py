"""The summary in the layout of ICES's Standard Graphs XML."""

import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from yearclass.files import write_bytes
from yearclass.report.view import StockView

_POINTS = {"FMSY": "fmsy", "MSYBtrigger": "msy_btrigger", "Blim": "blim", "Bpa": "bpa", "Flim": "flim", "Fpa": "fpa"}
_SERIES = {"Recruitment": "recruitment", "TBiomass": "tsb", "StockSize": "ssb", "FishingPressure": "fbar"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_standard_graphs(view: StockView, contact: str | None, folder: Path) -> None:
    root = ElementTree.Element("Assessment")
    forecast = view.forecast
    method = view.fit["method"]
    model = view.settings("tuning")["tuning"]["external"]["model"] if method == "external" else f"yearclass {method}"
    _add(
        root,
        StockCode=view.id,
        StockDescription=view.name + " (simulated data)" * view.simulated,
        AssessmentYear=forecast["interim_year"],
        ContactPerson=contact or "",
        StockCategory=1,
        ModelType="A",
        ModelName=model,
        Purpose="Advice",
        **{tag: view.points.get(name) for tag, name in _POINTS.items()},
        Fage="{}-{}".format(*view.stock.fbar_ages),
        RecruitmentAge=view.stock.ages[0],
        RecruitmentUnits="NE3",
        StockSizeUnits="t",
        CatchesLandingsUnits="t",
    )
    intervals = {row["year"]: row for row in view.results.rows("bootstrap/intervals.csv")}
    interim = {name: forecast["interim"][name] for name in ("ssb", "tsb")}
    last = {"year": forecast["interim_year"], "recruitment": forecast["recruits"][0], **interim}
    for row in (*view.results.rows("tuning/summary.csv"), last):
        values, limits = {"Year": row["year"]}, intervals.get(row["year"], {})
        for tag, name in _SERIES.items():
            values |= {
                f"Low_{tag}": limits.get(f"{name}_low"),
                tag: row.get(name),
                f"High_{tag}": limits.get(f"{name}_high"),
            }
        values |= {"Catches": row.get("catch"), "Landings": row.get("landings"), "Discards": row.get("discards")}
        _add(ElementTree.SubElement(root, "Fish_Data"), **values)
    ElementTree.indent(root)
    write_bytes(file := folder / "standard_graphs.xml", ElementTree.tostring(root, "utf-8", xml_declaration=True))
    view.results.written.append(file)


def _add(parent: ElementTree.Element, **values: Any) -> None:
    for tag, value in values.items():
        if value is not None and not (isinstance(value, float) and np.isnan(value)):
            ElementTree.SubElement(parent, tag).text = _NOT_XML.sub(" ", str(value))
