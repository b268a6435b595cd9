"""Signs that recorded results were edited. No release writes results that contradict themselves."""

import re
from collections.abc import Iterable

import numpy as np

from yearclass.analysis.advice.headline import Headline
from yearclass.audit.checks.check import TOLERANCE, Check
from yearclass.results.documents import DamagedResult
from yearclass.wording import THOUSANDS, whole

_FIGURE = rf"\d+(?:[.,{THOUSANDS}]\d+| \d{{3}}\b)*"
_CLOSURES = ("zero_catch", "by_catch")  # the clauses whose sentence advises no tonnage


def failed_checks(checks: Iterable[Check], once_passed: list[str]) -> list[str]:
    """Those of `once_passed` that the recorded results do not pass. None, if this release cannot load them."""
    holding = set()
    try:
        with np.errstate(all="ignore"):
            for check in checks:
                differences = check.differences()
                if differences.size and (differences <= TOLERANCE).all():
                    holding.add(check.text)
    except DamagedResult:
        return []
    except (ValueError, LookupError):  # tables that do not fit together pass no further check
        pass
    return [text for text in once_passed if text not in holding]


def misstates_the_catch(recorded: Headline, recomputed_sentence: str) -> bool:
    """However it is worded, the sentence of advice states the catch, and no tonnage from elsewhere."""
    if recorded.clause not in _CLOSURES and whole(recorded.catch) not in re.findall(_FIGURE, recorded.sentence):
        return True
    known = {whole(recorded.catch), whole(recorded.by_catch), *_tonnages(recomputed_sentence)}
    return not _tonnages(recorded.sentence) <= known


def _tonnages(sentence: str) -> set[str]:
    return set(re.findall(rf"({_FIGURE})\s*(?:tonnes|t)\b", sentence))
