"""Fails unless a wheel holds just the package's tracked files, with each kernel compiled."""

import subprocess
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from zipfile import ZipFile

HEADERS = (".pxd", ".h")  # of the kernels, which need them only to be compiled

tracked = subprocess.check_output(["git", "ls-files", "naglike"], text=True).splitlines()
wanted = {n.replace(".pyx", EXTENSION_SUFFIXES[0]) for n in tracked if not n.endswith(HEADERS)}
with ZipFile(sys.argv[1]) as wheel:
    found = {f.filename for f in wheel.filelist if not f.is_dir() and "dist-info" not in f.filename}
if found != wanted:
    sys.exit(f"missing from the wheel: {sorted(wanted - found)}\nextra: {sorted(found - wanted)}")
print(f"The wheel holds the {len(found)} files that it should.")
