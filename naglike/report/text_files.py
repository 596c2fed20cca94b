"""Reads a small text file in whichever encoding an editor saved it."""

import codecs
import re
from collections.abc import Iterator
from typing import IO

LARGEST_FILE = 1 << 20

# UTF-32's little-endian mark begins with UTF-16's, so it goes first.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def numbered_lines(file: IO[bytes]) -> Iterator[tuple[int, str]]:
    data = file.read(LARGEST_FILE + 1)
    if len(data) > LARGEST_FILE:
        raise OSError(f"it is larger than the limit of {LARGEST_FILE} bytes (1 MiB)")
    text = decode(data).replace("\ufeff", "").rstrip("\x1a")
    return enumerate(re.split(r"\r\n|\r|\n", text), start=1)


def decode(data: bytes) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    if data.count(0) > len(data) // 4:  # UTF-16 with no mark
        little = data[1::2].count(0) > data[::2].count(0)
        return data.decode("utf-16-le" if little else "utf-16-be", errors="replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        # Keywords are ASCII, so a wrong guess at the code page can only garble a comment.
        return data.decode("cp1252", errors="replace")
