"""How a stock is reported: the level of its intervals, and what ICES's Standard Graphs ask about it."""

import re
from typing import Annotated, Literal, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Field

from yearclass.settings.types import AS_TYPED, NOT_BOOLEAN, Section

LEVELS = range(50, 100)  # of an interval, in per cent
STOCK_CODE = re.compile(r"[a-z]{3}\.[0-9]{2}[0-9A-Za-z_+-]*(?:\.[0-9A-Za-z_+-]+)+")
EMAIL_ADDRESS = re.compile(r"[\w.%+'-]+@[\w-]+(?:\.[\w-]+)+")
MODEL_CODE = re.compile(r"[0-9A-Za-z][0-9A-Za-z_.+-]*")


def _stock_code(code: str) -> str:
    if not STOCK_CODE.fullmatch(code):
        raise ValueError("should be ICES's code of the stock: species, FAO area and stock area, as in ple.27.420")
    return code


def _email_address(address: str) -> str:
    if not EMAIL_ADDRESS.fullmatch(address):
        raise ValueError("should be one email address, with no name beside it")
    return address


def _model_code(code: str) -> str:
    if not MODEL_CODE.fullmatch(code):
        raise ValueError("should be a code of ICES's vocabulary, without spaces, such as XSA, SAM, SS3 or ASAP")
    return code


def is_font_file(setting: str) -> bool:
    """Whether `report.font` names a file, and not a family."""
    return setting.lower().endswith((".ttf", ".otf", ".ttc", ".otc"))


def _type_code(code: str) -> str:
    if not MODEL_CODE.fullmatch(code):
        raise ValueError("should be a code of ICES's vocabulary, such as A for a model of ages or B for one of biomass")
    return code


def _in_per_cent(level: object) -> object:
    if isinstance(level, str) and level.isdecimal():  # Snakemake's --config gives a nested value as text
        level = int(level)
    if level not in LEVELS:
        raise ValueError(f"should be a whole number of per cent from {LEVELS[0]} to {LEVELS[-1]}, such as 95")
    return level


Level: TypeAlias = Annotated[int, Field(ge=LEVELS[0], le=LEVELS[-1]), BeforeValidator(_in_per_cent)]


class StockReport(Section):
    interval: Level | None = None
    """The level of this stock's intervals, in per cent. By default `report.interval` of config/config.yaml."""


class StandardGraphs(Section):
    stock_code: Annotated[str, AfterValidator(_stock_code)] | None = None
    """ICES's code of the stock, such as `ple.27.420`. By default the stock's ID."""
    contact: Annotated[str, AfterValidator(_email_address)] | None = None
    """The assessor's email address. By default `report.contact` of config/config.yaml."""
    model_name: Annotated[str, AfterValidator(_model_code), AS_TYPED] | None = None
    """The model's code in ICES's vocabulary. By default `XSA` or `SAM` under those methods, and
    `tuning.external.model` for another model."""
    model_type: Annotated[str, AfterValidator(_type_code)] | None = None
    """The code of its type. By default `A`, for a model of ages, or `B`, for one of biomass."""
    purpose: Literal["Advice", "InitAdvice", "Bench"] = "Advice"
    """What the assessment is for: the advice, an initial advice or a benchmark."""
    category: Annotated[int, Field(ge=1, le=6), NOT_BOOLEAN] | None = None
    """ICES's category of the stock's data. By default 1, or 3 for a stock of catch and effort alone."""
