"""The transport over this process's standard streams, whose other end is m/private/over_java.m.

Nothing here is POSIX's alone. The process ends when a stream does. An answer goes as a serialised
double[], since MATLAB cannot lend Java an array to fill, and ObjectInputStream returns a new one
in a single call. The format is the Java Object Serialization Specification's, chapter 6.
"""

import io
import locale
import os
import re
import struct
import sys
import tempfile

import numpy as np

from .channel import Channel

STDIN, STDOUT, STDERR = range(3)
READY = b"\nnaglike streams\n"
STREAM_HEADER = bytes.fromhex("aced 0005")
# Forget earlier objects; an array; its class, "[D", with that class's number, no fields, no parent.
ARRAY_HEADER = bytes.fromhex("79 75 72 0002 5b44 3ea68c14ab635a1e 02 0000 78 70")


class Streams(Channel):
    def __init__(self) -> None:
        """Takes the streams for itself, so that nothing else can print to them or read them."""
        for stream in (sys.stdout, sys.stderr):
            stream.flush()
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
        super().__init__(os.fdopen(os.dup(STDIN), "rb"), os.fdopen(os.dup(STDOUT), "wb"))
        self.stray = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        with open(os.devnull, "rb") as nothing:
            os.dup2(nothing.fileno(), STDIN)
        os.dup2(self.stray.fileno(), STDOUT)
        os.dup2(self.stray.fileno(), STDERR)
        self.write(READY + STREAM_HEADER)

    def frame(self, words: bytes) -> bytes:
        doubles = np.frombuffer(words).astype(">f8")
        return ARRAY_HEADER + struct.pack(">i", doubles.size) + doubles.tobytes()

    def stray_output(self) -> str:
        if not self.stray.tell():
            return ""
        self.stray.seek(0)
        text = "".join(map(decode, io.BytesIO(self.stray.read())))
        self.stray.seek(0)
        self.stray.truncate()
        return text


def decode(line: bytes) -> str:
    """Python writes UTF-8 here, but a library may use the system's code page."""
    try:
        text = line.decode()
    except UnicodeDecodeError:
        text = line.decode(locale.getencoding(), errors="replace")
    return re.sub(r"\r+\n", "\n", text)
