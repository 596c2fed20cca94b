"""`naglike flags`"""

import argparse
import os
import sys

from ..native import packages
from ..native.build import csharp_folder, library_folder
from ..native.plain import plainly_named
from ..native.toolchain import BuildError
from . import Commands, print_exactly


def add_command(commands: Commands) -> None:
    parser = commands.add_parser(
        "flags",
        help="print the flags that link a Fortran, C or C# program against naglike",
        description="Print the flags for gfortran or gcc, as in `gfortran old.f $(naglike flags)`."
        " The library is built on first use, in NAGLIKE_CACHE or else the user's folder of caches.",
    )
    forms = parser.add_mutually_exclusive_group()
    forms.add_argument(
        "--env",
        action="store_true",
        help='print commands for `eval "$(naglike flags --env)"`, after which builds that say'
        " -lnpsol or -lnag link as they are, and pkg-config and CMake find naglike",
    )
    forms.add_argument(
        "--prefix",
        action="store_true",
        help="print a folder that is laid out as NAG's or NPSOL's is, with lib/libnag_nag.a and"
        " lib/libnpsol.a, for a build's NAGDIR or the like",
    )
    forms.add_argument(
        "--csharp", action="store_true", help="print the source file to add to a C# project"
    )
    parser.add_argument(
        "--ilp64",
        action="store_true",
        help="serve a program with 64-bit integers, as from gfortran -fdefault-integer-8",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    if args.csharp and args.ilp64:
        sys.exit("naglike: --ilp64 does not go with --csharp, whose integers have 32 bits")
    try:
        folder = csharp_folder() if args.csharp else library_folder(args.ilp64)
        # Elsewhere the user's shell quotes these two, and so can carry any name.
        if os.name == "nt" or not (args.csharp or args.env):
            folder = plainly_named(folder)
    except BuildError as error:
        sys.exit(f"naglike: {error}")
    if not (args.csharp or (folder / packages.MODULE).exists()):
        note = "these flags serve C alone. For Fortran, install gfortran and run this again"
        print(f"naglike: {note}", file=sys.stderr)
    if args.csharp:
        print_exactly(folder / packages.CSHARP)
    elif args.prefix:
        print_exactly((folder / packages.INSTALLATION).as_posix())
    else:
        print_exactly((packages.shell_exports if args.env else packages.command_words)(folder))
