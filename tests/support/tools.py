"""The programs that some tests need.

In CI a missing one is a failure, unless NAGLIKE_WITHOUT names it as one that this machine lacks.
"""

import os
import shutil

import pytest

ON_WINDOWS = os.name == "nt"


def give_up(reason):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


def require(*programs):
    for program in programs:
        if program in os.environ.get("NAGLIKE_WITHOUT", "").split():
            pytest.skip(f"NAGLIKE_WITHOUT names {program}")
        if not shutil.which(program):
            give_up(f"{program} is not installed")


def posix_only(need):
    return pytest.mark.skipif(ON_WINDOWS, reason=f"needs {need}")
