"""NPSOL, which is e04uc with other options and another printout."""

from dataclasses import replace

from ..options.npsol import TABLE
from ..report.npsol import NpsolReport
from .catalogue import E04UC

NPSOL = replace(E04UC, name="npsol", table=TABLE, report=NpsolReport)
