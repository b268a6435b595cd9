"""Tables of the gear simulator."""

from yearclass.report.markdown import Markdown, blocks
from yearclass.report.pages.gears.trial import GearTrial
from yearclass.report.tables import number_column, table, text_column
from yearclass.wording import rounded, whole

_BY_GEAR = {
    "catch": "Each gear's catch, in tonnes,",
    "catch_rate": "Its catch rate, in tonnes for one unit of its effort,",
    "mean_weight": "The mean weight of its fish, in kg,",
    "landings": "Its landings, in tonnes,",
    "discards": "Its dead discards, in tonnes,",
}


def amount(value: float) -> str:
    """For figures whose size depends on the user's units."""
    return whole(value) if value >= 100 else rounded(value)


def maxima(trial: GearTrial) -> Markdown:
    peaks = trial.tables.maxima
    has_maximum = peaks["status"] == "maximum"
    return table(
        "alone",
        "Each gear on its own, at equilibrium. A dash means that its catch has no maximum for an F up to 5.",
        text_column("Gear", peaks["gear"]),
        number_column("Effort today", peaks["effort_today"], amount),
        number_column("Best effort", peaks["effort"].where(has_maximum), amount),
        number_column("Greatest catch (t)", peaks["catch"].where(has_maximum), whole),
    )


def scenarios(trial: GearTrial) -> Markdown:
    def now_and_later(relative: float, at_equilibrium: float) -> str:
        return f"{rounded(relative)} / {rounded(at_equilibrium)}"

    facts, catches, fecundity = trial.tables.facts, trial.final_catches, trial.in_last_year(trial.tables.fecundity)
    caption = f"The {trial.group} {trial.measure} in {facts.last_year}."
    discards = [number_column("Dead discards (t)", catches["discards"], whole)] if "discards" in catches else []
    if not fecundity.empty:
        caption += " Fecundity is a share of the unfished stock's: in that year / at equilibrium."
    return table(
        "gear-scenarios",
        caption,
        text_column("Scenario", catches["scenario"]),
        text_column("What it tries", [facts.scenarios[name] or "" for name in catches["scenario"]]),
        *discards,
        number_column(f"{trial.measure.capitalize()} (t)", catches[trial.measure], whole),
        number_column("At equilibrium (t)", catches[f"equilibrium_{trial.measure}"], whole),
        *(
            number_column(f"{measure!s} (%)", map(now_and_later, index["relative"], index["equilibrium_relative"]))
            for measure, index in fecundity.groupby("measure", sort=False)
        ),
    )


def by_gear(trial: GearTrial) -> Markdown:
    """One table a quantity, with a row a scenario and a column a gear."""
    final, year = trial.in_last_year(trial.tables.scenarios), trial.tables.facts.last_year
    names, gears = text_column("Scenario", final["scenario"].unique()), final.groupby("gear", sort=False)
    tables = []
    for quantity, caption in _BY_GEAR.items():
        if quantity not in final:
            continue
        columns = [number_column(str(gear), outcomes[quantity], amount) for gear, outcomes in gears]
        tables.append(table(f"gear-{quantity.replace('_', '-')}", f"{caption} in {year}.", names, *columns))
    return blocks(tables)
