"""What the entries of a `model.cfg` mean. An absent one leaves SAM's default."""

from typing import get_args

from yearclass.errors import Problems
from yearclass.inputs.sam.cfg import Cfg, Entry, Word
from yearclass.inputs.sam.set_up import FCorrelation, FleetSetUp, Keys, ProcessSetUp, SamSetUp
from yearclass.inputs.stock import Stock
from yearclass.models.state_space.model import UNUSED, Measure, Modelled, Recruitment
from yearclass.wording import counted, named, spans

_RECRUITMENT: dict[int, Recruitment] = {
    0: "random_walk",
    1: "ricker",
    2: "beverton_holt",
    3: "constant",
    61: "hockey_stick",
    62: "autoregressive",
}
_INDEX_OF: dict[int, Measure] = {
    0: "ssb",
    1: "catch_index",
    2: "fishable_biomass",
    3: "total_catch",
    4: "total_landings",
    5: "total_biomass",
    6: "total_numbers",
    10: "fbar",
}
# The entries that switch a table's process on, couple its mean, and couple the SD of its observations.
PROCESS_ENTRIES: dict[Modelled, tuple[str, str, str | None]] = {
    "stock_weights": ("stockWeightModel", "keyStockWeightMean", "keyStockWeightObsVar"),
    "catch_weights": ("catchWeightModel", "keyCatchWeightMean", "keyCatchWeightObsVar"),
    "maturity": ("matureModel", "keyMatureMean", None),
    "natural_mortality": ("mortalityModel", "keyMortalityMean", "keyMortalityObsVar"),
}
_KEYS_BY_FLEET = {
    "keyVarObs": "sd_keys",
    "keyLogFpar": "catchability_keys",
    "keyQpow": "power_keys",
    "predVarObsLink": "variance_link_keys",
}


def fleet_count(cfg: Cfg) -> tuple[int, Entry] | None:
    """How many fleets the file was written for, the catch included, and the entry that shows it."""
    for name in ("keyLogFsta", "keyLogFpar", "keyVarObs"):
        if entry := cfg.given(name):
            return len(entry.rows), entry
    for name in ("obsCorStruct", "keyBiomassTreat", "obsLikelihoodFlag"):
        if entry := cfg.given(name):
            return len(entry.words), entry
    return None


def configured(set_up: SamSetUp, cfg: Cfg, stock: Stock) -> SamSetUp:
    """`set_up` has the defaults for the fleets that the file's rows stand for."""
    _check_ages(cfg, stock)
    problems = Problems()
    for read in (
        _fishing,
        _numbers,
        _recruitment,
        _plus_groups,
        _biomass_indices,
        _observation_keys,
        _correlations,
        _error_distributions,
        _extra_sds,
        _catch_scaling,
        _processes,
    ):
        with problems.gather():
            set_up = read(set_up, cfg)
    problems.raise_any()
    return set_up


def _check_ages(cfg: Cfg, stock: Stock) -> None:
    youngest, oldest = cfg.whole("minAge"), cfg.whole("maxAge")
    ages = named("age", stock.ages)
    if youngest not in (None, stock.ages[0]):
        raise cfg.entries["minAge"].error(f"is {youngest}, but the data have {ages}. Give both the same first age.")
    if oldest is not None and oldest != stock.ages[-1]:
        remedy = f"Set data.plus_group to {oldest}." if oldest < stock.ages[-1] else "Give both the same last age."
        raise cfg.entries["maxAge"].error(f"is {oldest}, but the data have {ages}. {remedy}")
    if cfg.given("maxAgePlusGroup") and cfg.has_plus_group != stock.plus_group:
        said, wanted = ("a", stock.ages[-1]) if cfg.has_plus_group else ("no", "null")
        raise cfg.entries["maxAgePlusGroup"].error(
            f"gives the catch {said} plus group, unlike the data. Set data.plus_group to {wanted}, or change this."
        )


def _ages(set_up: SamSetUp) -> tuple[int, ...]:
    return set_up.fleets[0].ages


def _each_age(set_up: SamSetUp) -> str:
    return f"one for each of {named('age', _ages(set_up))}"


def _each_fleet(set_up: SamSetUp) -> str:
    return f"one for each fleet ({'; '.join(set_up.fleet_names)})"


def _by_age(entry: Entry, set_up: SamSetUp, *, or_one: bool = False) -> list[Word]:
    return entry.vector(len(_ages(set_up)), _each_age(set_up), or_one=or_one)


def _by_fleet(entry: Entry, set_up: SamSetUp, *, or_one: bool = False) -> list[tuple[FleetSetUp, Word]]:
    words = entry.vector(len(set_up.fleets), _each_fleet(set_up), or_one=or_one)
    return list(zip(set_up.fleets, words, strict=True))


def _by_fleet_and_age(entry: Entry, set_up: SamSetUp) -> list[Keys]:
    rows = entry.table(len(set_up.fleets), _each_fleet(set_up), len(_ages(set_up)), _each_age(set_up))
    return [entry.keys(row) for row in rows]


def _columns(set_up: SamSetUp, fleet: FleetSetUp) -> list[int]:
    """An index without ages uses the first."""
    return [age - _ages(set_up)[0] for age in fleet.ages] or [0]


def _key_for_every_age(entry: Entry, set_up: SamSetUp) -> Keys:
    keys = entry.keys(_by_age(entry, set_up))
    if lacking := [age for age, key in zip(_ages(set_up), keys, strict=True) if key == UNUSED]:
        raise entry.error(f"has no number for {named('age', lacking)}. Give every age one.", entry.words[0].line)
    return keys


def _fishing(set_up: SamSetUp, cfg: Cfg) -> SamSetUp:
    if entry := cfg.given("keyLogFsta"):
        set_up = set_up.changed(f_keys=_by_fleet_and_age(entry, set_up)[0])
        if max(set_up.f_keys) == UNUSED:
            raise entry.error("gives no age an F. Number the fished ages from 0.", entry.rows[0][0].line)
    if entry := cfg.given("corFlag"):
        correlations = get_args(FCorrelation)
        set_up = set_up.changed(f_correlation=correlations[entry.code(entry.single(), range(len(correlations)))])
    if entry := cfg.given("keyVarF"):
        set_up = set_up.changed(f_sd_keys=_by_fleet_and_age(entry, set_up)[0])
        lacking = []
        for position, state in enumerate(set_up.f_keys):
            is_youngest = state != UNUSED and state not in set_up.f_keys[:position]
            if is_youngest and set_up.f_sd_keys[position] == UNUSED:
                lacking.append(_ages(set_up)[position])
        if lacking and set_up.f_correlation != "separable":
            raise entry.error(
                f"has no number for {named('age', lacking)}. Give every fished age one.", entry.rows[0][0].line
            )
    if entry := cfg.given("fracMixF"):
        set_up = set_up.changed(f_heavy_tails=entry.share(entry.single()))
    return set_up


def _numbers(set_up: SamSetUp, cfg: Cfg) -> SamSetUp:
    if entry := cfg.given("keyVarLogN"):
        set_up = set_up.changed(numbers_sd_keys=_key_for_every_age(entry, set_up))
    if entry := cfg.given("fracMixN"):
        shares = [entry.share(word) for word in _by_age(entry, set_up, or_one=True)]
        set_up = set_up.changed(numbers_heavy_tails=shares if any(shares) else ())
    if entry := cfg.given("logNMeanAssumption"):
        words = entry.vector(2, "one for the recruits and one for the older ages")
        set_up = set_up.changed(mean_assumption=[entry.code(word, (0, 1, 2)) for word in words])
    if entry := cfg.given("initState"):
        set_up = set_up.changed(first_year_density=entry.code(entry.single(), (0, 1)) == 1)
    return set_up


def _recruitment(set_up: SamSetUp, cfg: Cfg) -> SamSetUp:
    if entry := cfg.given("stockRecruitmentModelCode"):
        code = entry.whole(entry.single())
        if code not in _RECRUITMENT:
            known = ", ".join(f"{code} ({name.replace('_', ' ')})" for code, name in _RECRUITMENT.items())
            raise entry.error(
                f"is {code}, a recruitment model that yearclass does not fit. Choose among {known}.",
                entry.single().line,
            )
        set_up = set_up.changed(recruitment=_RECRUITMENT[code])
    if (entry := cfg.given("constRecBreaks")) and set_up.recruitment == "constant":
        set_up = set_up.changed(recruitment_breaks=[entry.number(word) for word in entry.words])
    return set_up


def _plus_groups(set_up: SamSetUp, cfg: Cfg) -> SamSetUp:
    entry = cfg.given("maxAgePlusGroup")
    if entry is None or len(entry.words) == 1:
        return set_up
    for fleet, word in _by_fleet(entry, set_up)[1:]:
        plus_group = word.text != "NA" and entry.code(word, (0, 1)) == 1
        if fleet.ages[-1:] == _ages(set_up)[-1:] and plus_group != set_up.fleets[0].plus_group:
            raise entry.error(
                f"differs between the catch and {fleet.name}, which both reach age {fleet.ages[-1]}. Give both the "
                "same value.",
                word.line,
            )
        set_up = set_up.with_fleet(fleet.changed(plus_group=plus_group and bool(fleet.ages)))
    return set_up


def _biomass_indices(set_up: SamSetUp, cfg: Cfg) -> SamSetUp:
    entry = cfg.given("keyBiomassTreat")
    if entry is None:
        return set_up
    for fleet, word in _by_fleet(entry, set_up):
        code = entry.key(word)
        if fleet.ages:
            continue
        if code not in _INDEX_OF:
            known = ", ".join(f"{code} ({name.replace('_', ' ')})" for code, name in _INDEX_OF.items())
            raise entry.error(
                f"is {word.text} for {fleet.name}, an index without ages. Choose among {known}.", word.line
            )
        set_up = set_up.with_fleet(fleet.changed(measures=_INDEX_OF[code]))
    return set_up


def _observation_keys(set_up: SamSetUp, cfg: Cfg) -> SamSetUp:
    problems = Problems()
    for name, field in _KEYS_BY_FLEET.items():
        with problems.gather():
            if entry := cfg.given(name):
                for fleet, keys in zip(set_up.fleets, _by_fleet_and_age(entry, set_up), strict=True):
                    of_its_ages = [keys[column] for column in _columns(set_up, fleet)]
                    set_up = set_up.with_fleet(fleet.changed(**{field: of_its_ages}))
    problems.raise_any()
    return set_up


def _correlations(set_up: SamSetUp, cfg: Cfg) -> SamSetUp:
    ages = _ages(set_up)
    rows = [(UNUSED,) * (len(ages) - 1)] * len(set_up.fleets)
    if coupling := cfg.given("keyCorObs"):
        pairs = f"one for each pair of neighbours among ages {spans(ages)}"
        table = coupling.table(len(set_up.fleets), _each_fleet(set_up), len(ages) - 1, pairs)
        rows = [coupling.keys(row) for row in table]
    entry = cfg.given("obsCorStruct")
    if entry is None:
        return set_up
    for number, (fleet, word) in enumerate(_by_fleet(entry, set_up)):
        structure = "ID" if word.text == "NA" else entry.choice(word, ("ID", "AR", "US"))
        observed = [age for age in fleet.ages if number > 0 or set_up.f_keys[age - ages[0]] != UNUSED]
        unkeyed = [age for age in observed[:-1] if rows[number][age - ages[0]] == UNUSED]
        if len(observed) < 2 or (structure == "AR" and unkeyed == observed[:-1]):
            continue
        if structure == "AR" and coupling and unkeyed:
            raise coupling.error(
                f"has no number between ages {unkeyed[0]} and {unkeyed[0] + 1} of {fleet.name}, whose errors are AR. "
                "Give every pair of its neighbouring ages one.",
                coupling.rows[number][0].line,
            )
        keys = [rows[number][column] for column in _columns(set_up, fleet)[:-1]] if structure == "AR" else []
        set_up = set_up.with_fleet(fleet.changed(correlation=structure, correlation_keys=keys))
    return set_up


def _error_distributions(set_up: SamSetUp, cfg: Cfg) -> SamSetUp:
    if entry := cfg.given("obsLikelihoodFlag"):
        for fleet, word in _by_fleet(entry, set_up):
            if entry.choice(word, ("LN", "ALN")) == "LN":
                continue
            if len(fleet.ages) < 2:
                raise entry.error(f"is ALN for {fleet.name}, which has no proportions at age. Give LN.", word.line)
            set_up = set_up.with_fleet(fleet.changed(proportions_and_total=True))
    if entry := cfg.given("fixVarToWeight"):
        for fleet, word in _by_fleet(entry, set_up, or_one=True):
            set_up = set_up.with_fleet(fleet.changed(weights_are_variances=entry.code(word, (0, 1)) == 1))
    if entry := cfg.given("fracMixObs"):
        for fleet, word in _by_fleet(entry, set_up, or_one=entry.words[0].number == 0):
            share = entry.share(word)
            set_up = set_up.with_fleet(fleet.changed(heavy_tails=share if fleet.ages else 0.0))
    return set_up


def _extra_sds(set_up: SamSetUp, cfg: Cfg) -> SamSetUp:
    entry = cfg.given("keyXtraSd")
    if entry is None:
        return set_up
    for row in entry.table(None, "", 4, "the fleet, the year, the age and the number of the parameter"):
        number, year, age, key = map(entry.whole, row)
        if not 1 <= number <= len(set_up.fleets):
            raise entry.error(
                f"names fleet {number}. Give 1 for the catch, or up to {len(set_up.fleets)} for a survey.", row[0].line
            )
        fleet = set_up.fleets[number - 1]
        if age not in fleet.ages:
            raise entry.error(f"names age {age}, which {fleet.name} does not have. Correct the row.", row[0].line)
        if any(cell[:2] == (year, age) for cell in fleet.extra_sd_keys):
            raise entry.error(f"names age {age} of {fleet.name} in {year} twice. Keep one row.", row[0].line)
        set_up = set_up.with_fleet(fleet.changed(extra_sd_keys=[*fleet.extra_sd_keys, (year, age, key)]))
    return set_up


def _catch_scaling(set_up: SamSetUp, cfg: Cfg) -> SamSetUp:
    count = cfg.whole("noScaledYears") or 0
    named_years, coupling = cfg.given("keyScaledYears"), cfg.given("keyParScaledYA")
    if count == 0:
        if stray := named_years or coupling:
            raise stray.error("has values, but noScaledYears is 0. Remove them, or give their number of years there.")
        return set_up
    if named_years is None or coupling is None:
        raise cfg.entries["noScaledYears"].error(
            f"is {count}. Give keyScaledYears {counted(count, 'year')} and keyParScaledYA as many rows, or set it to 0."
        )
    years = [named_years.whole(word) for word in named_years.vector(count, "as many as noScaledYears says")]
    if len(set(years)) < count:
        raise named_years.error("names a year twice. Give each once.", named_years.words[0].line)
    rows = coupling.table(count, "one for each scaled year", len(_ages(set_up)), _each_age(set_up))
    return set_up.changed(scale_keys=[(year, coupling.keys(row)) for year, row in zip(years, rows, strict=True)])


def _processes(set_up: SamSetUp, cfg: Cfg) -> SamSetUp:
    processes = {}
    for table, (switch_name, mean_name, sd_name) in PROCESS_ENTRIES.items():
        switch = cfg.given(switch_name)
        code = switch.code(switch.single(), (0, 1, 2)) if switch else 0
        if switch is None or code == 0:
            continue
        keys = {}
        for name in filter(None, (mean_name, sd_name)):
            entry = cfg.given(name)
            if entry is None:
                raise switch.error(f"is {code}, which needs {name}. Add that, with a number for each age.")
            keys[name] = _key_for_every_age(entry, set_up)
        processes[table] = ProcessSetUp(
            mean_keys=keys[mean_name], sd_keys=keys[sd_name] if sd_name else None, links_oldest_age=code == 2
        )
    return set_up.changed(processes=processes)
