import os

import pytest
from native_driver import Workshop, give_up, require

from naglike.native.toolchain import BuildError, find_toolchain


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


@pytest.fixture(scope="session", params=["dotnet", "mono"])
def csharp_runtime(request):
    if request.param == "dotnet" and (reason := os.environ.get("NAGLIKE_WITHOUT_DOTNET")):
        pytest.skip(reason)
    require(*{"dotnet": ["dotnet"], "mono": ["mcs", "mono"]}[request.param])
    return request.param
