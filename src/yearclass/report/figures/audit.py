"""The graph of the steps, and why the advice changed."""

import textwrap
from itertools import accumulate

import numpy as np
from matplotlib.figure import Figure

from yearclass.audit.trail import METHODS, chain, drew_on
from yearclass.labels import STAGES
from yearclass.legacy.store import select
from yearclass.report.figures import style
from yearclass.report.figures.style import BLUE, FISH, GREEN, GREY, INK, ORANGE, RED, SKY, TONNES
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, capitalised, signed_whole, whole

_RAW = "raw files"
# Column and row. The steps of the advice keep to the middle.
_PLACES = {
    **{_RAW: (0, 2), "data": (1, 2), "cohort": (2, 2), "tuning": (3, 2), "diagnostics": (3, 4), "bootstrap": (4, 1)},
    **{"simulation": (5, 1), "equilibrium": (4, 3), "production": (4, 4), "forecast": (5, 2), "fleets": (6, 3)},
    **{
        "hindcast": (2, 3.6),
        "risk": (6, 1.4),
        "advice": (7, 2),
        "strategies": (7, 0.6),
        "sensitivity": (8, 1.2),
        "comparison": (8, 2.8),
    },
}


@style.shows("advice/step.json")
def workflow(view: StockView) -> Figure:
    figure, (axes,) = style.panels(1, height=2.5)
    sources = {step: drew_on(view.results, step) or {_RAW} for step in METHODS}
    main = chain(view.results, "advice")
    if not sources["comparison"] - {_RAW}:
        sources["comparison"] = set()
    boxes = {
        step: axes.text(
            *place,
            step,
            ha="center",
            va="center",
            fontsize=7,
            color="white" if step in main else INK,
            bbox={"boxstyle": "round,pad=0.35", "linewidth": 0, "facecolor": BLUE if step in main else SKY},
        )
        for step, place in _PLACES.items()
    }
    for step, own in sources.items():
        implied = {earlier for one in own - {_RAW} for earlier in chain(view.results, one)[1:]}
        for source in sorted(own - implied):
            ends = {"patchA": boxes[source].get_bbox_patch(), "patchB": boxes[step].get_bbox_patch()}
            axes.annotate(
                "", _PLACES[step], _PLACES[source], arrowprops={"arrowstyle": "-|>", "color": GREY, **ends}, zorder=4
            )
    axes.set(xlim=(-0.5, 8.6), ylim=(4.4, 0.2))
    axes.axis("off")
    return figure


@style.shows("comparison/steps.csv", "comparison/previous.csv", "tuning/summary.csv")
def change(view: StockView) -> Figure:
    found = view.comparison
    steps = view.results.table("comparison/steps.csv")
    before = view.results.table("comparison/previous.csv")
    figure = Figure(figsize=(style.WIDTH, 3.0), layout="constrained")
    grid = figure.add_gridspec(2, 3)
    bars = figure.add_subplot(grid[0, :])
    first, last = (found["old_catch"], found["new_catch"])
    starts = [0, *list(accumulate(steps["change"], initial=first))[:-1], 0]
    heights = [first, *steps["change"], last]
    bars.bar(range(len(heights)), heights, 0.6, starts, color=[BLUE, *np.where(steps["change"] > 0, GREEN, RED), BLUE])
    levels = np.add(starts, heights)
    bars.hlines(
        levels[:-1], np.arange(len(levels) - 1) - 0.3, np.arange(1, len(levels)) + 0.3, color=GREY, linewidth=0.6
    )
    changes = (
        ABSENT if reason else signed_whole(own) for own, reason in zip(steps["change"], steps["reason"], strict=True)
    )
    for place, text in enumerate((whole(first), *changes, whole(last))):
        bars.annotate(text, (place, max(starts[place], levels[place])), (0, 2), textcoords="offset points", ha="center")
    names = [
        f"Advice for {found['old_year']}",
        *(capitalised(STAGES[one]) for one in steps["stage"]),
        f"Advice for {found['new_year']}",
    ]
    bars.set_xticks(range(len(names)), [textwrap.fill(view.translate(name), 14) for name in names])
    style.from_zero(bars, "Catch", TONNES)
    bars.set_ylim(0, 1.2 * levels.max() or 1)
    for column, (name, label, units) in enumerate(
        (("ssb", "SSB", TONNES), ("fbar", "F (per year)", ()), ("recruitment", "Recruits", FISH))
    ):
        axes = figure.add_subplot(grid[1, column])
        for table, words, colour, dashes in (
            (view.summary, "This assessment", BLUE, "-"),
            (before, "The previous one", ORANGE, "--"),
        ):
            own = select(table, table["year"] > view.stock.years[-1] - 15)
            axes.plot(own["year"], own[name], color=colour, linestyle=dashes, linewidth=1.3, label=words)
        style.by_year(axes, 4)
        style.from_zero(axes, label, units)
    for panel in figure.axes:
        panel.set_ylabel(panel.get_ylabel().replace(" (", "\n("))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure
