"""What a table's labels mean, in English or French and in any letter case."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

FIRST_YEAR, LAST_YEAR = 1500, 2999

_ROLES = {
    "year": "year years yr annee annees an ans",
    "age": "age ages agegroup ageclass groupedage groupe classedage winterrings wr",
    "value": "value values data valeur valeurs donnee donnees",
    "fleet": "fleet fleets fleetname gear gears survey flotte flottille engin engins metier campagne qname cname",
    "slot": "slot quantity variable grandeur",
    "effort": "effort",
    "start": "start startf debut",
    "end": "end endf fin",
    # FLR's other dimensions, and columns that are numbers without being data.
    "dimension": "unit units unite season saison area zone iter quarter trimestre step month mois sex sexe date",
    "error": "cv se sd sem var variance stderr lower upper low high lo hi lwr upr ecarttype borneinf bornesup "
    "sdlog logsd selog logse",
    "cohort": "cohort cohorte yearclass classe classeannuelle",
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}
_SUMMARY = re.compile(r"(grand|sous|sub)?(total|totaux)|(sum|somme|tot|mean|moyenne|average|ensemble)s?[0-9]*$")
_TOTAL = re.compile(
    r"(grand|sous|sub)?(total|totaux)|(all|tous|toutes|ensemble)(les|des)?(gear|fleet|engin|flottille|metier)?s?$"
)
_YEAR = re.compile(r"(?:x|y|year|an|annee)?[ _.]?([0-9]{4})(?:[.,]0+)?\**")
_AGE = re.compile(r"([^0-9]*)([0-9]{1,3})(?:[.,]0+)?([^0-9]*)")
_AGE_WORDS = re.compile(r"(x|a|g|gr|group|groupe|wr|ring|rings|plus|.*ages?.*)?")
_NOT_AGES = re.compile(r"v|q|t|s|col|column|colonne|unnamed|index|indice|cpue|series|serie|stock")
_PLUS = re.compile(r"[+>≥]|plus|older|\bgp\b")
_BARE_PLUS = re.compile(r"\+ ?(gp|group|groupe)?|(gp|group|groupe) ?(\+|plus)|plus[ _-]?(group|gp)?|pg")


@dataclass(frozen=True)
class AgeLabel:
    """`prefix` is the text before the number, which tells two blocks of ages apart."""

    age: int
    plus: bool
    prefix: str

    @property
    def is_plain(self) -> bool:
        """Whether the label could mean nothing but an age."""
        return _AGE_WORDS.fullmatch(squeezed(self.prefix)) is not None


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Lower case, without accents."""
    parts = unicodedata.normalize("NFKD", text.casefold())
    return "".join(character for character in parts if not unicodedata.combining(character)).strip()


def squeezed(text: str) -> str:
    """Only the letters and digits, so that `Catch.n`, `catch_n` and `CatchN` are one name."""
    return re.sub(r"[\W_]+", "", folded(text))


def without_unit(text: str) -> str:
    return re.sub(r"\s*[(\[][^()\[\]]*[)\]]\s*$", "", text)


def role_of(header: str) -> str | None:
    return _ROLE_OF.get(squeezed(without_unit(header)))


def is_summary(label: str) -> bool:
    return _SUMMARY.match(squeezed(without_unit(label))) is not None


def is_total(label: str) -> bool:
    """Stricter than `is_summary`, for labels that could be names: Somme is also a bay."""
    return _TOTAL.match(squeezed(without_unit(label))) is not None


def is_age_range(label: str) -> bool:
    match = re.fullmatch(r"([^0-9]*)[0-9]+[^0-9]+[0-9]+[^0-9]*", folded(label))
    return match is not None and _AGE_WORDS.fullmatch(squeezed(match[1])) is not None


def is_rate(heading: str) -> bool:
    """Whether a column is already per unit of effort."""
    return re.search(r"[clr]pue|^(index|indices?)", squeezed(heading)) is not None


def is_all_ages(label: str) -> bool:
    return folded(label) in ("all", "tous", "-1", "biomass", "biomasse")


def is_bare_plus(label: str) -> bool:
    """`+gp` and the like, which stand for the age after the last numbered one."""
    return _BARE_PLUS.fullmatch(folded(label)) is not None


def year_of(label: str) -> int | None:
    match = _YEAR.fullmatch(folded(label))
    return int(match[1]) if match and FIRST_YEAR <= int(match[1]) <= LAST_YEAR else None


def age_of(label: str) -> AgeLabel | None:
    match = _AGE.fullmatch(without_unit(label).strip())
    if match is None:
        return None
    prefix, digits, suffix = match.groups()
    word = squeezed(prefix)
    if _NOT_AGES.fullmatch(word) or _ROLE_OF.get(word, "age") != "age" or prefix.strip() in ("-", ".", ",", "<"):
        return None
    # R's read.csv turns 10+ into X10.
    plus = bool(_PLUS.search(folded(prefix + " " + suffix))) or (word == "x" and suffix == ".")
    return AgeLabel(int(digits), plus, prefix.strip(" _.+>=≥"))
