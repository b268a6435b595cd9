"""Brings results/site up to date, and leaves alone whatever else the user keeps there.

The folder is never replaced, so it may be a link or hold a repository. A list of the files that yearclass wrote, with
their hashes, tells which are its own to overwrite or delete.
"""

import contextlib
import itertools
import json
import shutil
from collections.abc import Iterable
from pathlib import Path

from yearclass.errors import StorageError
from yearclass.files import copy_file, file_hash, remove_partial_files, replacing, write_text
from yearclass.layout import EDITED, QUARTO, RESULTS, SITE
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.results.records import read_record

_WRITTEN = RESULTS / ".site.json"
_REPORT_RECORD = QUARTO / ".report.json"

_Versions = set[tuple[str, str | None]]  # each a file's name within the site, and a hash that it has had


def update_site(new: Path, notes: Notes, failed: Iterable[str] = ()) -> None:
    """Moves the files of the folder `new` into the site. No sheet of a stock that `failed` stays, whoever wrote it."""
    if SITE.is_symlink() and not SITE.is_dir():
        raise StorageError(f"{SITE.as_posix()} is a link to a folder that does not exist. Mend the link, or remove it.")
    earlier = _written()
    fresh = {file.relative_to(new).as_posix(): file_hash(file) for file in sorted(new.rglob("*")) if file.is_file()}
    withdrawn = {f"{stock}/advice.{suffix}" for stock in failed for suffix in ("html", "pdf", "docx")}
    concerned = sorted(fresh.keys() | {name for name, _ in earlier} | withdrawn)
    standing = {name: file_hash(SITE / name) for name in concerned if (SITE / name).exists()}
    changing = [name for name in concerned if standing.get(name, "") != fresh.get(name, "")]
    own = earlier | set(fresh.items())

    for name in changing:
        if name in standing:
            (SITE / name).open("r+b").close()  # Windows refuses while a viewer has it open: better now than half-way
    remove_partial_files(SITE)
    copies = [_keep_copy(name) for name in changing if name in standing and (name, standing[name]) not in own]
    if copies:
        message = Message(
            "The site had files that yearclass did not write as they stood. Before replacing them, it kept: {copies}.",
            copies=", ".join(copy.as_posix() for copy in copies),
        )
        notes.warn(message, severity="low")
    _note_written(own)
    # Every file is written beside its place before any takes it, so a full disk leaves the old site whole.
    with contextlib.ExitStack() as swaps:
        for name in changing:
            if name in fresh:
                shutil.copyfile(new / name, swaps.enter_context(replacing(SITE / name)))
    for name in changing:
        if name not in fresh:
            _remove(name)
    _note_written(set(fresh.items()))
    shutil.rmtree(new)


def site_files() -> list[Path]:
    """Those that yearclass wrote."""
    return sorted({SITE / name for name, _ in _written()})


def remember_site() -> None:
    """A site from an archive or the first release has only the report's record, which Snakemake is about to delete."""
    if not _WRITTEN.exists() and (recorded := _written()):
        _note_written(recorded)


def _written() -> _Versions:
    try:
        versions = {(name, digest) for name, digest in json.loads(_WRITTEN.read_bytes())}
    except (OSError, ValueError, TypeError):
        record = read_record(_REPORT_RECORD)
        outputs = record.outputs if record else {}
        versions = {(name.removeprefix(f"{SITE.as_posix()}/"), digest) for name, digest in outputs.items()}
    return {(name, digest) for name, digest in versions if _is_within_site(Path(name))}


def _is_within_site(name: Path) -> bool:
    return not name.anchor and ".." not in name.parts


def _note_written(versions: _Versions) -> None:
    write_text(_WRITTEN, json.dumps(sorted(versions, key=str), indent=0) + "\n")


def _keep_copy(name: str) -> Path:
    first = EDITED / name
    numbered = (first.with_stem(f"{first.stem}-{number}") for number in itertools.count(2))
    copy = next(path for path in itertools.chain([first], numbered) if not path.exists())
    copy_file(SITE / name, copy)
    return copy


def _remove(name: str) -> None:
    (SITE / name).unlink()
    for folder in Path(name).parents[:-1]:
        with contextlib.suppress(OSError):  # it holds other files
            (SITE / folder).rmdir()
