"""The yearclass command. Each command imports what it needs, to keep start-up short."""

import argparse
import contextlib
import gc
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from yearclass.errors import InputError, StorageError, YearclassError
from yearclass.pipeline.steps import STEP_NAMES
from yearclass.terminal import say


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    split = words.index("--") if "--" in words and words[0] == "run" else len(words)
    options = _parser().parse_args(words[:split], argparse.Namespace(snakemake=words[split + 1 :]))
    try:
        options.command(options)
    except YearclassError as error:
        say(str(error), error=True)
        return error.exit_status
    except BrokenPipeError:
        return 1
    except OSError as error:
        say(str(StorageError.of(error)), error=True)
        return 1
    except KeyboardInterrupt:
        say("Interrupted. Run the command again to carry on.", error=True)
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="yearclass",
        description="Fish stock assessment, from raw catch-at-age files to a published advice sheet.",
        epilog="Exit status: 0 done, 2 bad input or settings, 1 anything else.",
    )
    parser.add_argument("--version", action="version", version=f"yearclass {version('yearclass')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    init = commands.add_parser("init", help="start a project, or add a stock to one")
    init.add_argument("folder", metavar="DIR", type=Path, help="the project's folder")
    init.add_argument(
        "--method", metavar="NAME", help="the tuning method, such as xsa or sam; by default sam if model.cfg is found"
    )
    origin = init.add_mutually_exclusive_group()
    origin.add_argument("--blank", action="store_true", help="write empty, commented tables to fill in")
    origin.add_argument(
        "--from",
        dest="source",
        metavar="PATH",
        type=Path,
        help="the stock's folder, index file, workbook or other program's file (default: the simulated example)",
    )
    origin.add_argument("--study", metavar="ID", help="add a bundled study, such as mesnil-cohort, in place of a stock")
    init.add_argument("--stock", metavar="ID", help="a short name for the stock (default: its folder's name)")
    init.set_defaults(command=_init)

    inspect = commands.add_parser("inspect", help="show how one input file is read")
    inspect.add_argument("file", metavar="FILE", type=Path)
    inspect.add_argument("--csv", action="store_true", help="print every value as fleet,year,age,value,effort")
    inspect.add_argument("--sheet", type=_name, help="the sheet of a workbook, or the part of another program's file")
    inspect.add_argument("--slot", type=_name, help="the quantity of a long table")
    inspect.add_argument("--column", type=_name, help="the column, where several hold data")
    inspect.add_argument("--column-prefix", metavar="PREFIX", type=_name, help="the text before the ages of one block")
    inspect.add_argument(
        "--where", metavar="COLUMN=LABEL", type=_pair, action="append", default=[], help="keep only such rows"
    )
    inspect.add_argument("--combine", choices=("sum", "mean"), help="merge rows of the same year and age")
    inspect.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark, if it is in doubt")
    inspect.add_argument("--labels", choices=("ages", "names"), help="what labels such as 1 or LL1 are")
    inspect.set_defaults(command=_inspect)
    for reader in (init, inspect):
        reader.add_argument(
            "--object",
            dest="objects",
            metavar="NAME",
            type=_name,
            action="append",
            help="an object of an R file to use; repeat it for more",
        )
        reader.add_argument("--encoding", metavar="NAME", help="the code page of text that is not Unicode, as in cp932")

    check = commands.add_parser("check", help="validate settings and data, and write nothing")
    check.set_defaults(command=_check)
    run = commands.add_parser(
        "run", help="assess every stock and build the report", epilog="Arguments after -- go to Snakemake."
    )
    run.add_argument("--until", metavar="STEP", choices=STEP_NAMES, help=f"stop after one of: {', '.join(STEP_NAMES)}")
    run.add_argument("--cores", metavar="N", type=_count, help="jobs at once (default: all cores)")
    run.add_argument(
        "--profile", metavar="NAME", help="send the jobs to a cluster: slurm, or a Snakemake profile's folder"
    )
    run.set_defaults(command=_run)
    verify = commands.add_parser("verify", help="recompute the results, and compare them with those recorded")
    verify.add_argument(
        "path", metavar="DIR", type=Path, nargs="?", default=Path(), help="a project or an archive (default: here)"
    )
    verify.set_defaults(command=_verify)

    explain = commands.add_parser("explain", help="trace a result back to the raw files")
    explain.add_argument("path", metavar="DIR", type=Path, help="a project or an archive")
    explain.add_argument("result", metavar="RESULT", help="such as advice.catch, risk.blim or tuning.ssb.YEAR")
    explain.add_argument("--stock", metavar="ID", help="only this stock (default: each)")
    explain.set_defaults(command=_explain)

    diff = commands.add_parser("diff", help="show what changed between two assessments, and why the advice did")
    diff.add_argument("old", metavar="OLD", type=Path, help="a project or an archive")
    diff.add_argument("new", metavar="NEW", type=Path, help="another")
    diff.add_argument("--all", action="store_true", help="list every revised cell, however many")
    diff.set_defaults(command=_diff)

    archive = commands.add_parser("archive", help="write inputs, settings, results and report to one file")
    archive.add_argument(
        "-o", "--output", metavar="FILE", type=Path, help="default: archives/<project>-<advice year>.zip in DIR"
    )
    archive.set_defaults(command=_archive)
    for command in (check, run, archive):
        command.add_argument(
            "folder", metavar="DIR", type=Path, nargs="?", default=Path(), help="the project (default: here)"
        )
    return parser


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("give a whole number, 1 or more")
    return int(text)


def _name(text: str) -> str:
    if not text:
        raise argparse.ArgumentTypeError("give a name")
    return text


def _pair(text: str) -> tuple[str, str]:
    column, _, label = text.partition("=")
    if not (column and label):
        raise argparse.ArgumentTypeError("give a column and a label, as in season=1")
    return column, label


def _inside(folder: Path) -> contextlib.AbstractContextManager[None]:
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Name a project, or make one with `yearclass init`.")
    return contextlib.chdir(folder)


def _init(options: argparse.Namespace) -> None:
    from yearclass.cli.init import init_project, init_study

    for_a_stock = {
        "--stock": options.stock,
        "--method": options.method,
        "--object": options.objects,
        "--encoding": options.encoding,
    }
    if options.study is None:
        data = _reading(options)
        init_project(
            options.folder, options.source, options.stock, blank=options.blank, method=options.method, data=data
        )
    elif flag := next((flag for flag, value in for_a_stock.items() if value), None):
        raise InputError(f"--study adds no stock, so {flag} does not apply. Leave it out.")
    else:
        init_study(options.folder, options.study)


def _inspect(options: argparse.Namespace) -> None:
    from yearclass.cli.inspect import inspect_file
    from yearclass.settings.data import Choice

    chosen = {name: getattr(options, name) for name in Choice.model_fields.keys() - {"file", "where"}}
    inspect_file(options.file, Choice(where=dict(options.where), **chosen), csv=options.csv, **_reading(options))


def _reading(options: argparse.Namespace) -> dict[str, Any]:
    """The settings under `data` that the flags give, once they are known to be valid."""
    from yearclass.settings.project import validate_stock_settings

    data = {key: value for key in ("objects", "encoding") if (value := getattr(options, key)) is not None}
    if data:
        validate_stock_settings({"data": {"path": ".", **data}})
    return data


def _check(options: argparse.Namespace) -> None:
    from yearclass.cli.check import check_project

    with _inside(options.folder):
        check_project()


def _run(options: argparse.Namespace) -> None:
    gc.set_threshold(100_000)  # the collector would spend a tenth of a run with nothing to do on the imports
    from yearclass.pipeline.launch import find_profile, run_workflow

    profile = options.profile and find_profile(options.profile)
    with _inside(options.folder):
        run_workflow(options.until, options.cores, profile, options.snakemake)


def _verify(options: argparse.Namespace) -> None:
    from yearclass.cli.verify import verify

    verify(options.path)


def _explain(options: argparse.Namespace) -> None:
    from yearclass.audit.crate import opened
    from yearclass.cli.explain import explain

    with opened(options.path) as folder, _inside(folder):
        explain(options.result, options.stock)


def _diff(options: argparse.Namespace) -> None:
    from yearclass.cli.diff import diff

    diff(options.old, options.new, every_cell=options.all)


def _archive(options: argparse.Namespace) -> None:
    from yearclass.cli.archive import archive

    target = options.output and options.output.resolve()
    with _inside(options.folder):
        archive(target)
