import pytest
from octave_driver import ENVIRONMENT, Prompt, run
from support.tools import give_up, require

from naglike.octave.launch import find_octave


@pytest.fixture(scope="session")
def needs_octave():
    require("octave-cli")


@pytest.fixture(scope="session")
def needs_java(needs_octave):
    if run([find_octave(), "--no-history", "--eval", "javaObject('java.lang.Object');"]).returncode:
        give_up("Octave cannot start Java; on Debian it needs default-jre-headless")


@pytest.fixture(scope="session", params=["pipes", "java"])
def transport(needs_octave, request):
    if request.param == "java":
        request.getfixturevalue("needs_java")
    return request.param


@pytest.fixture(scope="session")
def environment(transport):
    return {**ENVIRONMENT, "NAGLIKE_TRANSPORT": transport}


@pytest.fixture(scope="session")
def shared_prompt(environment, tmp_path_factory):
    with Prompt(tmp_path_factory.mktemp("octave"), environment) as prompt:
        yield prompt


@pytest.fixture
def octave(shared_prompt, tmp_path):
    """One Octave serves most tests, since starting it is what takes the time."""
    shared_prompt.folder = tmp_path
    yield shared_prompt
    shared_prompt.run("nag_issue_warnings(false); x04ab(1, 6); warning('on', 'NAG:warning');")
