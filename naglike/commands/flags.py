"""`naglike flags`"""

import argparse
import sys

from ..native.build import CSHARP, MODULE, compiler_flags, library_folder
from ..native.toolchain import BuildError
from . import Commands


def add_command(commands: Commands) -> None:
    parser = commands.add_parser(
        "flags",
        help="print the flags that link a Fortran, C or C# program against naglike",
        description="Print the flags for gfortran or gcc, as in `gfortran old.f $(naglike flags)`."
        " The library is built on first use, in NAGLIKE_CACHE or else ~/.cache/naglike.",
    )
    parser.add_argument("--csharp", action="store_true", help="print the source file to give mcs")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    try:
        folder = library_folder()
    except BuildError as error:
        sys.exit(f"naglike: {error}")
    if not (args.csharp or (folder / MODULE).exists()):
        note = (
            "naglike: these flags serve C alone. For Fortran, install gfortran and run this again"
        )
        print(note, file=sys.stderr)
    print(folder / CSHARP if args.csharp else compiler_flags(folder))
