"""Imports the steps once for a whole run, and forks a process for each job that Snakemake starts.

Most jobs take less time than their imports. A job that finds no server runs by itself, to the same result.
"""

import atexit
import contextlib
import gc
import os
import select
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from yearclass.pipeline.fork_client import ADDRESS, NO_SERVER, STARTED
from yearclass.pipeline.steps import STEP_NAMES, modules_of
from yearclass.settings.project import load_project

# Snakemake sets these for a job, but NumPy reads them when it is imported.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_LONGEST_REQUEST = 4096
_STDIN, _STDOUT, _STDERR = range(3)


def start_fork_server() -> None:
    """For this process's jobs, until it ends. Windows cannot fork, and on macOS it is not safe."""
    if sys.platform != "linux" or os.environ.get(ADDRESS) == NO_SERVER:
        return
    with contextlib.suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
        folder = tempfile.mkdtemp(prefix="yearclass-")  # which only this user can enter
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        listener.bind(str(Path(folder, "jobs")))
        listener.listen()
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(listener.fileno())],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=[listener.fileno()],
            env=os.environ | _ONE_THREAD,
        )
        atexit.register(_stop, server)
        os.environ[ADDRESS] = listener.getsockname()


def _stop(server: subprocess.Popen[bytes]) -> None:
    server.kill()
    server.communicate()


def _serve(listener: socket.socket) -> None:
    """Imports while no job waits. Standard input is a pipe that closes when Snakemake ends, however it does."""
    import_module("yearclass.pipeline.job").tune_memory()
    with contextlib.suppress(Exception):  # a job will explain it
        load_project(tolerant=True)  # so that the settings' validators are built once, and not in each fork
    to_import = [module for step in STEP_NAMES for module in modules_of(step)]
    while True:
        ready = select.select([listener.fileno(), _STDIN], [], [], 0 if to_import else None)[0]
        if _STDIN in ready:
            return
        if not ready:
            import_module(to_import.pop(0))
            continue
        with listener.accept()[0] as client:
            gc.freeze()  # or a job's collector would copy every page that it shares
            if not os.fork():
                listener.close()
                _run_job(client)
        with contextlib.suppress(ChildProcessError):
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass


def _run_job(client: socket.socket) -> NoReturn:
    try:
        request, (output, errors), *_ = socket.recv_fds(client, _LONGEST_REQUEST, 2)
        os.dup2(output, _STDOUT)
        os.dup2(errors, _STDERR)
        client.sendall(STARTED)
        threading.Thread(target=_end_with, args=(client,), daemon=True).start()
        client.sendall(bytes([import_module("yearclass.pipeline.job").main(*request.decode().split())]))
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)


def _end_with(client: socket.socket) -> None:
    """So that stopping Snakemake's job stops the work."""
    with contextlib.suppress(OSError):
        client.recv(1)
    os._exit(1)


if __name__ == "__main__":
    with socket.socket(fileno=int(sys.argv[1])) as _listener:
        _serve(_listener)
        shutil.rmtree(Path(_listener.getsockname()).parent)  # Snakemake was killed before it could
