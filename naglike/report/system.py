"""What this system is, and how to get on it the programs that naglike works with."""

import platform
import sys
from contextlib import suppress
from importlib import import_module

MINGW = (
    "Install MinGW-w64's gcc and gfortran and put them on the PATH, as with MSYS2's"
    " `pacman -S mingw-w64-ucrt-x86_64-gcc-fortran` or `conda install -c conda-forge"
    " m2w64-gcc-fortran`"
)
DOTNET = (
    "Install the .NET SDK from https://dot.net, or with `conda install -c conda-forge dotnet-sdk`"
)
REMEDIES = {
    "gcc": {
        "debian": "Run `sudo apt install gcc`",
        "fedora": "Run `sudo dnf install gcc`",
        "darwin": "Run `xcode-select --install`",
        "win32": MINGW,
        "": "Install gcc with this system's package manager",
    },
    "gfortran": {
        "debian": "Run `sudo apt install gfortran`",
        "fedora": "Run `sudo dnf install gcc-gfortran`",
        "darwin": "Run `brew install gcc`",
        "win32": MINGW,
        "": "Install gfortran with this system's package manager",
    },
    "octave": {
        "debian": "Run `sudo apt install octave`",
        "fedora": "Run `sudo dnf install octave`",
        "darwin": "Run `brew install octave`",
        "win32": "Run `winget install GNU.Octave`, or see https://octave.org/download. On Windows"
        " it also needs Java, as from https://adoptium.net",
        "": "See https://octave.org/download",
    },
    "dotnet": {
        "debian": f"{DOTNET}. For Mono, run `sudo apt install mono-mcs mono-runtime`",
        "": DOTNET,
    },
}


def how_to_get(program: str) -> str:
    remedies = REMEDIES[program]
    return next(remedies[system] for system in (*system_names(), "") if system in remedies)


def system_names() -> list[str]:
    """A Linux distribution's own, and then those of the ones that it is like."""
    with suppress(OSError):
        if sys.platform == "linux":
            release = platform.freedesktop_os_release()
            return [release["ID"], *release.get("ID_LIKE", "").split()]
    return [sys.platform]


def versions(ours: str) -> str:
    libraries = [f"{name} {import_module(name.lower()).__version__}" for name in ("NumPy", "SciPy")]
    parts = f"naglike {ours}", f"Python {platform.python_version()}", *libraries
    return f"{', '.join(parts)}, on {platform.platform()} ({platform.machine()})"
