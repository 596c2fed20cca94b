"""The options of NPSOL: those of e04uc, and the units of its two files."""

from .e04u import GENERAL
from .table import SLOTS, Option, Table, non_negative

# The last slots, which leaves e04uc's free to grow. Zero stands for no file.
FILES = (
    Option(SLOTS - 2, "Print File", int, 6, non_negative),
    Option(SLOTS - 1, "Summary File", int, 0, non_negative),
)
TABLE = Table((*GENERAL.options, *FILES), GENERAL.shortcuts)
