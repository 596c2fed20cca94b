"""Every routine, declared once. docs/contributing/adding-a-routine.md explains the rows.

The .m files, the native exports, the C header, the Fortran module, the C# declarations and
`scan`'s list all come from these. setup.py imports this before naglike is built, so it imports
nothing from outside its folder.
"""

from . import e04u, e04wd, easy, npsol, qp, roots, utilities
from .arguments import Argument, Intent, Kind, Signature, ToolboxList
from .rows import Form, Row
from .utilities import CONSTANTS

__all__ = [
    "CONSTANTS", "FORTRAN", "ROWS", "TOOLBOX",
    "Argument", "Form", "Intent", "Kind", "Row", "Signature", "ToolboxList",
]  # fmt: skip

FAMILIES = e04u, e04wd, easy, npsol, qp, roots, utilities
ROWS: list[Row] = [row for family in FAMILIES for row in family.ROWS]

TOOLBOX = {name: row for row in ROWS for name in row.toolbox_names}
"""By their short names and their long ones."""
FORTRAN = {signature.name: signature for row in ROWS for signature in row.fortran}
