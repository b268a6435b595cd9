"""Hands a job to the run's pool of workers. Every job starts here, so this imports next to nothing."""

import os
import sys
from multiprocessing import AuthenticationError
from multiprocessing.connection import Client, Connection

POOL = "YEARCLASS_POOL"  # the variable that holds the pool's key and its address
DONE, NO_WORKER, WORKER_LOST = "done", "no worker", "worker lost"  # what became of a job


def connect(pool: str) -> Connection:
    key, _, address = pool.partition(" ")
    return Client(address, authkey=key.encode())


def hand_over(arguments: list[str]) -> int | None:
    """The job's exit status, or None if no worker took the job."""
    if not os.environ.get(POOL):
        return None
    try:
        pool = connect(os.environ[POOL])
    except (OSError, EOFError, AuthenticationError):
        return None
    variables = {name: value for name, value in os.environ.items() if name.startswith("YEARCLASS_")}
    with pool:
        try:
            pool.send((arguments, variables))
            outcome, status, printed = pool.recv()
        except (OSError, EOFError):  # the run was stopped
            return 1
    if outcome == WORKER_LOST:
        return _report_loss(*arguments)
    sys.stderr.write(printed)
    return status if outcome == DONE else None


def _report_loss(step: str, fingerprint: str, subject: str | None = None, part: str | None = None) -> int:
    from yearclass.errors import YearclassError
    from yearclass.pipeline.failures import report_failure

    error = YearclassError(
        "Its process was killed or crashed, as when memory runs out. Run again, perhaps with --cores 1."
    )
    return report_failure(step, subject, part, error, f"{error}\n")
