"""`yearclass init --from`, for a stock of catch and effort alone."""

import contextlib
from pathlib import Path

from yearclass.cli.adding import Draft
from yearclass.cli.check import print_reading
from yearclass.cli.inventory import inventory
from yearclass.cli.placing import place_data
from yearclass.cli.starter import starter_without_ages
from yearclass.errors import InputError
from yearclass.files import make_folder, write_text
from yearclass.inputs.catch_effort.finding import NO_AGES_FOUND, folder_of_series, holds_catch_and_effort_alone
from yearclass.inputs.catch_effort.reading import read_catch_and_effort
from yearclass.inputs.finding.folders import data_files
from yearclass.inputs.finding.offer import Sources
from yearclass.settings.project import stock_file, validate_stock_settings
from yearclass.terminal import say
from yearclass.wording import listed

PRODUCTION = "production"  # the method that asks for this kind of stock


def is_without_ages(draft: Draft) -> bool:
    if draft.method is not None:
        return draft.method == PRODUCTION
    return holds_catch_and_effort_alone(
        validate_stock_settings({"data": {"path": str(draft.source), **draft.data}}).data
    )


def add_without_ages(project: Path, stock: str, draft: Draft) -> None:
    """The settings are written even if the files cannot be read, since a setting may mend that."""
    source, notes = draft.source, draft.notes
    if source.is_dir():
        folder = folder_of_series(source, draft.data.get("encoding"))
        sources = Sources(folder, paths=set(data_files(folder)))
    else:
        sources = Sources(source.parent, entry=source, paths={source})
    data = place_data(project, source, sources, stock) | {"kind": "catch_and_effort", "missing_catches": "fill"}
    data |= draft.data
    settings = validate_stock_settings({"data": data})
    if draft.method is None:
        notes.append(NO_AGES_FOUND)
    make_folder(project)
    with contextlib.chdir(project):
        try:
            read = read_catch_and_effort(settings, notes)
        except InputError as error:
            raise InputError(
                *error.problems,
                f"The project was written to {project}. Correct {data['path']} or {stock_file(stock).as_posix()} "
                "there, then run `yearclass check`.",
            ) from None
        finally:
            write_text(stock_file(stock), starter_without_ages(stock, notes, data))
    print_reading(stock, read, notes)
    fates = {sources.folder / file.name: f"Read as {listed(dict.fromkeys(held))}" for file, held in read.files.items()}
    say(f"\n{inventory(source, sources, fates)}")
