"""`naglike scan`"""

import argparse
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
        epilog="The exit status is 0 if naglike has them all, 1 if it lacks any, and 2 if a"
        " folder or file cannot be read.",
    )
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER", help="or a single file")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    project = scan(args.folders)
    rows = list(rows_of(project))
    if project.file_count or not project.errors:
        units.write(6, *lines_of(project, rows))
    for error in project.errors:
        print(f"naglike: cannot read {printable(error)}", file=sys.stderr)
    if project.errors:
        sys.exit(2)
    if any(row.status == NO for row in rows):
        sys.exit(1)
