"""Which entries a `model.cfg` may have, and the parts of SAM that yearclass refuses."""

from dataclasses import replace
from difflib import get_close_matches

from yearclass.errors import InputError, Problems
from yearclass.inputs.caveats import OTHER_SET_UP
from yearclass.inputs.places import on_line
from yearclass.inputs.sam.cfg import Cfg, Entry, Word
from yearclass.messages import Message
from yearclass.notes import Notes

_READ = """
    minAge maxAge maxAgePlusGroup keyLogFsta corFlag keyVarF keyVarLogN keyLogFpar keyQpow keyVarObs obsCorStruct
    keyCorObs stockRecruitmentModelCode constRecBreaks noScaledYears keyScaledYears keyParScaledYA fbarRange
    keyBiomassTreat obsLikelihoodFlag fixVarToWeight predVarObsLink keyXtraSd fracMixF fracMixN fracMixObs
    stockWeightModel catchWeightModel matureModel mortalityModel keyStockWeightMean keyCatchWeightMean keyMatureMean
    keyMortalityMean keyStockWeightObsVar keyCatchWeightObsVar keyMortalityObsVar logNMeanAssumption initState
    keyVarLogP
""".split()  # noqa: SIM905
# Keys of SAM's development version, each with the value at which it changes nothing.
_NEWER = {
    "keyLogFmu": "-1",
    "keyLogFrho": "-1",
    "keyLogFseason": "-1",
    "keyLogFbound_kappa": "-1",
    "keyLogFbound_alpha": "-1",
    "keyLogFbound_tau": "-1",
    "keyLogFboundTAC_kappa": "-1",
    "keyLogFboundTAC_alpha": "-1",
    "mortalityModelMeanStructure": "-1",
    "keyMatureObsVar": "NA",
    "keyMortalityCovariate": "NA",
    "recruitmentAutocorrelation": "0",
    "seasonFixedEffect": "0",
    "keyScaleMModel": "0",
    "recVarScaleDegree": "0",
    "isFishingSeason": "1",
    "fecundityScaling": "1",
    "seasonTimes": "0 1",
    "seasonFirstYear": "-Inf",
}
# Former names, each with today's and with the value at which it changed nothing.
_RENAMED = {"logNMeanCorrection": ("logNMeanAssumption", "0"), "meanVarObsLink": ("predVarObsLink", "-1")}
_RETIRED = "hockeyStickCurve"
_BY_FLEET_AND_AGE = ("keyLogFsta", "keyVarF", "keyLogFpar", "keyQpow", "keyVarObs", "predVarObsLink")


def check_names(cfg: Cfg, notes: Notes) -> None:
    problems = Problems()
    for entry in cfg.entries.values():
        with problems.gather():
            _check_entry(entry, notes)
    problems.raise_any()
    if not cfg.has_comment:
        notes.assume(
            Message(
                "{file} has no comment line. It is read here, but SAM would ignore all of it, so a fit by SAM may "
                "differ.",
                file=cfg.source,
            )
        )


def without_older_ages(cfg: Cfg, age_count: int, notes: Notes) -> Cfg:
    """A table that was written for an older plus group may go on with the last age's keys. SAM reads no further."""
    entries = dict(cfg.entries)
    for name in _BY_FLEET_AND_AGE:
        entry = cfg.given(name)
        if entry is None or len({len(row) for row in entry.rows}) > 1:
            continue
        has_surplus_keys = any(word.number >= 0 for row in entry.rows for word in row[age_count:])
        if has_surplus_keys and all(len({word.text for word in row[age_count - 1 :]}) == 1 for row in entry.rows):
            entries[name] = replace(entry, rows=[row[:age_count] for row in entry.rows])
            notes.warn(
                Message(
                    "{place}: {name} has more columns than the model has ages. They repeat the last age's keys, and "
                    "are ignored, as in SAM.",
                    place=on_line(entry.source, entry.rows[0][0].line),
                    name=name,
                ),
                severity="low",
            )
    return replace(cfg, entries=entries)


def refuse_fleets_without_keys(cfg: Cfg, count_in_data: int) -> None:
    """The file does not give a fleet's type, but a row beyond the surveys that has no keys at all is none of them."""
    catchability, sd = cfg.given("keyLogFpar"), cfg.given("keyVarObs")
    if catchability is None or sd is None:
        return
    for row, sd_row in zip(catchability.rows[count_in_data:], sd.rows[count_in_data:], strict=False):
        if not any(word.number >= 0 for word in row + sd_row):
            what = "has a fleet without keys, which stands for tag recaptures (type 5) or a sum of fleets (type 7)"
            raise _refused(catchability, row[0].line, what)


def _check_entry(entry: Entry, notes: Notes) -> None:
    if entry.name in _NEWER:
        if word := _departure(entry, _NEWER[entry.name]):
            raise entry.error(
                f"has `{word.text[:30]}`, which turns on an option of SAM's development version that yearclass does "
                f"not have. To fit without it, remove the entry, or set it to {_NEWER[entry.name]} throughout.",
                word.line,
            )
    elif entry.name in _RENAMED:
        name, neutral = _RENAMED[entry.name]
        if _departure(entry, neutral):
            notes.warn(
                Message(
                    "{place}: {former} is ignored, as it is by today's SAM. To use its values, rename it {name}.",
                    place=on_line(entry.source, entry.line),
                    former=entry.name,
                    name=name,
                ),
                plain=OTHER_SET_UP,
            )
    elif entry.name == "keyVarLogP" and _departure(entry, "-1"):
        raise _refused(entry, entry.line, "is for indices of spawning components (SAM's fleet type 6)")
    elif entry.name == "keyLogFsta":
        for row in entry.rows[1:]:
            if len(row) == len(entry.rows[0]) and any(word.number >= 0 for word in row):
                raise _refused(
                    entry, row[0].line, "gives F to a second fleet: several catch fleets, or one with effort"
                )
    elif entry.name not in (*_READ, _RETIRED):
        close = get_close_matches(entry.name, _READ, n=1, cutoff=0.8)
        remedy = f"Did you mean `{close[0]}`?" if close else "Remove the entry, if the assessment does not rest on it."
        raise entry.error(f"is not a key that yearclass knows. {remedy}")


def _departure(entry: Entry, neutral: str) -> Word | None:
    """The first value that is not the `neutral` one, which is repeated as needed."""
    expected = neutral.split()
    for position, word in enumerate(entry.words):
        value = expected[position % len(expected)]
        unused = value in ("-1", "NA") and (word.text == "NA" or word.number == -1)
        if not (unused or word.text == value or word.number == Word(value, 0).number):
            return word
    return None


def _refused(entry: Entry, line: int, what: str) -> InputError:
    return entry.error(
        f"{what}, which yearclass does not fit. Use SAM itself, and bring its estimates in with tuning.method: "
        "external.",
        line,
    )
