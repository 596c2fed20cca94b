"""The journal's format (docs/contributing/evaluations.md): a line of JSON for each evaluation.

Every later release must read it, so a change needs a new VERSION.
"""

import codecs
import hashlib
import json
import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..errors import InputError
from ..sqp.protocol import BOTH, Reals
from .questions import Answer, Question

FORMAT, VERSION = "naglike journal", 1
OPENING = json.dumps({"format": FORMAT}).removesuffix("}").encode()
LONGEST_HEADER = 2**24
SIZES = "n", "terms", "ncnln"

Problem: TypeAlias = dict[str, Any]
"""What tells one problem from another. It has at least the routine and the SIZES."""


class Record(NamedTuple):
    question: Question
    answer: Answer


def canonical(array: Reals) -> bytes:
    """The same bytes on any machine, and for any NaN."""
    return np.where(np.isnan(array), np.nan, array).astype("<f8").tobytes()


def digests(arrays: Mapping[str, Reals | None]) -> dict[str, str]:
    return {
        name: hashlib.sha256(canonical(array + 0.0)).hexdigest()[:16]
        for name, array in arrays.items()
        if array is not None
    }


def header_line(problem: Problem) -> bytes:
    return json.dumps({"format": FORMAT, "version": VERSION, "problem": problem}).encode() + b"\n"


def read_header(line: bytes) -> Problem | None:
    """None if the file is empty, or its first line was torn. An error says what the file is."""
    line = line.removeprefix(codecs.BOM_UTF8)  # from an editor
    if not line.startswith(OPENING[: len(line)]):
        raise InputError("is not a naglike journal")
    try:
        header = json.loads(line)
        if (version := header["version"]) != VERSION:
            raise InputError(f"has format version {version!r}, but the latest is {VERSION}")
        problem: Problem = header["problem"]
        if all(type(problem[name]) is int and problem[name] >= 0 for name in SIZES):
            return problem
    except (ValueError, LookupError, TypeError, RecursionError):
        if b"\n" not in line and b"\r" not in line and len(line) < LONGEST_HEADER:
            return None
    raise InputError("is damaged at line 1")


def checksum(record: Record) -> int:
    (x, needs, _), (values, derivatives, mode) = record
    numbers = np.concatenate([x, needs, [mode], values, derivatives.ravel()])
    return zlib.crc32(canonical(numbers))


def record_line(record: Record) -> bytes:
    (x, needs, _), (values, derivatives, mode) = record
    fields = {
        "x": x.tolist(),
        "needs": (needs + ord("0")).tobytes().decode(),
        "mode": mode,
        "values": values.tolist(),
        "derivatives": derivatives.tolist(),
        "crc": checksum(record),
    }
    return json.dumps(fields, separators=(",", ":")).encode() + b"\n"


def read_record(line: bytes, problem: Problem) -> Record | None:
    """None if it is torn or damaged."""
    n, functions = problem["n"], problem["terms"] + problem["ncnln"]
    try:
        fields = json.loads(line)
        needs = np.frombuffer(fields["needs"].encode(), np.uint8) - np.uint8(ord("0"))
        question = Question(np.array(fields["x"], float).reshape(n), needs.reshape(functions))
        mode = int(fields["mode"])
        rows = (0, 0) if mode else (question.value_rows.sum(), question.derivative_rows.sum())
        answer = Answer(
            np.array(fields["values"], float).reshape(rows[0]),
            np.array(fields["derivatives"], float).reshape(rows[1], n),
            mode,
        )
        record = Record(question, answer)
        return record if fields["crc"] == checksum(record) and needs.max() <= BOTH else None
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        return None
