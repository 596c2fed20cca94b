"""The shape of the package: who may import whom, and what the engine may not do."""

import ast
import graphlib
import itertools
import re
import subprocess
import sys
from collections import Counter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import naglike
from naglike.fortran import record
from naglike.sqp.layout import COUNTERS, SCALARS, TABLE, Part
from naglike.sqp.state import State

PACKAGE = Path(naglike.__file__).parent

ENGINE = {"buffers", "linalg", "qp", "sqp"}
ROUTINES = ENGINE | {"catalogue", "errors", "evaluations", "options", "report", "roots", "routines"}
MAY_IMPORT = {
    "buffers": set(),
    "linalg": {"buffers"},
    "qp": {"buffers", "linalg"},
    "sqp": {"buffers", "linalg", "qp"},
    "roots": {"linalg"},
    "errors": set(),
    "catalogue": set(),
    "evaluations": ENGINE | {"errors", "report"},
    "options": ENGINE,
    "report": ENGINE | {"options"},
    "routines": ROUTINES,
    "toolbox": ROUTINES,
    "fortran": ROUTINES,
    "minimize": ROUTINES,
    "dotnet": ROUTINES | {"fortran"},
    "octave": ROUTINES | {"__init__"},
    "__init__": ROUTINES | {"toolbox", "fortran", "minimize", "dotnet"},
    "testing": {"report"},
    "scan": {"__init__", "catalogue", "native", "report"},
    "native": ROUTINES | {"fortran", "__init__"},
    "doctor": {"__init__", "native", "octave", "report"},
    "commands": {"doctor", "native", "report", "scan", "testing", "octave"},
    "cli": {"__init__", "commands"},
    "__main__": {"cli"},
}
CYTHON_IMPORT = re.compile(r"^ *((?:from \S+ +)?)c?import +(\([^)]*\)|.*)", re.MULTILINE)
OUTPUT = re.compile(r"\b(?:(?:print|f?printf|puts|open)\(|stdout|stderr|stdio|warnings|logging)")


def layer_of(module):
    _, first, *_ = *module.split("."), ""
    is_module = first and ((PACKAGE / first).is_dir() or (PACKAGE / f"{first}.py").exists())
    return first if is_module else "__init__"


def module_of(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)


def sources(*layers):
    """Stubs never run, so they are free to borrow the names of types from above."""
    paths = (path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".pyx", ".pxd"))
    return sorted(path for path in paths if not layers or layer_of(module_of(path)) in layers)


def imports(path):
    """The full name of everything that a file imports, inside its functions too."""
    text, package = path.read_text("utf-8"), module_of(path).rpartition(".")[0]
    if path.suffix in (".pyx", ".pxd"):
        text = "\n".join(f"{origin}import {names}" for origin, names in CYTHON_IMPORT.findall(text))
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{origin}.{alias.name}" for alias in node.names)


def test_every_part_of_the_package_has_a_layer():
    assert {layer_of(module_of(path)) for path in sources()} == set(MAY_IMPORT)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_point_downwards(layer):
    upwards = [
        f"{module_of(path)} imports {name}"
        for path in sources(layer)
        for name in imports(path)
        if name.split(".")[0] == "naglike" and layer_of(name) not in MAY_IMPORT[layer] | {layer}
    ]
    assert upwards == []


def test_the_engine_prints_nothing():
    found = [
        f"{module_of(path)}: {word}"
        for path in sources(*ENGINE, "roots")
        for word in OUTPUT.findall(path.read_text("utf-8"))
    ]
    assert found == []


def test_the_engine_leaves_numpys_threads_asleep():
    """Its products and factorizations would wake them, and Ctrl-C could not interrupt those."""
    found = [
        f"{module_of(path)}, line {node.lineno}"
        for path in sources(*ENGINE)
        if path.suffix == ".py"
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(getattr(node, "op", None), ast.MatMult)
        or getattr(node, "attr", None) in ("linalg", "dot")
    ]
    assert found == []


def test_importing_naglike_leaves_the_slow_libraries_unloaded():
    program = "import sys, naglike; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert {"naglike", "scipy.optimize", "matplotlib"} & set(loaded) == {"naglike"}


def test_no_imports_go_round_in_a_circle_within_the_engine():
    modules = {module_of(path).removesuffix(".__init__"): path for path in sources("sqp")}

    def module_named(name):
        return name if name in modules else name.rpartition(".")[0]

    graph = {name: set(map(module_named, imports(path))) for name, path in modules.items()}
    assert set(graphlib.TopologicalSorter(graph).static_order()) >= set(modules)


@pytest.mark.parametrize(("rules", "other"), [("classic", "adaptive"), ("adaptive", "classic")])
def test_neither_set_of_rules_knows_the_other(rules, other):
    paths = sorted((PACKAGE / "sqp" / rules).glob("*.py"))
    assert paths
    assert [name for path in paths for name in imports(path) if f".{other}" in name] == []


def test_only_the_table_of_rules_names_a_set():
    naming = {
        path.name
        for path in sources("sqp")
        for name in imports(path)
        if {"classic", "adaptive"} & set(name.split(".")) - {path.parent.name}
    }
    assert naming == {"rules.py"}


OWNERS = {kind.__name__: kind for kind in (State, *Part.__subclasses__())}


def test_every_place_in_the_layout_has_a_field():
    names = [*TABLE.counters, *TABLE.scalars, *itertools.chain(*TABLE.places)]
    assert len(names) == len(set(names))
    for owner, field in (name.split(".") for name in names):
        assert field in vars(OWNERS[owner])


def test_the_fields_fit_the_saved_arrays_and_e04uffs_record():
    assert len(TABLE.counters) <= COUNTERS
    assert max(TABLE.scalars.values()) < record.REALS <= SCALARS
    assert set(record.BITS) <= set(TABLE.counters)


CHECKING = {"Survey", "Line", "Factor", "Gradients", "Trial"}
SEARCHING = {"Bracket", "Interval", "Probe", "Noise", "Separable", "Order", "Intervals", "Check"}
# Couplings are measured only by values, which leave the trial point's derivatives alone.
IDLE_AT_A_CLAIM = {"State.move", "State.trial_derivatives"}
NEVER_TOGETHER = (
    {"Probe", "Noise"}, {"Interval"}, {"Factor", "Gradients"}, {"Line", "Trial"},
    {"Check", "Bracket"}, {"Check", "Interval"},
)  # fmt: skip


def are_exclusive(first, second):
    """Whether two fields are never in use together."""
    owners = {name.split(".")[0] for name in (first, second)}
    folders = {OWNERS[owner].__module__.split(".")[2] for owner in owners}
    if owners & CHECKING and not owners <= CHECKING:
        return bool({first, second} & IDLE_AT_A_CLAIM or owners & SEARCHING)
    return folders == {"classic", "adaptive"} or owners in NEVER_TOGETHER


def test_a_place_has_one_meaning_at_a_time():
    assert len(set(TABLE.counters.values())) == len(TABLE.counters)
    places = TABLE.scalars | {name: -1 - k for k, each in enumerate(TABLE.places) for name in each}
    sharing = [(a, b) for a, b in itertools.combinations(places, 2) if places[a] == places[b]]
    assert sharing
    assert [pair for pair in sharing if not are_exclusive(*pair)] == []


def test_only_its_owner_writes_a_part():
    """Of the engine's folders. A migration may write any."""
    writing = re.compile(r"s(?:\[(?:\w+\.)?|\.part\()(\w+)[])]\.\w+(?:\[[^]]*\])? [-+*/|&]?= ")
    found = [
        (path.parent.name, owner)
        for path in sources("sqp")
        for owner in writing.findall(path.read_text("utf-8"))
    ]
    assert found
    assert [pair for pair in found if f".{pair[0]}." not in OWNERS[pair[1]].__module__ + "."] == []


def test_the_name_of_a_constant_has_one_meaning_in_the_engine():
    """But for those that each set of rules supplies."""
    defining = re.compile(
        r"^(?:cdef \w+ )?((?:[A-Z_]{2,}, )*[A-Z_]{2,})(?:: \w+)? = ", re.MULTILINE
    )
    found = (defining.findall(path.read_text("utf-8")) for path in sources("sqp"))
    counts = Counter(name for names in itertools.chain(*found) for name in names.split(", "))
    assert {name for name, count in counts.items() if count > 1} == {"PHASES", "MOVES_ONE_VARIABLE"}
