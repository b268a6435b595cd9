"""The kinds of value that settings take."""

import codecs
import string
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

FORMAT_VERSION = 1
MAX_COUNT = 500  # of years or ages; more is a calendar year where a count is meant
MAX_REPLICATES = 100_000


class TypedWhole(int):
    """A number in a settings file, with the characters that were `typed`, in case the setting is text such as 007."""

    def __init__(self, typed: str) -> None:
        self.typed = typed


class TypedDecimal(float):
    """Likewise, for text such as 27.10."""

    def __init__(self, typed: str) -> None:
        self.typed = typed


def _as_typed(value: Any) -> Any:
    return value.typed if isinstance(value, TypedWhole | TypedDecimal) else value


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
    return value


def _ordered(pair: tuple[float | None, float | None]) -> tuple[float | None, float | None]:
    first, last = pair
    if first is not None and last is not None and first > last:
        raise ValueError("should give the smaller number first")
    return pair


def _code_page(name: str) -> str:
    """Python's codecs include some that are no code page, and would alter plain text."""
    plain = string.printable.replace("\\", "") + r"\u0041"
    try:
        is_code_page = codecs.lookup(name).name not in ("idna", "punycode") and plain.encode().decode(name) == plain
    except (LookupError, ValueError):
        is_code_page = False
    if not is_code_page:
        raise ValueError("should be a code page, such as cp932, cp1251 or mac_roman. UTF-8 and UTF-16 need no setting")
    return name


NOT_BOOLEAN = BeforeValidator(_not_boolean)  # last in an Annotated, or the JSON Schema loses its bounds
AS_TYPED = BeforeValidator(_as_typed)  # likewise
ORDERED = AfterValidator(_ordered)
Whole: TypeAlias = Annotated[int, NOT_BOOLEAN]
Age: TypeAlias = Annotated[int, Field(ge=0), NOT_BOOLEAN]
Count: TypeAlias = Annotated[int, Field(ge=1, le=MAX_COUNT), NOT_BOOLEAN]
Positive: TypeAlias = Annotated[float, Field(gt=0), NOT_BOOLEAN]
NotNegative: TypeAlias = Annotated[float, Field(ge=0), NOT_BOOLEAN]
FishingMortality: TypeAlias = Annotated[float, Field(gt=0, le=5), NOT_BOOLEAN]
Fraction: TypeAlias = Annotated[float, Field(ge=0, le=1), NOT_BOOLEAN]
Text: TypeAlias = Annotated[str, Field(min_length=1), AS_TYPED]
FileName: TypeAlias = Annotated[str, Field(min_length=1, strict=True)]
CodePage: TypeAlias = Annotated[str, AfterValidator(_code_page)]
Seed: TypeAlias = Annotated[int, Field(ge=0), NOT_BOOLEAN]
Season: TypeAlias = Annotated[tuple[Fraction, Fraction], ORDERED]
Auto: TypeAlias = Literal["auto"]
StockKind: TypeAlias = Literal["catch_at_age", "catch_and_effort"]


class Section(BaseModel):
    # A field's docstring is its entry in the manual; see `docstrings`.
    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _empty_section_takes_defaults(cls, value: Any) -> Any:
        return {} if value is None else value
