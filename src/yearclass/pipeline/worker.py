"""A process that does a run's jobs, one after another: `python -m yearclass.pipeline.worker [STEP ...]`.

It imports the code of those steps while it has no job. It ends at once when its job is stopped or the run ends.
"""

import contextlib
import gc
import io
import os
import queue
import signal
import sys
import threading
import warnings
from importlib import import_module
from multiprocessing.connection import Connection
from typing import NoReturn

from yearclass.pipeline.client import POOL, connect
from yearclass.pipeline.code import read_sources
from yearclass.pipeline.pool import READY, STOP, remove_socket
from yearclass.pipeline.steps import modules_of

_Request = tuple[list[str], dict[str, str]]  # a job's arguments, and its variables


def serve(steps: list[str]) -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C stops the job's own process, and that stops this one
    address = os.environ[POOL]
    try:
        pool = connect(address)
    except (ConnectionError, EOFError):  # the run was killed already
        remove_socket(address)
        raise
    requests: queue.SimpleQueue[_Request] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(pool, address, requests), daemon=True).start()

    read_sources()  # first, so that no record gives the hash of newer code than was imported
    gc.disable()
    import_module("yearclass.pipeline.job").tune_memory()
    gc.freeze()  # the collector need never scan what the imports made
    gc.enable()
    pool.send(READY)

    to_import = [module for step in steps for module in modules_of(step)]
    while True:
        while to_import and requests.empty():
            with contextlib.suppress(Exception):  # the job that needs it will explain
                import_module(to_import.pop(0))
        pool.send(_do(*requests.get()))
        gc.collect()  # figures hold one another, and the next job needs their memory


def _listen(pool: Connection, address: str, requests: "queue.SimpleQueue[_Request]") -> None:
    try:
        while (request := pool.recv()) != STOP:
            requests.put(request)
    except (OSError, EOFError):  # the run was killed
        remove_socket(address)
    finally:
        os._exit(1)


def _do(arguments: list[str], variables: dict[str, str]) -> tuple[int, str]:
    """Its exit status, and what it printed."""
    from yearclass.pipeline.job import main

    os.environ.update(variables)
    printed = io.StringIO()
    # A warning that is shown only once must be shown again in the next job.
    with warnings.catch_warnings(), contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
        status = main(*arguments)
    return status, printed.getvalue()


if __name__ == "__main__":
    serve(sys.argv[1:])
