"""The subcommands of `naglike`, a module each.

A module's `add_command(commands)` adds its parser, whose default `run` takes the parsed arguments.
"""

import argparse
import os
import sys
from typing import TypeAlias

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def print_exactly(text: str | os.PathLike[str]) -> None:
    """For another program to read: a path's own bytes in any locale, and no carriage return."""
    sys.stdout.buffer.write(os.fsencode(text) + b"\n")
    sys.stdout.flush()
