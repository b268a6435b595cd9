"""Tells from a heading or a file's name whether a series is a catch, an effort or an index, and whose it is."""

import re
from typing import Literal, TypeAlias

from yearclass.inputs.formats.tables.labels import folded, is_total, role_of, without_unit
from yearclass.inputs.units.words import unit_in

Measure: TypeAlias = Literal["catch", "landings", "discards", "effort", "index"]

_WORDS: dict[Measure, str] = {
    "index": "cpue lpue pue cpua index indexes indices indice indici survey surveys abundance abondance abundancia "
    "biomass biomasse biomasa rendement rendements rendimiento campagne campaña tuning 指数 資源量指数 индекс",
    "effort": "effort efforts esfuerzo esforço sforzo aufwand innsats inspanning 努力量 усилие days hours hooks trips "
    "jours heures marées días horas anzuelos",
    "discards": "discards discard rejets descartes rigetti diston",
    "landings": "landings landing débarquements desembarques desembarcos sbarchi anlandungen landinger laton",
    "catch": "catch catches caton yield removals capture captures prise prises captura capturas cattura catture fang "
    "fangst vangst 漁獲量 вылов улов",
}
_MEASURE_OF = {word: measure for measure, words in _WORDS.items() for word in folded(words).split()}
_RATE = re.compile(r"(catch|captures?|prises?|capturas?|landings)( ?/ ?|[ _.-](rates?|per|par|por)(?![a-z]))\w*")
_FILLERS = frozenset(folded(
    "total totals totale totales totaux by par por per and et y of de des du in en unit unité unidad fishing pêche "
    "pesca annual data value fleet fleets gear gears engin t mt"
).split())  # fmt: skip
_VERSIONS = frozenset(folded(
    "official estimated estimate estimates ices wg corrected adjusted revised reconstructed predicted advised agreed "
    "limit officiels officielles estimés estimées corrigés corrigées oficiales estimados estimadas"
).split())  # fmt: skip


def measure_of(label: str) -> Measure | None:
    """None too for a name such as `catch_and_effort`, which leaves it to the headings."""
    words = _words(label)
    if is_derived(label):
        return None
    measures = {_MEASURE_OF[word.rstrip("0123456789")] for word in words if word.rstrip("0123456789") in _MEASURE_OF}
    if _RATE.search(folded(without_unit(label))):
        return "index"
    if len(measures) > 1 and {"survey", "campagne", "biomass"} & set(words):  # as in `survey_effort`
        measures.discard("index")
    return measures.pop() if len(measures) == 1 else None


def is_derived(label: str) -> bool:
    """An error or a logarithm of a series, such as `cpue_cv` or `log_cpue`."""
    return any(role_of(word) == "error" or word in ("log", "ln", "log10") for word in _words(label))


def is_version(owner: str) -> bool:
    """Whether a name, such as `Official`, is that of an account of the catch and not of a fleet."""
    return bool(owner) and set(_words(owner)) <= _VERSIONS


def spaced(label: str) -> str:
    """`Catch Kg` for `CatchKg`."""
    return re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", label)


def owner_of(label: str) -> str:
    """The fleet in a label such as `Seine catch (t)`. It is empty for the whole fishery."""
    if is_total(label) and measure_of(label) is None:
        return ""
    text = _RATE.sub("", without_unit(label)) if _RATE.search(label) else without_unit(label)
    kept = []
    for word in re.findall(r"[^\W_]+", spaced(text)):
        plain = folded(word)
        is_unit = unit_in(word, "totals") or plain in ("000", "1000", "thousand", "rate")
        if not (is_unit or plain in _FILLERS or plain in _MEASURE_OF):
            kept.append(plain[len(stem) :] if (stem := plain.rstrip("0123456789")) in _MEASURE_OF else word)
    return " ".join(kept)


def _words(label: str) -> list[str]:
    return re.findall(r"[^\W_]+", folded(spaced(without_unit(label))))
