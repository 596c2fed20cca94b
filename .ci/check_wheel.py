"""Fails unless a wheel is abi3, and holds just the tracked files, compiled if need be."""

import subprocess
import sys
from zipfile import ZipFile

RUNTIME = "naglike/native/c/runtime.c"
HEADERS = (".pxd", ".h")  # which are needed only to build the wheel
STUBS_HEADER = "naglike/native/c/system.h"

path = sys.argv[1]
if "-cp311-abi3-" not in path:
    sys.exit(f"{path} is not an abi3 wheel")
suffix = ".pyd" if path.endswith("win_amd64.whl") else ".abi3.so"
tracked = subprocess.check_output(["git", "ls-files", "naglike"], text=True).splitlines()
wanted = {
    name.replace(".pyx", suffix).replace(RUNTIME, f"naglike/native/_runtime{suffix}")
    for name in tracked
    if name == STUBS_HEADER or not name.endswith(HEADERS)
}
with ZipFile(path) as wheel:
    found = {f.filename for f in wheel.filelist if not f.is_dir() and "dist-info" not in f.filename}
if found != wanted:
    sys.exit(f"missing from the wheel: {sorted(wanted - found)}\nextra: {sorted(found - wanted)}")
print(f"The wheel holds the {len(found)} files that it should.")
