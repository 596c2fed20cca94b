"""Fails unless every kernel that Python imports was compiled with both sanitizers."""

import sys
from importlib import import_module
from pathlib import Path

root = Path(__file__).parents[1]
sources = sorted(path.relative_to(root) for path in root.glob("naglike/**/*.pyx"))
if not sources:
    sys.exit("found no kernels")
for source in sources:
    library = Path(str(import_module(".".join(source.with_suffix("").parts)).__file__))
    if not all(hook in library.read_bytes() for hook in (b"__asan_report", b"__ubsan_handle")):
        sys.exit(f"{library} is not a checked build")
print(f"All {len(sources)} kernels are checked builds, from {library.parent}")
