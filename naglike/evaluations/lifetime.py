"""Runs in each process that naglike starts: it ends with the solver, and its programs with it."""

import ctypes
import os
import signal
import struct
import subprocess
import sys
import threading
import time
from contextlib import suppress

from .termination import end_descendants

PARENT_POLL = 0.5  # seconds


def bind_worker(solver: int) -> None:
    """Ctrl-C is left to the solver, which ends its workers."""

    def follow() -> None:
        try:
            await_end_of(solver)
            end_descendants()
        finally:
            os._exit(1)

    signal.signal(signal.SIGINT, lambda *_: None)  # Unlike SIG_IGN, a simulator won't inherit it.
    bind_programs()
    threading.Thread(target=follow, daemon=True).start()


if sys.platform == "win32":
    import _winapi

    EXTENDED_LIMITS, KILL_ON_JOB_CLOSE, BREAKAWAY_OK = 9, 0x2000, 0x800

    def bind_programs() -> None:
        """Join a job whose only handle is ours. Windows ends its processes when that closes."""
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        limits = struct.pack("16xI124x", KILL_ON_JOB_CLOSE | BREAKAWAY_OK)
        kernel.SetInformationJobObject(job, EXTENDED_LIMITS, limits, len(limits))
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(_winapi.GetCurrentProcess()))

    def await_end_of(parent: int) -> None:
        """An orphan keeps its parent's number here."""
        with suppress(OSError):  # It has already ended.
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
            _winapi.WaitForSingleObject(handle, _winapi.INFINITE)

else:

    def bind_programs() -> None:
        """Lead a process group, which a shell ends when our end of its pipe closes.

        So even a worker that crashes leaves nothing running. The shell is not our child, or it
        would be killed along with us.
        """
        os.setsid()
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
        reader, _ = os.pipe()
        guard = "exec 3<&0; (read line <&3; kill -s KILL 0) >/dev/null 2>&1 &"
        subprocess.run(guard, shell=True, stdin=reader, check=False)
        os.close(reader)

    def await_end_of(parent: int) -> None:
        while os.getppid() == parent:
            time.sleep(PARENT_POLL)
