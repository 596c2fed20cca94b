import os
import shutil

import pytest
from native_driver import Workshop

from naglike.native.toolchain import BuildError, find_toolchain


def give_up(reason):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


def require(*programs):
    for program in programs:
        if not shutil.which(program):
            give_up(f"{program} is not installed")


@pytest.fixture(scope="session")
def workshop(tmp_path_factory):
    """One library serves every test that does not build its own."""
    require("gcc")
    try:
        find_toolchain()
    except BuildError as error:
        give_up(str(error))
    return Workshop(tmp_path_factory.mktemp("native"))


@pytest.fixture(scope="session")
def with_gfortran(workshop):
    require("gfortran")
    return workshop


@pytest.fixture(scope="session")
def with_mono(workshop):
    require("mcs", "mono")
    return workshop
