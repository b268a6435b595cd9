"""One run at a time in a folder, and a clean start after one was killed.

The locks are the operating system's, which frees them when their process dies, so none is ever left behind.
Snakemake's own would be, and so it is run with `--nolock`.
"""

import contextlib
import os
import threading
import uuid
from collections.abc import Iterator
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from yearclass.errors import YearclassError
from yearclass.files import remove_partial_files, write_text
from yearclass.layout import LOGS, RESULTS
from yearclass.pipeline.failures import take_failures

STATE = Path(".snakemake/yearclass")
STAMPS = Path(".snakemake/fingerprints")

_RUN, _RUN_FILE = "YEARCLASS_RUN", STATE / "run.txt"
_PATIENCE = 1.0  # seconds for a killed run's processes to end
_TICK = 2.0  # seconds; the coarsest of file systems' dates
_held: list[BaseFileLock] = []


def _locked(name: str) -> BaseFileLock:
    STATE.mkdir(parents=True, exist_ok=True)
    lock = FileLock(STATE / f"{name}.lock", thread_local=False)
    try:
        lock.acquire(timeout=_PATIENCE)
    except Timeout:
        raise YearclassError(f"Another run is using {Path.cwd()}. Wait for it to end, or stop it.") from None
    return lock


@contextlib.contextmanager
def launching() -> Iterator[str]:
    """For `yearclass run`, which must not touch the logs of another run, even one that Snakemake alone started.

    Gives the file of a lock that this process alone will ever have held, for `end_with`.
    """
    with contextlib.ExitStack() as locks:
        locks.callback(_locked("launch").release)
        _locked("run").release()
        for earlier in STATE.glob("launcher-*.lock"):
            with contextlib.suppress(OSError):
                earlier.unlink()
        own = _locked(f"launcher-{uuid.uuid4().hex}")
        locks.callback(own.release)
        yield str(Path(own.lock_file).absolute())


def end_with(launcher_lock: str) -> None:
    """Ends this process when the launcher has ended, however it does.

    A pipe from the launcher would tell that too, but on Windows a read that waits on it blocks each new job.
    """

    def wait_and_end() -> None:
        FileLock(launcher_lock).acquire(poll_interval=0.1)
        os._exit(1)

    with contextlib.suppress(Timeout), FileLock(launcher_lock, timeout=0):
        os._exit(1)
    threading.Thread(target=wait_and_end, daemon=True).start()


def take_folder() -> None:
    """For the Snakemake that is about to start jobs, until it ends."""
    _held.append(_locked("run"))
    os.environ[_RUN] = uuid.uuid4().hex
    write_text(_RUN_FILE, os.environ[_RUN])
    for file in STATE.glob("job-*.lock"):
        with FileLock(file):  # a job may outlive the run that started it
            pass
    for folder in (RESULTS, LOGS, STAMPS):
        remove_partial_files(folder)
    take_failures()


def mend_future_dates() -> None:
    """As after unzipping in another time zone. Snakemake would never find such a result out of date."""
    if _RUN in os.environ:  # this is a cluster's job, and its run has seen to it
        return
    STATE.mkdir(parents=True, exist_ok=True)
    dates = {}
    for file in (*RESULTS.rglob("*"), *STAMPS.rglob("*")):
        with contextlib.suppress(FileNotFoundError):  # another run may be at work
            dates[file] = file.stat().st_mtime
    clock = STATE / "clock"
    clock.touch()
    now = clock.stat().st_mtime  # by the file system's own clock, and later than any file that a run wrote
    for file, date in dates.items():
        if date > now and file.is_file():
            os.utime(file, (now - _TICK, now - _TICK))


@contextlib.contextmanager
def job_lock(log: Path) -> Iterator[None]:
    if _RUN not in os.environ:
        yield
        return
    with FileLock(STATE / f"job-{'-'.join(log.with_suffix('').parts[1:])}.lock"):
        if _RUN_FILE.read_text(encoding="utf-8") != os.environ[_RUN]:
            raise SystemExit(1)  # a later run has the folder
        yield
