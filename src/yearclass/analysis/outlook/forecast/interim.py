"""What the settings assume for the interim year and for the year after the advice, and the checks of that."""

from dataclasses import replace

from yearclass.errors import SettingError
from yearclass.labels import CATCH_PARTS
from yearclass.messages import Message
from yearclass.models.dynamics import MAX_FBAR
from yearclass.models.forecast import Forecast
from yearclass.notes import Notes
from yearclass.settings import outlook
from yearclass.wording import rounded, whole

_UNLIKELY = 3.0  # times status quo F, or its inverse
_LATE_SPAWNING = 0.5  # of F before it


def check_interim_year(settings: outlook.Interim, year: int) -> None:
    """A value that was written for another year is refused."""
    if settings.year not in (None, year):
        raise SettingError(
            "forecast.interim.year",
            f"is {settings.year}, but the interim year is now {year}. Update it, and its value.",
        )


def with_interim_target(forecast: Forecast, settings: outlook.Interim, tac: float | None, year: int) -> Forecast:
    """`tac` is that of the history."""
    if settings.basis == "f":
        return replace(forecast, interim_fbar=settings.value)
    if settings.basis in ("catch", "landings"):
        return replace(forecast, interim_catch=settings.value, interim_part=settings.basis)
    if settings.basis != "tac":
        return forecast
    tac = tac if settings.value is None else settings.value
    if tac is None:
        raise SettingError(
            "forecast.interim.basis",
            f"is tac, which needs the TAC of {year}. Add it to advice.history, as in {{{year}: {{tac: TONNES}}}}.",
        )
    return replace(forecast, interim_catch=tac, interim_part=(settings.tac_source or outlook.TacSource()).applies_to)


def with_target_year(forecast: Forecast, settings: outlook.Forecast, interim_year: int, notes: Notes) -> Forecast:
    """Both choices matter only to a stock that is fished before it spawns."""
    before_spawning = float(forecast.biology.f_before_spawning[forecast.now.fbar_ages].mean())
    is_fished_first = bool(forecast.biology_in(1).f_before_spawning.any())
    if settings.ssb_target_year == "advice_year" and not is_fished_first:
        raise SettingError(
            "forecast.ssb_target_year",
            "is advice_year, but the stock spawns before it is fished, so no F can change that year's SSB. Use auto.",
        )
    spawns_late = settings.ssb_target_year == "auto" and round(before_spawning, 9) > _LATE_SPAWNING
    forecast = replace(
        forecast,
        keeps_f=settings.f_after_advice == "same",
        guards_advice_year=spawns_late or settings.ssb_target_year == "advice_year",
    )
    if is_fished_first:
        notes.assume(_f_after_advice(forecast, interim_year + 2), "forecast.f_after_advice")
        target_year = Message(
            "{share:percent}% of F comes before spawning. Targets and limits of SSB refer to the spawning of {year}.",
            share=before_spawning,
            year=interim_year + (1 if forecast.guards_advice_year else 2),
        )
        notes.assume(target_year, "forecast.ssb_target_year", audience="manager")
    return forecast


def _f_after_advice(forecast: Forecast, year: int) -> Message:
    if forecast.keeps_f:
        return Message(
            "The stock is fished before it spawns, so SSB in {year} depends on that year's F. The advice and each "
            "scenario keep their own F then.",
            year=year,
        )
    return Message(
        "The stock is fished before it spawns, so SSB in {year} depends on that year's F. It is taken as "
        "status quo, {fbar:rounded}, in every option.",
        year=year,
        fbar=forecast.future.fbar(1.0),
    )


def check_interim(forecast: Forecast, settings: outlook.Interim, year: int, notes: Notes) -> None:
    """Refuses a catch or an F that cannot be reached, and notes the F of the interim year."""
    if not forecast.interim_target.met:
        raise _out_of_reach(forecast, settings, year)
    if forecast.assessed is not None:
        assessed = Message(
            "The data are taken to hold the whole catch of {year}, so the advice is for {advice_year}, with no year "
            "between.",
            year=year,
            advice_year=year + 1,
        )
        notes.assume(assessed, "forecast.interim", audience="manager")
    elif forecast.interim_catch is None and forecast.interim_fbar is None:
        status_quo = Message(
            "In {year} the stock is fished at status quo F, {fbar:rounded}.",
            year=year,
            fbar=forecast.interim_target.fbar,
        )
        notes.assume(status_quo, "forecast.interim", audience="manager")
    else:
        _note_given_fishing(forecast, year, notes)
    if settings.basis in ("landings", "tac"):
        taken = Message(
            "The forecast takes {tonnes:whole} t of {part} in {year}.",
            tonnes=forecast.interim_catch,
            part=CATCH_PARTS[forecast.interim_part],
            year=year,
        )
        notes.assume(taken, "forecast.interim", audience="manager")


def _out_of_reach(forecast: Forecast, settings: outlook.Interim, year: int) -> SettingError:
    fbar = float(forecast.interim_target.fbar)
    if fbar > forecast.now.lowest_fbar:
        limit = f"even F = {MAX_FBAR:g} takes only"
    else:
        limit = f"the by-catch alone, at F = {rounded(fbar)}, takes"
    taken = f"{limit} {whole(getattr(forecast.interim, forecast.interim_part))} t in {year}"
    if settings.value is None:
        return SettingError(
            "forecast.interim.basis", f"is tac, which is out of reach: {taken}. Check the TAC, or use another basis."
        )
    return SettingError("forecast.interim.value", f"is out of reach: {taken}. Change it; a catch is in tonnes.")


def _note_given_fishing(forecast: Forecast, year: int, notes: Notes) -> None:
    fbar = float(forecast.interim_target.fbar)
    given = Message(
        "The settings give {year} a catch of {catch:whole} t and F = {fbar:rounded}, against {status_quo:rounded} at "
        "status quo.",
        year=year,
        catch=forecast.interim.catch,
        fbar=fbar,
        status_quo=forecast.status_quo,
    )
    if 1 / _UNLIKELY < fbar / forecast.status_quo < _UNLIKELY:
        notes.assume(given, "forecast.interim", audience="manager")
    else:
        plain = Message(
            "The advice assumes a catch of {catch:whole} tonnes in {year}, which takes {factor:rounded} times the "
            "recent fishing mortality. If the catch differs, so should the advice.",
            catch=forecast.interim.catch,
            year=year,
            factor=fbar / forecast.status_quo,
        )
        notes.warn(given, "forecast.interim", severity="high", plain=plain)
