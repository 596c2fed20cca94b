"""NPSOL, which is e04uc with other options, another printout and a use for mode -1."""

from dataclasses import replace

from ..options.npsol import TABLE
from ..report.npsol import NpsolReport
from .catalogue import E04UC

NPSOL = replace(E04UC, name="npsol", table=TABLE, report=NpsolReport, may_be_undefined=True)
