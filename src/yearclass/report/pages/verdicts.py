"""The pass-or-doubt table that opens the diagnostics, or the production model of a stock without ages."""

from yearclass.report.markdown import Markdown, escape
from yearclass.report.tables import table, text_column
from yearclass.report.view import StockView
from yearclass.wording import counted

# Each check's name, and where its evidence is.
_CHECKS = {
    "convergence": ("Convergence", "assessment.qmd"),
    "estimates": ("Plausible estimates", "assessment.qmd"),
    "index_fit": ("Fit to the indices", "diagnostics.qmd#index-fit"),
    "one_step": ("One-step-ahead residuals", "diagnostics.qmd#one-step-ahead-residuals"),
    "process": ("Process residuals", "diagnostics.qmd#process-residuals"),
    "jitter": ("Jitter", "diagnostics.qmd#jitter"),
    "self_test": ("Self-test", "diagnostics.qmd#self-test"),
    "drift": ("Constant catchability", "diagnostics.qmd#catchability-over-time"),
    "retrospective": ("Retrospective bias", "diagnostics.qmd#retrospective-analysis"),
    "past_intervals": ("Earlier intervals", "diagnostics.qmd#retrospective-analysis"),
    "leave_one_out": ("One fleet left out", "diagnostics.qmd#one-fleet-left-out"),
    "methods": ("Other methods", "diagnostics.qmd#other-methods"),
    "oldest_f": ("F at the oldest age", "diagnostics.qmd#other-methods"),
    "refits": ("Refits converge", "diagnostics.qmd#retrospective-analysis"),
    "intervals": ("Intervals", "diagnostics.qmd#uncertainty"),
    "determined": ("The data determine the fit", "production.qmd#the-dynamic-model"),
    "contrast": ("Contrast in the data", "production.qmd#the-dynamic-model"),
    "runs": ("Runs in the residuals", "production.qmd#the-dynamic-model"),
    "recent_fit": ("Fit to the last years", "production.qmd#the-dynamic-model"),
    "effort_follows": ("Effort independent of the catch rate", "production.qmd#when-these-models-mislead"),
    "conflicts": ("The indices agree", "production.qmd#the-dynamic-model"),
    "shapes": ("Other shapes of the curve", "production.qmd#the-dynamic-model"),
}
_VERDICTS = {
    "pass": "[Pass]{.verdict .pass}",
    "doubt": "[**Doubt**]{.verdict .doubt}",
    "not_run": "[Not run]{.verdict}",
}


def checks(view: StockView) -> Markdown:
    """Empty for results from before there were verdicts."""
    results = view.results
    verdicts = (results.diagnostics if results.has_ages else results.production).verdicts
    if verdicts is None:
        return Markdown("")
    rows = verdicts.checks
    doubts, passes, not_run = ((rows["verdict"] == verdict).sum() for verdict in ("doubt", "pass", "not_run"))
    caption = f"Of {counted(len(rows), 'check')}: {doubts} in doubt, {passes} passed and {not_run} not run."
    shown = table(
        "verdicts",
        caption,
        text_column("Check", [_name(view, *row) for row in zip(rows["check"], rows["verdict"], strict=True)]),
        text_column("Verdict", [Markdown(_VERDICTS[verdict]) for verdict in rows["verdict"]]),
        text_column("Result", rows["result"]),
        text_column("To pass", rows["threshold"]),
    )
    return Markdown(f"::: {{.verdicts}}\n{shown}\n:::")


def _name(view: StockView, check: str, verdict: str) -> Markdown:
    """A link, unless the check has no section."""
    name, section = _CHECKS[check]
    if check == "refits" and view.refits("retrospective").empty:
        section = _CHECKS["leave_one_out"][1]
    if verdict == "not_run" or (check == "intervals" and not view.has_intervals):
        return Markdown(escape(name))
    return Markdown(f"[{escape(name)}]({section})")
