"""Reads back the options that a solve would use."""

from naglike.routines.catalogue import ROUTINES
from naglike.routines.saved import Saved
from naglike.sqp.layout import Sizes

from .drivers import saved_arrays


def values_in(integers, reals, sizes=(3, 1, 1)):
    saved = Saved(integers, reals, *ROUTINES.values())
    values = saved.configure(Sizes(*sizes)).values
    return {option.name: values[option.name] for option in saved.routine.table.options}


def in_force(solver, *options, sizes=(3, 1, 1)):
    *_, integers, reals = saved_arrays(solver, *options).values()
    return values_in(integers, reals, sizes)
