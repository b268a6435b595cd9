"""One run at a time in a folder, and a clean start after one was killed.

The locks are the operating system's, which frees them when their process dies, so none is ever left behind.
"""

import contextlib
import os
import shutil
import threading
import uuid
from collections.abc import Iterator
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from yearclass.errors import YearclassError
from yearclass.files import remove_partial_files, write_text
from yearclass.layout import LOGS, RESULTS
from yearclass.pipeline.failures import take_failures
from yearclass.report.publishing import remember_site

# Set by `yearclass run`, which prints the summary itself: Snakemake calls no handler when nothing ran.
LAUNCHED = "YEARCLASS_LAUNCHED"

_STATE = Path(".snakemake")
_LOCKS = _STATE / "yearclass"
_RUN, _RUN_FILE = "YEARCLASS_RUN", _LOCKS / "run.txt"
_PATIENCE = 1.0  # seconds for a killed run's processes to end
_TICK = 2.0  # seconds; the coarsest of file systems' dates
_held: list[BaseFileLock] = []


def _locked(name: str) -> BaseFileLock:
    _LOCKS.mkdir(parents=True, exist_ok=True)
    lock = FileLock(_LOCKS / f"{name}.lock", thread_local=False)
    try:
        lock.acquire(timeout=_PATIENCE)
    except Timeout:
        raise YearclassError(f"Another run is using {Path.cwd()}. Wait for it to end, or stop it.") from None
    return lock


@contextlib.contextmanager
def launching() -> Iterator[None]:
    """For `yearclass run`, which must not touch the logs of another run, even one that Snakemake alone started."""
    lock = _locked("launch")
    try:
        _locked("run").release()
        yield
    finally:
        lock.release()


def take_folder() -> None:
    """For Snakemake's main process, until it ends."""
    _held.append(_locked("run"))
    if os.environ.get(LAUNCHED):
        threading.Thread(target=_end_with_the_launcher, daemon=True).start()
    os.environ[_RUN] = uuid.uuid4().hex
    write_text(_RUN_FILE, os.environ[_RUN])
    for file in _LOCKS.glob("job-*.lock"):
        with FileLock(file):  # a job may outlive the run that started it
            pass
    # Snakemake's own marks of a killed run would ask for --unlock. Our records tell what is unfinished.
    for file in (*_STATE.glob("locks/*"), *_STATE.glob("incomplete/*")):
        shutil.rmtree(file) if file.is_dir() else file.unlink()
    now = _RUN_FILE.stat().st_mtime  # by the file system's own clock
    for folder in (RESULTS, LOGS, _STATE / "fingerprints"):
        remove_partial_files(folder)
        for file in folder.rglob("*"):
            if file.is_file() and file.stat().st_mtime > now:
                # As after unzipping in another time zone. Snakemake would never find such a result out of date.
                os.utime(file, (now - _TICK, now - _TICK))
    remember_site()
    take_failures()


def _end_with_the_launcher() -> None:
    os.read(0, 1)  # the launcher holds this pipe open, and writes nothing
    os._exit(1)


@contextlib.contextmanager
def job_lock(log: Path) -> Iterator[None]:
    if _RUN not in os.environ:
        yield
        return
    with FileLock(_LOCKS / f"job-{'-'.join(log.with_suffix('').parts[1:])}.lock"):
        if _RUN_FILE.read_text(encoding="utf-8") != os.environ[_RUN]:
            raise SystemExit(1)  # a later run has the folder
        yield
