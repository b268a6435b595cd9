"""What the reports call the names that stand in the settings and the result files."""

from yearclass.messages import Message, in_context

NOT_CONVERGED = Message(
    "The assessment did not converge. This advice is given only because the analyst accepts that, and its figures "
    "depend on where the calculation stopped."
)
POINT_LABELS = {
    "blim": Message("Blim"),
    "bpa": Message("Bpa"),
    "msy_btrigger": Message("MSY Btrigger"),
    "fmsy": Message("Fmsy"),
    "fmsy_lower": Message("Fmsy lower"),
    "fmsy_upper": Message("Fmsy upper"),
    "fp05": Message("Fp05"),
    "fpa": Message("Fpa"),
    "flim": Message("Flim"),
    "f0.1": Message("F0.1"),
    "fmax": Message("Fmax"),
    **{f"spr.{share}": Message("F{share}%SPR", share=share) for share in (20, 30, 35, 40)},
}
CURVES = {
    "ricker": in_context("curve", "Ricker"),
    "bevholt": in_context("curve", "Beverton-Holt"),
    "segreg": in_context("curve", "segmented"),
    "depensatory": in_context("curve", "depensatory"),
    "constant": in_context("curve", "constant"),
}
YIELD_MODELS = {
    "jones": "Jones",
    "ricker": "Ricker",
    "ricker_multiplied": "Ricker, with multipliers by age",
    "beverton_holt": "Beverton and Holt",
}
QUANTITY_LABELS = {
    "ssb": in_context("in a sentence", "SSB"),
    "fbar": in_context("in a sentence", "mean F"),
    "recruitment": in_context("in a sentence", "recruitment"),
}
CATCH_PARTS = {
    "catch": in_context("in a sentence", "catch"),
    "landings": in_context("in a sentence", "landings"),
    "discards": in_context("in a sentence", "discards"),
}
FACTORS = {"terminal_f": "Terminal F", "natural_mortality": "M", "catch": "Catch", "recent_catch": "Recent catch"}
STAGES = {
    "software": Message("a newer yearclass"),
    "revised_data": Message("revised data"),
    "new_year": Message("the new year"),
    "new_data": Message("added data"),
    "fleets": Message("a fleet added or removed"),
    "tac": Message("the TAC"),
    "assessment_settings": Message("assessment settings"),
    "forecast_assumptions": Message("forecast assumptions"),
    "reference_points": Message("reference points"),
    "advice_rule": Message("the advice rule"),
    "simulation": Message("the simulation's median"),
    "unexplained": Message("other causes"),
}
MEASURES = {
    "numbers": Message("numbers at age"),
    "tsb": Message("total biomass"),
    "exploitable": Message("exploitable biomass"),
    "total_numbers": Message("total numbers"),
    "selected": Message("the biomass that it selects"),
    **QUANTITY_LABELS,
}
