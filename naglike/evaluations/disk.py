"""What a journal needs of the file system: to have a file alone, and to outlast a power cut."""

import errno
import io
import os
import sys
import weakref
from contextlib import suppress
from typing import Any

from ..report import locks

if sys.platform != "win32":
    import fcntl


class OwnFile(io.FileIO):
    """A file to read and add to, whose lock belongs to this object.

    So neither another thread nor a reader disturbs it, as they would a lock of POSIX's `lockf`.
    """

    def __init__(self, path: Any) -> None:
        super().__init__(path, "a+")
        self.folder = os.path.dirname(os.path.realpath(path))
        OWN_FILES.add(self)

    def try_lock(self) -> bool:
        """False if someone else has it. It lasts until the file is closed."""
        if sys.platform != "win32":
            try:
                fcntl.flock(self, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError as error:  # Some network file systems have no locks.
                return error.errno not in (errno.EACCES, errno.EAGAIN)
            return True
        return locks.try_lock(self)

    def add(self, text: bytes) -> None:
        unwritten = memoryview(text)
        while unwritten:
            unwritten = unwritten[self.write(unwritten) :]

    def sync_name(self) -> None:
        """A new file is lost in a power cut unless its folder is synced too."""
        with suppress(OSError):  # Windows cannot open a folder, and some systems cannot sync one.
            descriptor = os.open(self.folder, os.O_RDONLY)
            try:
                sync(descriptor)
            finally:
                os.close(descriptor)


def sync(descriptor: int) -> None:
    """macOS's fsync leaves the data in the drive's cache."""
    if sys.platform != "win32" and (full_sync := getattr(fcntl, "F_FULLFSYNC", None)):
        with suppress(OSError):  # Not every file system has it.
            fcntl.fcntl(descriptor, full_sync)
            return
    os.fsync(descriptor)


def close_inherited() -> None:
    """A forked child shares its parent's locks, and would keep them after the parent's death."""
    for file in list(OWN_FILES):
        file.close()


OWN_FILES: weakref.WeakSet[OwnFile] = weakref.WeakSet()
if sys.platform != "win32":
    os.register_at_fork(after_in_child=close_inherited)
