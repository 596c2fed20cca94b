"""The one error that every layer may raise."""


class InputError(Exception):
    """An argument is invalid. Front doors turn this into the routine's own ifail."""
