"""What a table's labels mean, in several languages and in any letter case."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

FIRST_YEAR, LAST_YEAR = 1500, 2999
_FULL_WIDTH = {ord(sign) + 0xFEE0: sign for sign in "0123456789.,+-()"}


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Lower case, without accents."""
    parts = unicodedata.normalize("NFKD", text.casefold())
    return "".join(character for character in parts if not unicodedata.combining(character)).strip()


_ROLES = {
    "year": "year years yr annee annees an ans año años anno anni anio jahr jaar år ár aasta vuosi rok год "
    "年 年度 漁期 漁期年 fishingyear",
    "age": "age ages agegroup ageclass groupedage groupe classedage winterrings wr edad edades grupodeedad clasedeedad "
    "idade idades età alter altersgruppe altersklasse leeftijd alder ålder aldur ikä wiek yaş возраст 年齢",
    "value": "value values data valeur valeurs donnee donnees valor valores dato datos valore wert waarde verdi værdi "
    "värde wartość değer значение 値",
    "fleet": "fleet fleets fleetname gear gears survey flotte flottille engin engins metier campagne qname cname flota "
    "arte campaña frota campanha flotta campagna vloot flåte redskap",
    "slot": "slot quantity variable grandeur",
    "effort": "effort esfuerzo esforço sforzo aufwand innsats 努力量",
    "start": "start startf debut inicio inizio beginn",
    "end": "end endf fin fim fine ende",
    # FLR's other dimensions, and columns that are numbers without being data.
    "dimension": "unit units unite season saison area zone iter quarter trimestre step month mois sex sexe date "
    "unidad unidades unidade unità einheit 単位 zona temporada mes sexo sesso quartal monat gebiet "
    "qtr half halfyear semester semestre",
    "error": "cv se sd sem var variance stderr lower upper low high lo hi lwr upr ecarttype borneinf bornesup "
    "sdlog logsd selog logse",
    "cohort": "cohort cohorte yearclass classe classeannuelle coorte jahrgang",
}
# The headings of a column of seasons, each with the number of them in a year, if it tells.
SEASON_HEADINGS = {
    **dict.fromkeys(("quarter", "qtr", "trimestre", "quartal"), 4),
    **dict.fromkeys(("half", "halfyear", "semester", "semestre"), 2),
    **dict.fromkeys(("month", "mois", "mes", "monat"), 12),
    **dict.fromkeys(("season", "saison", "temporada", "step"), None),
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in folded(words).split()}
_SUMMARY = re.compile(
    r"(grand|sous|sub)?(total|totaux)|"
    r"(sum|somme|tot|mean|moyenne|average|ensemble|suma|soma|somma|summe|gesamt|totaal|media|promedio|合計|計)s?[0-9]*$"
)
_TOTAL = re.compile(
    r"(grand|sous|sub)?(total|totaux)|(gesamt|totaal|合計|計)$|"
    r"(all|tous|toutes|ensemble)(les|des)?(gear|fleet|engin|flottille|metier)?s?$"
)
_YEAR = re.compile(
    r"(?:x|y|fy|year|an|annee|ann?o|jahr)?[ _.]?(?P<year>[0-9]{4})"
    r"(?:[.,]0+| ?[-/_.\N{EN DASH}] ?(?P<next>[0-9]{4}|[0-9]{2}))?(?:年度?)?\**"
)
_AGE = re.compile(r"([^0-9]*)([0-9]{1,3})(?:[.,]0+)?([^0-9]*)")
_AGE_WORD = re.compile(r"([a-z]?|[a-z]{0,5}at)ages?(group|class)?|groups?|gr|rings?|ringers?|grupo|gruppe|歳|才|歳魚")
_AROUND_AN_AGE = re.compile(
    folded("plus|gp|yo|yrs|old|older|and|or|over|more|et|ou|o|y|más|mais|più|und|älter|jahre|up|歳以上|以上")
)
_NOT_AGES = re.compile(r"v|q|t|s|col|column|colonne|unnamed|index|indice|cpue|series|serie|stock")
_PLUS = re.compile(r"[+>≥]|plus|older|\b(gp|over|more|mas|mais|piu|und alter)\b|以上")
_BARE_PLUS = re.compile(r"\+ ?(gp|group|groupe)?|(gp|group|groupe) ?(\+|plus)|plus[ _-]?(group|gp)?|pg")


@dataclass(frozen=True)
class AgeLabel:
    """`prefix` is the text before the number, which tells two blocks of ages apart.

    A label `is_plain` if it could mean nothing but an age, unlike `LL1` or `4X`.
    """

    age: int
    plus: bool
    prefix: str
    is_plain: bool = True


def squeezed(text: str) -> str:
    """Only the letters and digits, so that `Catch.n`, `catch_n` and `CatchN` are one name."""
    return re.sub(r"[\W_]+", "", folded(text))


def in_ascii_digits(text: str) -> str:
    """Japanese keyboards type full-width digits and signs."""
    return text if text.isascii() else text.translate(_FULL_WIDTH)


def words_in(text: str) -> list[str]:
    """`CatchAge3` has the words catch and age."""
    return re.findall(r"[^\W\d_]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)))


def is_age_word(word: str) -> bool:
    return _ROLE_OF.get(word) == "age" or _AGE_WORD.fullmatch(word) is not None


def _speaks_of_age(prefix: str, suffix: str) -> bool:
    """Whether the text around a number has a word for age, or nothing that an age could not have."""
    before, after = words_in(prefix), words_in(suffix)
    if any(map(is_age_word, before + after)):
        return True
    plain_before = all(word in ("x", "plus") for word in before)
    plain_after = all(_ROLE_OF.get(word) == "year" or _AROUND_AN_AGE.fullmatch(word) for word in after)
    return plain_before and plain_after


def without_unit(text: str) -> str:
    return re.sub(r"\s*[(\[][^()\[\]]*[)\]]\s*$", "", in_ascii_digits(text))


def role_of(header: str) -> str | None:
    return _ROLE_OF.get(squeezed(without_unit(header)))


def is_summary(label: str) -> bool:
    return _SUMMARY.match(squeezed(without_unit(label))) is not None


def is_total(label: str) -> bool:
    """Stricter than `is_summary`, for labels that could be names: Somme is also a bay."""
    return _TOTAL.match(squeezed(without_unit(label))) is not None


def is_age_range(label: str) -> bool:
    match = re.fullmatch(r"([^0-9]*)[0-9]+[^0-9]+[0-9]+[^0-9]*", folded(label))
    return match is not None and (_speaks_of_age(match[1], "") or squeezed(match[1]) in ("a", "g"))


def is_rate(heading: str) -> bool:
    """Whether a column is already per unit of effort."""
    return re.search(r"[clr]pue|^(index|indices?)", squeezed(heading)) is not None


def is_all_ages(label: str) -> bool:
    return folded(label) in ("all", "tous", "-1", "biomass", "biomasse", "todas", "biomasa", "biomassa")


def is_bare_plus(label: str) -> bool:
    """`+gp` and the like, which stand for the age after the last numbered one."""
    return _BARE_PLUS.fullmatch(folded(label)) is not None


def year_of(label: str) -> int | None:
    """Of a fishing year such as `2018/19`, the first."""
    match = _YEAR.fullmatch(folded(label))
    if match is None or not FIRST_YEAR <= (year := int(match["year"])) <= LAST_YEAR:
        return None
    return year if match["next"] is None or str(year + 1).endswith(match["next"]) else None


def is_split_year(label: str) -> bool:
    match = _YEAR.fullmatch(folded(label))
    return bool(match and match["next"] and year_of(label))


@lru_cache(maxsize=4096)
def age_of(label: str) -> AgeLabel | None:
    match = _AGE.fullmatch(without_unit(label).strip())
    if match is None:
        return None
    prefix, digits, suffix = match.groups()
    word = squeezed(prefix)
    if digits == "000":  # thousands
        return None
    if _NOT_AGES.fullmatch(word) or _ROLE_OF.get(word, "age") != "age" or prefix.strip() in ("-", ".", ",", "<"):
        return None
    # R's read.csv turns 10+ into X10.
    plus = bool(_PLUS.search(folded(prefix + " " + suffix))) or (word == "x" and suffix == ".")
    return AgeLabel(int(digits), plus, prefix.strip(" _.+>=≥"), _speaks_of_age(prefix, suffix))
