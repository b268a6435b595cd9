"""`yearclass explain`: one result, and the chain of steps from it back to the raw files."""

import json
import textwrap
from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any

import numpy as np

from yearclass.audit.provenance import flattened, is_raw
from yearclass.audit.trail import METHODS, chain
from yearclass.audit.worked import figure, worked
from yearclass.errors import InputError, YearclassError
from yearclass.layout import ASSESSMENT_STEPS, RECORD, steps_until
from yearclass.legacy.store import StockResults
from yearclass.pipeline.state import Job, departures, records
from yearclass.settings.project import load_project
from yearclass.terminal import say
from yearclass.wording import listed, whole

_EXAMPLES = "advice.catch, risk.blim, tuning.ssb, tuning.ssb.YEAR or tuning.numbers.YEAR.AGE"


def explain(result: str, stock: str | None) -> None:
    project = load_project(tolerant=True)
    prefix, _, rest = result.partition(".")
    if stock is None and prefix in project.stocks and prefix not in ASSESSMENT_STEPS:
        stock, result = prefix, rest
    if stock in project.broken:
        raise InputError(*project.broken[stock])
    if stock is not None and stock not in project.stocks:
        raise InputError(f"--stock: there is no stock {stock}. Choose {listed(project.stocks, 'or')}.")
    step = result.partition(".")[0]
    if step not in METHODS or not project.stocks:
        raise InputError(
            f"`{result}` is not a result of a stock. Name a step and one of its figures, such as {_EXAMPLES}."
        )
    found = records(project)
    for own in [stock] if stock else project.stocks:
        if Job(step, own) not in found:
            raise InputError(f"{own} has no results of the step {step} yet. Make them with `yearclass run`.")
        if faults := departures(
            project, {job: one for job, one in found.items() if job.subject == own and job.step in steps_until(step)}
        ):
            raise YearclassError(
                f"The results of {own} are not as recorded, so they cannot be traced. Run `yearclass run`.",
                *faults[:10],
            )
        _explain(StockResults(own), step, result)


def _explain(results: StockResults, step: str, result: str) -> None:
    values = {} if result == step else dict(_values(results, step, dated=result.count(".") > 1))
    if result != step and result not in values:
        close = get_close_matches(result, values, n=3)
        raise InputError(f"`{result}` is not a result of {results.stock}. Try {listed(close, 'or') or _EXAMPLES}.")
    if values:
        value, place = values[result]
        shown = f"{value!r}{f' ({whole(value)})' * (abs(value) >= 1000)}" if isinstance(value, float) else value
        say(f"{results.stock} {result} = {shown}\n  in {results.folder.as_posix()}/{place}")
    for own in chain(results, step):
        record = results.json(f"{own}/{RECORD}")
        say(f"\nStep {own}: {METHODS[own].does}")
        _item("Source", METHODS[own].source)
        for line in worked(own, results):
            _item(f"Example. {line.text}", f"{line.expression} = {figure(line.value)}")
        given = {key: value for key, value in flattened(record["settings"]).items() if key not in record["defaults"]}
        _item(
            "Settings",
            "; ".join(
                [
                    *(f"{key}: {json.dumps(one, ensure_ascii=False)}" for key, one in given.items()),
                    "all others are defaults" if given else "all are defaults",
                ]
            ),
        )
        made = [name.removeprefix(f"{results.folder.as_posix()}/") for name in record["inputs"] if not is_raw(name)]
        if made:
            _item("Read", ", ".join(dict.fromkeys("data/*" if name.startswith("data/") else name for name in made)))
        _item("Checks passed", " ".join(check["check"] for check in record["checks"]) or "none apply")
        for note in results.notes(own).of("warning"):
            _item("Warning", str(note))
        for name, recorded in record["inputs"].items():
            if is_raw(name):
                say(f"  Raw file: {name}  sha256 {recorded[:16]}")


def _item(label: str, text: str) -> None:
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


def _values(results: StockResults, step: str, *, dated: bool) -> Iterator[tuple[str, tuple[Any, str]]]:
    """Each figure that has a name, with its place. A series without a year is its last."""
    for file in results.files(step):
        name = f"{step}/{file.name}"
        if file.suffix == ".json" and file.name != RECORD:
            yield from (
                (f"{step}.{key}", (value, f"{name}, {key}")) for key, value in flattened(results.json(name)).items()
            )
        elif file.suffix == ".csv":
            columns = tuple(results.table(name))
            for line, row in enumerate(results.rows(name), start=2):
                if columns[:2] in (("point", "value"), ("quantity", "rho")):
                    keys = {f"{'rho.' * (columns[1] == 'rho')}{row[columns[0]]}": row[columns[1]]}
                elif columns == ("year", "age", "value") and dated:
                    keys = {f"{file.stem}.{row['year']}.{row['age']}": row["value"]}
                elif file.stem in ("summary", "intervals") and columns[0] == "year":
                    keys = {column + end: row[column] for column in columns[1:] for end in ("", f".{row['year']}")}
                else:
                    break
                yield from (
                    (f"{step}.{key}", (value, f"{name}, line {line}"))
                    for key, value in keys.items()
                    if not np.isnan(value)
                )
