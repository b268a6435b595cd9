"""Hands a job to the run's fork server. Every job starts here, so this imports next to nothing."""

import os
import socket
import sys

ADDRESS = "YEARCLASS_FORK_SERVER"  # the variable that names its socket
NO_SERVER = "off"  # as its value, each job starts its own Python
STARTED = b"+"  # the reply opens with this, and ends with the exit status


def run_in_fork(arguments: list[str]) -> int | None:
    """The job's exit status, or None if no server took the job."""
    if sys.platform != "linux" or os.environ.get(ADDRESS, NO_SERVER) == NO_SERVER:
        return None
    with socket.socket(socket.AF_UNIX) as server:
        try:
            server.connect(os.environ[ADDRESS])
            socket.send_fds(server, [" ".join(arguments).encode()], [sys.stdout.fileno(), sys.stderr.fileno()])
            if server.recv(1) != STARTED:
                return None
        except OSError:
            return None
        status = server.recv(1)
    return status[0] if status else 1  # without one, the job was killed
