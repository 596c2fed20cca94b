"""Keeps the tests apart. Being here, it also puts `support` on the import path."""

import pytest

import naglike
from naglike.report import units


@pytest.fixture(autouse=True)
def process_settings():
    """Units and the warning policy belong to the whole process, so put them back."""
    yield
    naglike.nag_issue_warnings(False)
    naglike.x04aa(1, 6)
    naglike.x04ab(1, 6)
    units.close_all()
