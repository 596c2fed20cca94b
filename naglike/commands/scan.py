"""`naglike scan`"""

import argparse
import glob
import os
import sys
from pathlib import Path

from ..report import units
from ..scan.project import scan
from ..scan.summary import NO, lines_of, printable, rows_of
from . import Commands


def add_command(commands: Commands) -> None:
    parser = commands.add_parser(
        "scan",
        help="list the NAG routines that a project calls, and which of them naglike has",
        description="List the NAG routines called in MATLAB, Fortran, C, C# and Python files.",
        epilog="The exit status is 0 if every source file was read and naglike has all that they"
        " need, 1 if it lacks anything, and 2 if a folder or file could not be read.",
    )
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER", help="or files")
    parser.set_defaults(run=run)


def expanded(given: Path) -> list[Path]:
    """Windows' shells leave * and ? to the program. A bracket is only ever part of a name."""
    matches = [] if os.path.lexists(given) else glob.glob(str(given).replace("[", "[[]"))
    return sorted(map(Path, matches)) or [given]


def run(args: argparse.Namespace) -> None:
    project = scan([path for given in args.folders for path in expanded(given)])
    rows, errors = list(rows_of(project)), project.walk.errors
    if project.file_count or project.unread or not errors:
        units.write(6, *lines_of(project, rows))
    for error in errors:
        print(f"naglike: cannot read {printable(error)}", file=sys.stderr)
    if errors:
        sys.exit(2)
    if any(row.status == NO for row in rows):
        sys.exit(1)
    if project.unread:
        sys.exit(2)
