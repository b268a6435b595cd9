"""A stock's set-up: SAM's defaults, then `model.cfg`, then the options of the settings."""

from pathlib import Path

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.caveats import OTHER_SET_UP
from yearclass.inputs.sam.biology import check_biology
from yearclass.inputs.sam.build import build_model
from yearclass.inputs.sam.cfg import Cfg, read_cfg
from yearclass.inputs.sam.cfg_names import check_names, without_older_ages
from yearclass.inputs.sam.configuration import configured
from yearclass.inputs.sam.couplings import check_couplings, check_named_parameters
from yearclass.inputs.sam.defaults import with_default_keys
from yearclass.inputs.sam.options import check_fleet_options, with_options
from yearclass.inputs.sam.set_up import SamSetUp
from yearclass.inputs.sam.surveys import chosen_surveys, note_surveys
from yearclass.inputs.sam.weights import with_weights
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages
from yearclass.models.state_space.model import UNUSED, Parameter
from yearclass.models.state_space.parameters import parameters_of
from yearclass.notes import Notes
from yearclass.settings.sam import Sam
from yearclass.settings.schema import StockSettings


def read_sam(stock: Stock, settings: StockSettings, notes: Notes) -> SamSetUp | None:
    """None unless the method is `sam`."""
    tuning = settings.tuning
    if tuning.method != "sam":
        if stock.whole:
            raise SettingError("data.for_sam", f"is set, but the method is {tuning.method}. Remove the setting.")
        return None
    sam = tuning.sam
    check_fleet_options(stock, sam)
    cfg = read_cfg(Path(sam.config)) if sam.config else None
    if cfg:
        check_names(cfg, notes)
        cfg = without_older_ages(cfg, len(stock.ages), notes)
    set_up = with_default_keys(stock, chosen_surveys(stock, tuning, cfg, notes))
    if cfg:
        set_up = configured(set_up, cfg, stock)
    set_up = _with_meaning_of_weights(set_up, sam)
    if cfg:  # before the options number its keys afresh
        check_couplings(build_model(stock, with_weights(set_up, stock, sam, Notes())), cfg, sam)
    set_up = with_weights(with_options(set_up, stock, tuning), stock, sam, notes)

    with_every_fleet = build_model(stock, set_up).model
    check_named_parameters(with_every_fleet, cfg, sam)
    check_biology(stock, build_model(stock, set_up, tuning.exclude_fleets), notes)
    used = parameters_of(with_every_fleet)
    set_up = set_up.changed(
        fixed=[(one.name, one.index, one.value) for one in sam.fixed if Parameter(one.name, one.index) in used],
        start=[(one.name, one.index, one.value) for one in sam.start if Parameter(one.name, one.index) in used],
    )
    _note_set_up(set_up, stock, sam, cfg, notes)
    note_surveys(set_up, stock, tuning, cfg, notes)
    return set_up


def _with_meaning_of_weights(set_up: SamSetUp, settings: Sam) -> SamSetUp:
    for fleet in set_up.fleets:
        options = settings.fleets.get(fleet.name)
        if options and options.weights_are_variances is not None:
            set_up = set_up.with_fleet(fleet.changed(weights_are_variances=options.weights_are_variances))
    return set_up


def _note_set_up(set_up: SamSetUp, stock: Stock, settings: Sam, cfg: Cfg | None, notes: Notes) -> None:
    if cfg:
        message = Message(
            "The model is configured by {file}, and by any options in the settings. Its fleets are, in order: "
            "{fleets:semicolons}.",
            file=cfg.source,
            fleets=set_up.fleet_names,
        )
    else:
        message = Message("The model has SAM's default configuration, but for any options in the settings.")
    notes.assume(message, "tuning.sam.config")
    if set_up.fixed:
        values = [Message("{name} at {value:.8g}", name=str(Parameter(*one[:2])), value=one[2]) for one in set_up.fixed]
        notes.assume(Message("These parameters are held fixed: {values:and}.", values=values), "tuning.sam.fixed")
    for fleet in set_up.fleets:
        if fleet.weights_are_variances and not fleet.weights:
            notes.warn(
                Message(
                    "The weights of {fleet} are to be taken as variances, but none are given. If the group's script "
                    "attaches some, this is not the group's fit.",
                    fleet=fleet.name,
                ),
                "tuning.sam.weights",
                plain=OTHER_SET_UP,
            )
    caught = np.asarray((stock.catch_numbers > 0).any(axis=0))
    dropped = [age for age, key, seen in zip(stock.ages, set_up.f_keys, caught, strict=True) if key == UNUSED and seen]
    if dropped:
        notes.assume(
            Message("F is 0 at {ages}, so the catch there is not fitted.", ages=named_ages(dropped)),
            "tuning.sam.config" if settings.unfished_ages is None else "tuning.sam.unfished_ages",
        )
