"""Locks on files, between processes. Each lasts until its file is closed."""

import errno
import sys
import time
from typing import IO

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

FAR = 2**40
"""Windows keeps readers from a locked byte, so this one is beyond the file's end."""


def try_lock(file: IO[bytes]) -> bool:
    """False if another process has it.

    Unlike flock's, this lock does not pass to a forked child, which may outlive its parent.
    """
    try:
        if sys.platform == "win32":
            file.seek(FAR)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # Some network file systems have no locks.
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True


def wait_for_lock(file: IO[bytes]) -> None:
    while not try_lock(file):
        time.sleep(0.05)
