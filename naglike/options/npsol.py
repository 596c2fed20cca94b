"""The options of NPSOL: those of e04uc, and the units of its two files."""

from .e04u import GENERAL
from .table import SLOTS, Option, Table, non_negative

PRINT_UNIT = 9

# The last slots, which leaves e04uc's free to grow. Zero stands for no file.
PRINT_FILE = Option(SLOTS - 2, "Print File", int, PRINT_UNIT, non_negative)
# Programs rely on Print File = 0 alone for silence.
SUMMARY_FILE = Option(
    SLOTS - 1, "Summary File", int, lambda v: 6 if v["Print File"] else 0, non_negative
)
TABLE = Table((*GENERAL.options, PRINT_FILE, SUMMARY_FILE), GENERAL.shortcuts)
