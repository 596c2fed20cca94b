import pytest
from native_driver import Workshop
from support.tools import give_up, require

from naglike.native.runtime import find_libpython
from naglike.native.toolchain import BuildError


@pytest.fixture(scope="session")
def workshop(tmp_path_factory):
    """One library serves every test that does not build its own."""
    require("gcc")
    try:
        find_libpython()
    except BuildError as error:
        give_up(str(error))
    with Workshop(tmp_path_factory.mktemp("native")) as workshop:
        yield workshop


@pytest.fixture(scope="session")
def with_gfortran(workshop):
    require("gfortran")
    return workshop


@pytest.fixture(scope="session", params=["dotnet", "mono"])
def csharp_runtime(request):
    require(*{"dotnet": ["dotnet"], "mono": ["mono", "mcs"]}[request.param])
    return request.param
