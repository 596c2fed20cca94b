"""`naglike doctor`"""

import argparse
import sys

from ..doctor.doors import FAILED, describe_installation, examine
from ..report import units
from . import Commands


def add_command(commands: Commands) -> None:
    parser = commands.add_parser(
        "doctor",
        help="try each front door, and say what is missing",
        description="Solve one small problem from each language that this machine has, and say how"
        " to get the others.",
        epilog="The exit status is 1 if one that is installed fails, and otherwise 0.",
    )
    parser.set_defaults(run=run)


def run(_: argparse.Namespace) -> None:
    units.write(6, describe_installation(), "")
    has_failed = False
    for door, status, detail in examine():
        first, *rest = detail.splitlines()
        units.write(6, f"{door:8} {status:8} {first}", *(" " * 18 + line for line in rest))
        sys.stdout.flush()
        has_failed |= status == FAILED
    if has_failed:
        sys.exit("\nTo report a fault, send all of the above.")
