"""`naglike octave`"""

import argparse
import sys
from pathlib import Path

from ..octave.launch import FUNCTIONS, LaunchError, become_octave
from . import Commands, print_exactly


def add_command(commands: Commands) -> None:
    parser = commands.add_parser(
        "octave",
        help="run a .m file, or open a prompt, under GNU Octave",
        usage="%(prog)s [-h] [--path] [script.m [argument ...]]",
        description="Run GNU Octave with naglike's routines on its path.",
    )
    parser.add_argument("--path", action="store_true", help="print the folder for addpath and exit")
    # One list, so that whatever follows the file's name reaches it untouched, options included.
    parser.add_argument(
        "script",
        nargs=argparse.REMAINDER,
        metavar="script.m",
        help="a script file or a function file, and its arguments; without one, open a prompt",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    if args.path:
        print_exactly(FUNCTIONS)
        return
    words = args.script[1:] if args.script[:1] == ["--"] else args.script
    try:
        become_octave(Path(words[0]) if words else None, words[1:])
    except (LaunchError, OSError) as error:
        sys.exit(f"naglike: {error}")
