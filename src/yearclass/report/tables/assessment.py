"""Tables of the assessment."""

from yearclass.report.markdown import Markdown, escape, table
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, decimals, rounded, whole

_RULES = {
    "f_shrinkage": "Shrinkage to mean F",
    "population_shrinkage": "Shrinkage to mean numbers",
    "pattern": "Exploitation pattern",
    "oldest_f": "Rule for the oldest age",
    "mean_numbers": "Mean of other year classes",
}


def with_converged_zone(view: StockView, file: str, label: str, caption: str) -> Markdown:
    write = rounded if "mortality" in file else whole
    rows = [
        [
            year,
            *(
                Markdown(f"[**{escape(write(value))}**]{{.converged}}") if own else write(value)
                for value, own in zip(values, zone, strict=True)
            ),
        ]
        for year, values, zone in zip(view.stock.years, view.results.matrix(file), view.converged, strict=True)
    ]
    return table(
        label,
        caption + " The converged zone is in bold." * bool(view.converged.any()),
        ("Year", *view.age_labels),
        rows,
    )


def survivors(view: StockView) -> Markdown:
    rows = view.results.rows("tuning/survivors.csv")
    caption = f"Survivors on 1 January {rows[0]['year']}, in thousands."
    errors = {"xsa": ("internal_se", "external_se"), "survey": ("internal_se",), "adapt": ("internal_se",)}.get(
        view.fit["method"], ()
    )
    if errors:
        caption += " The internal standard error of their logs follows from the variances of the indices."
    if len(errors) > 1:
        caption += " The external one measures how far the estimates disagree; a much larger one shows a conflict."
    header = ("Age", "Survivors", *("Internal s.e.", "External s.e.")[: len(errors)])
    body = [(row["age"], whole(row["value"]), *(decimals(row[name]) for name in errors)) for row in rows]
    return table("survivors", caption, header, body)


def survivor_weights(view: StockView) -> Markdown:
    shares: dict[tuple[str, str], list[str]] = {}
    for row in view.results.rows("tuning/survivor_weights.csv"):
        cell = decimals(100 * row["share"], 0) if row["share"] else ABSENT
        shares.setdefault((row["source"], row["fleet"]), []).append(cell)
    rows = [(fleet or _RULES[source], *cells) for (source, fleet), cells in shares.items()]
    caption = (
        f"What the survivors rest on: each source's weight in per cent, by their age in {view.stock.years[-1] + 1}."
    )
    return table("weights", caption, ("Source", *map(str, view.stock.true_ages + 1)), rows)
