"""`naglike matlab`"""

from ..octave.launch import FUNCTIONS
from . import Commands, print_exactly


def add_command(commands: Commands) -> None:
    parser = commands.add_parser(
        "matlab",
        help="print the folder to add to MATLAB's path",
        description="Its functions are written for MATLAB, and tested only in Octave.",
    )
    parser.add_argument(
        "--path", action="store_true", required=True, help="print the folder for addpath"
    )
    parser.set_defaults(run=lambda _: print_exactly(FUNCTIONS))
