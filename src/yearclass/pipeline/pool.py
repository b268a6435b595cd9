"""The processes that do a run's jobs, the same on every system.

Most jobs take less time than importing pandas and SciPy. So the command that Snakemake starts for a job only hands it
to this pool, whose workers import them once. They meet at a socket file, or a named pipe on Windows, and never on the
network; each end must show the run's random key. A job that finds no worker runs by itself, to the same result.
"""

import contextlib
import os
import queue
import secrets
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterable, Iterator
from multiprocessing import AuthenticationError
from multiprocessing.connection import Client, Connection, Listener, wait
from pathlib import Path
from typing import Any

from yearclass.pipeline.client import DONE, NO_WORKER, POOL, WORKER_LOST

SWITCH = "YEARCLASS_WORKERS"  # set to `off`, each job starts its own Python
READY, STOP = "ready", "stop"  # from a worker, and to it

# Snakemake sets these for a job, but NumPy reads them when it is imported.
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_BACKLOG = 128
_POLL_SECONDS = 0.2
_CLOSING_SECONDS = 5.0


class Pool:
    """It starts a worker whenever there are more jobs than workers, so Snakemake's `--cores` is its limit too."""

    def __init__(self, steps: Iterable[str] = ()) -> None:
        """Idle workers import the code of the `steps`."""
        self.address = ""  # for the variable POOL; empty if there is no pool
        self._steps = list(dict.fromkeys(steps))
        self._jobs: list[list[str]] = []
        self._processes: list[subprocess.Popen[bytes]] = []
        self._idle: queue.LifoQueue[Connection] = queue.LifoQueue()  # the one used last has imported the most
        self._lock = threading.Lock()
        self._closed = False
        self._open()

    @property
    def jobs(self) -> list[list[str]]:
        """The arguments of those that are under way."""
        return list(self._jobs)

    def _open(self) -> None:
        if os.environ.get(SWITCH) == "off":
            return
        key, place = secrets.token_hex(32), ""
        try:
            place = _new_place()
            listener = Listener(place, backlog=_BACKLOG, authkey=key.encode())
        except OSError:
            remove_socket(f"{key} {place}")
            return
        self.address = f"{key} {place}"
        self._accepting = threading.Thread(target=self._accept, args=(listener,), daemon=True)
        self._accepting.start()

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for process in self._processes:
            process.kill()
        for process in self._processes:
            process.wait()
        if self.address:
            with contextlib.suppress(OSError):
                Client(self.address.partition(" ")[2]).close()  # wakes the thread that waits for callers
            self._accepting.join(_CLOSING_SECONDS)
            remove_socket(self.address)

    def start_workers(self, count: int) -> None:
        """Until there are so many."""
        with self._lock, contextlib.suppress(OSError):
            while self.address and not self._closed and self._living() < count:
                process = subprocess.Popen(
                    [sys.executable, "-P", "-m", "yearclass.pipeline.worker", *self._steps],
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | dict.fromkeys(_THREADS, "1") | {POOL: self.address},
                )
                self._processes.append(process)

    def _living(self) -> int:
        return sum(process.poll() is None for process in self._processes)

    def _accept(self, listener: Listener) -> None:
        with contextlib.suppress(OSError), listener:
            while not self._closed:
                with contextlib.suppress(ConnectionError, EOFError, AuthenticationError):
                    threading.Thread(target=self._greet, args=(listener.accept(),), daemon=True).start()

    def _greet(self, caller: Connection) -> None:
        """A caller is a worker that is ready, or else a job."""
        with contextlib.suppress(OSError, EOFError):
            message = caller.recv()
            if message == READY:
                self._idle.put(caller)
                return
            with caller:
                with self._counting(message[0]):
                    reply = self._run(message, caller)
                caller.send(reply)

    @contextlib.contextmanager
    def _counting(self, arguments: list[str]) -> Iterator[None]:
        self._jobs.append(arguments)
        try:
            yield
        finally:
            self._jobs.remove(arguments)

    def _run(self, request: Any, job: Connection) -> tuple[str, int, str]:
        """What became of the job, its exit status, and what it printed."""
        worker = self._next_worker()
        if worker is None:
            return self._unless_closed(NO_WORKER)
        try:
            worker.send(request)
            if worker not in wait([worker, job]):  # the job's own process has ended
                worker.send(STOP)
            status, printed = worker.recv()
        except (OSError, EOFError):
            worker.close()
            return self._unless_closed(WORKER_LOST)
        self._idle.put(worker)
        return DONE, status, printed

    def _unless_closed(self, outcome: str) -> tuple[str, int, str]:
        """A run that is being stopped leaves its jobs nothing to do or to report."""
        return DONE if self._closed else outcome, 1, ""

    def _next_worker(self) -> Connection | None:
        """Whichever is free first, an old one or a new one. None if no worker can start."""
        self.start_workers(len(self._jobs))
        while self._living():
            with contextlib.suppress(queue.Empty, OSError):
                worker = self._idle.get(timeout=_POLL_SECONDS)
                if not worker.poll():  # an idle worker says nothing, unless it has died
                    return worker
        return None


def _new_place() -> str:
    if sys.platform == "win32":
        return rf"\\.\pipe\yearclass-{secrets.token_hex(16)}"
    return str(Path(tempfile.mkdtemp(prefix="yearclass-"), "jobs"))  # a folder that only this user can enter


def remove_socket(address: str) -> None:
    if (place := address.partition(" ")[2]) and sys.platform != "win32":
        with contextlib.suppress(OSError):
            Path(place).unlink(missing_ok=True)
        with contextlib.suppress(OSError):
            Path(place).parent.rmdir()
