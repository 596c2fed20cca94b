"""`naglike compare`"""

import argparse
import sys
from pathlib import Path

from ..report import units
from ..testing.comparison import first_difference
from ..testing.reader import read
from ..testing.rounding import Tolerance
from . import Commands


def add_command(commands: Commands) -> None:
    parser = commands.add_parser(
        "compare",
        help="compare two printouts in NAG's layout",
        description="Compare the logs, exits, final tables and objectives of two printouts.",
        epilog="The exit status is 0 if they agree, 1 if they differ, and 2 if one cannot be read.",
    )
    parser.add_argument("old", type=Path, metavar="OLD", help="a file of earlier output")
    parser.add_argument("new", type=Path, metavar="NEW", help="the file to check against it")
    parser.add_argument(
        "-s",
        "--solutions-only",
        action="store_true",
        help="leave out the logs and the iteration counts",
    )
    parser.add_argument(
        "--rtol", type=float, default=0.0, help="also accept this relative difference"
    )
    parser.add_argument(
        "--atol", type=float, help="accept this absolute difference (default: rounding level)"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    try:
        tolerance = Tolerance(args.solutions_only, args.rtol, args.atol)
        old, new = read(args.old, "OLD"), read(args.new, "NEW")
        difference = first_difference(old, new, tolerance)
    except (ValueError, OSError) as error:
        print(f"naglike: {error}", file=sys.stderr)
        sys.exit(2)
    if difference:
        units.write(6, difference)  # Unlike print, it survives a console that lacks a character.
        sys.exit(1)
    count = len(old.solves)
    what = "solutions" if args.solutions_only else "printouts"
    print(f"The {what} agree ({count} solve{'s' * (count > 1)}).")
