"""Keeps the tests apart, and marks them. Being here, it also puts `support` on the import path."""

import pytest
from hypothesis.internal.conjecture import providers

import naglike
from naglike.report import units

LANGUAGE_FIXTURES = {"workshop", "needs_octave", "csharp_runtime"}

# Hypothesis draws some numbers from the source of whatever local modules are loaded. Its seeded
# examples would then depend on which tests the process has run, and no setting turns that off.
providers._get_local_constants = lambda: providers._local_constants


def pytest_itemcollected(item):
    if LANGUAGE_FIXTURES.intersection(item.fixturenames):
        item.add_marker("other_language")


@pytest.fixture(autouse=True)
def process_settings():
    """Units and the warning policy belong to the whole process, so put them back."""
    yield
    naglike.nag_issue_warnings(False)
    naglike.x04aa(1, 6)
    naglike.x04ab(1, 6)
    units.close_all()
