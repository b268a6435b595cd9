"""`yearclass explain`: one result, and the chain of steps from it back to the raw files."""

import json
import textwrap
from difflib import get_close_matches
from pathlib import Path

from yearclass.audit.arithmetic import figure
from yearclass.audit.figures import named_figures
from yearclass.audit.provenance import flattened, is_raw
from yearclass.audit.trail import chain, methods_of
from yearclass.audit.worked.steps import worked_lines
from yearclass.errors import InputError, YearclassError
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.state import departures, records
from yearclass.pipeline.steps import GRAPHS, STOCK_STEPS, result_type, steps_until
from yearclass.results.records import Record
from yearclass.results.stock import StockResults
from yearclass.settings.project import Project, load_project
from yearclass.terminal import say
from yearclass.wording import listed, rounded, whole

_EXAMPLES = "advice.catch, risk.blim, tuning.ssb, tuning.ssb.YEAR or tuning.numbers.YEAR.AGE"


def explain(name: str, stock: str | None) -> None:
    """`name` is a step or one of its figures, and may start with the stock."""
    project = load_project(tolerant=True)
    prefix, _, rest = name.partition(".")
    if stock is None and prefix in project.stocks and prefix not in STOCK_STEPS:
        stock, name = prefix, rest
    if stock in project.broken:
        raise InputError(*project.broken[stock])
    if stock is not None and stock not in project.stocks:
        raise InputError(f"--stock: there is no stock {stock}. Choose {listed(project.stocks, 'or')}.")
    step = name.partition(".")[0]
    if step not in STOCK_STEPS or not project.stocks:
        raise InputError(
            f"`{name}` is not a result of a stock. Name a step and one of its figures, such as {_EXAMPLES}."
        )
    recorded = records(project)
    asked = [stock] if stock else list(project.stocks)
    with_the_step = [stock_id for stock_id in asked if step in GRAPHS[project.stocks[stock_id].data.kind].steps]
    if not with_the_step:
        raise InputError(f"Without ages, {listed(asked)} has no step {step}. Try advice.catch or production.msy.")
    for stock_id in with_the_step:
        _require_as_recorded(project, recorded, stock_id, step)
        results = StockResults(stock_id)
        if name != step:
            _say_figure(results, step, name)
        for earlier in chain(results, step):
            _say_step(results, earlier)


def _require_as_recorded(project: Project, recorded: dict[Job, Record | None], stock: str, step: str) -> None:
    if Job(step, stock) not in recorded:
        raise InputError(f"{stock} has no results of the step {step} yet. Make them with `yearclass run`.")
    jobs = [Job(earlier, stock) for earlier in steps_until(step, project.stocks[stock].data.kind)]
    if faults := departures(project, {job: recorded[job] for job in jobs if job in recorded}):
        raise YearclassError(
            f"The results of {stock} are not as recorded, so they cannot be traced. Run `yearclass run`.", *faults[:10]
        )


def _say_figure(results: StockResults, step: str, name: str) -> None:
    result = results.load(result_type(step, results.kind))
    figures = {f"{step}.{key}": named for key, named in named_figures(result, with_cells=name.count(".") > 1).items()}
    if name not in figures:
        close = get_close_matches(name, figures, n=3)
        raise InputError(f"`{name}` is not a result of {results.subject}. Try {listed(close, 'or') or _EXAMPLES}.")
    named = figures[name]
    shown = str(named.value)
    if isinstance(named.value, float) and abs(named.value) >= 1000:
        shown += f" ({whole(named.value)})"
    elif isinstance(named.value, float) and "e" in shown:
        shown += f" ({rounded(named.value)})"
    say(f"{results.subject} {name} = {shown}\n  in {(results.folder / step / named.file).as_posix()}, {named.place}")


def _say_step(results: StockResults, step: str) -> None:
    record = results.record(step)
    method = methods_of(results).get(step)
    if method and method.does:
        say(f"\nStep {step}: {method.does}")
    else:
        steps = GRAPHS[results.kind].steps
        say(f"\nStep {step}: {steps[step].does}" if step in steps else f"\nStep {step}")
    if method and method.source:
        _say_item("Source", method.source)
    for line in worked_lines(step, results):
        _say_item(f"Example. {line.text}", f"{line.expression} = {figure(line.value)}")
    _say_item("Settings", _given_settings(record))
    if read := _results_read(record):
        _say_item("Read", ", ".join(read))
    _say_item("Checks passed", " ".join(check.check for check in record.checks) or "none apply")
    for note in results.notes(step).of("warning"):
        _say_item("Warning", str(note))
    for name, digest in record.inputs.items():
        if is_raw(name):
            say(f"  Raw file: {name}  sha256 {digest[:16]}")


def _given_settings(record: Record) -> str:
    given = []
    for key, value in flattened(record.settings).items():
        if key not in record.defaults:
            given.append(f"{key}: {json.dumps(value, ensure_ascii=False)}")
    return "; ".join([*given, "all others are defaults"]) if given else "all are defaults"


def _results_read(record: Record) -> list[str]:
    """The data's many files are named as one."""
    names = []
    for name in record.inputs:
        if not is_raw(name):
            step, file = Path(name).parts[-2:]
            names.append("data/*" if step == "data" else f"{step}/{file}")
    return list(dict.fromkeys(names))


def _say_item(label: str, text: str) -> None:
    say(
        textwrap.fill(
            f"{label}: {text}",
            110,
            initial_indent="  ",
            subsequent_indent="      ",
            break_on_hyphens=False,
            break_long_words=False,
        )
    )
