"""Fish stock assessment, from raw catch-at-age files to a published advice sheet.

    import yearclass as yc

    stock = yc.read_stock("data/cod", fbar_ages=(2, 4))
    fit = yc.assess(stock, method="xsa")
    advice = yc.advise(fit, reference_points={"blim": 107000})

These names are imported when they are first used, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from yearclass.errors import InputError, YearclassError
    from yearclass.library.advice import Advice, advise
    from yearclass.library.assessment import Assessment, assess
    from yearclass.library.closed_loop import ClosedLoop, evaluate_rules
    from yearclass.library.project import Results, open_results
    from yearclass.library.stock import Stock, read_stock

__all__ = [
    "Advice",
    "Assessment",
    "ClosedLoop",
    "InputError",
    "Results",
    "Stock",
    "YearclassError",
    "advise",
    "assess",
    "evaluate_rules",
    "open_results",
    "read_stock",
]

_MODULES = {
    "library.stock": ("read_stock", "Stock"),
    "library.assessment": ("assess", "Assessment"),
    "library.advice": ("advise", "Advice"),
    "library.closed_loop": ("evaluate_rules", "ClosedLoop"),
    "library.project": ("open_results", "Results"),
    "errors": ("InputError", "YearclassError"),
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"yearclass.{module}"), name)
    raise AttributeError(f"module 'yearclass' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
