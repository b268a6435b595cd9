"""Checks of what the settings assume for the year between the data and the advice."""

from yearclass.errors import SettingError
from yearclass.messages import Message
from yearclass.models.dynamics import MAX_FBAR
from yearclass.models.forecast import Forecast
from yearclass.notes import Notes
from yearclass.settings import outlook
from yearclass.wording import rounded, whole

_UNLIKELY = 3.0  # times status quo F, or its inverse


def check_interim_year(settings: outlook.Interim, year: int) -> None:
    """A value that was written for another year is refused."""
    if settings.year not in (None, year):
        raise SettingError(
            "forecast.interim.year",
            f"is {settings.year}, but the interim year is now {year}. Update it, and its value.",
        )


def check_interim(forecast: Forecast, year: int, notes: Notes) -> None:
    """Refuses a catch or an F that cannot be reached, and notes the F of the years that no option sets."""
    if not forecast.interim_target.met:
        raise _out_of_reach(forecast, year)
    if forecast.interim_catch is None and forecast.interim_fbar is None:
        status_quo = Message(
            "In {year} the stock is fished at status quo F, {fbar:rounded}.",
            year=year,
            fbar=forecast.interim_target.fbar,
        )
        notes.assume(status_quo, "forecast.interim", audience="manager")
    else:
        _note_given_fishing(forecast, year, notes)
    if forecast.biology.f_before_spawning.any():
        notes.assume(
            Message(
                "The stock is fished before it spawns, so SSB in {year} depends on that year's F. It is taken as "
                "status quo, {fbar:rounded}, in every option.",
                year=year + 2,
                fbar=forecast.future.fbar(1.0),
            )
        )


def _out_of_reach(forecast: Forecast, year: int) -> SettingError:
    fbar = float(forecast.interim_target.fbar)
    if fbar > forecast.now.lowest_fbar:
        limit = f"even F = {MAX_FBAR:g} takes only"
    else:
        limit = f"the by-catch alone, at F = {rounded(fbar)}, takes"
    return SettingError(
        "forecast.interim.value",
        f"is out of reach: {limit} {whole(forecast.interim.catch)} t in {year}. Change it; a catch is in tonnes.",
    )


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
        notes.warn(given, "forecast.interim", severity="high", audience="manager")
