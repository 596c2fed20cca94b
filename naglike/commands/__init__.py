"""The subcommands of `naglike`, a module each.

A module's `add_command(commands)` adds its parser, whose default `run` takes the parsed arguments.
"""

import argparse
from typing import TypeAlias

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
