import pytest

import naglike
from naglike import fortran
from naglike.fortran.options import common


@pytest.fixture(autouse=True)
def fresh_settings(tmp_path, monkeypatch):
    """The F forms' options and the units outlive a call, and so would outlive a test."""
    monkeypatch.chdir(tmp_path)
    always_warns = naglike.nag_issue_warnings()
    naglike.nag_issue_warnings(False)
    yield
    common.__init__()
    naglike.nag_issue_warnings(always_warns)
    fortran.x04aaf(1, 6)
    fortran.x04abf(1, 6)
