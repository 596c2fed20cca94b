import os
import shutil

import pytest
from octave_driver import Prompt


@pytest.fixture(scope="session")
def needs_octave():
    if not (shutil.which("octave-cli") or shutil.which("octave")):
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up("GNU Octave is not installed")


@pytest.fixture(scope="session")
def shared_prompt(needs_octave, tmp_path_factory):
    with Prompt(tmp_path_factory.mktemp("octave")) as prompt:
        yield prompt


@pytest.fixture
def octave(shared_prompt, tmp_path):
    """One Octave serves most tests, since starting it is what takes the time."""
    shared_prompt.folder = tmp_path
    yield shared_prompt
    shared_prompt.run("nag_issue_warnings(false); x04ab(1, 6); warning('on', 'NAG:warning');")
