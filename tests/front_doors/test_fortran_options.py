"""Initialisers, option setters and units."""

import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import numpy as np
import pytest
from door_problems import HS57, HS71, ROSENBROCK
from door_programs import Program

import naglike
from naglike import NagError, NagWarning, fortran

OPTIONS_FILE = "Begin limits\n  Major Iterations Limit = 2  * few\nEnd\n"


def iterations(name):
    return Program(name, ROSENBROCK).solve().iter


def saved(run):
    return run.lwsav, run.iwsav, run.rwsav


@pytest.mark.parametrize(
    ("name", "problem", "objective"),
    [("e04ucf", HS71, "17.01402"), ("e04uff", HS71, "17.01402"), ("e04usf", HS57, "0.1422983E-01")],
)
def test_f_forms_print_at_level_10_by_default(name, problem, objective, capsys):
    Program(name, problem).solve()
    printed = capsys.readouterr().out
    assert f" *** {name.upper()}" in printed
    assert re.search(r"Major print level\.+ +10\n", printed)
    assert "Maj  Mnr    Step Merit Function" in printed
    assert f" Exit {name.upper()} - Optimal solution found." in printed
    assert printed.split()[-1] == objective


@pytest.mark.parametrize("name", ["e04uca", "e04ufa", "e04usa", "e04wdf", "e04uf", "e04wd"])
def test_the_other_forms_are_silent_by_default(name, capsys):
    Program(name, HS57, "Verify Level = 3").solve()
    assert capsys.readouterr() == ("", "")


def test_the_listing_shows_the_workspace_provided(capsys):
    Program("e04usf", HS57, spare=4).solve()
    assert "provided is     IWORK(      13),  WORK(     310)." in capsys.readouterr().out


@pytest.mark.parametrize("setter", [fortran.e04uef, fortran.e04urf])
def test_f_setters_echo_until_nolist(setter, capsys):
    for option in ("Step Limit = 1", "Nolist", "Step Limit = 3", "List", "Step Limit = 4"):
        assert setter(option) is None
    printed = capsys.readouterr().out
    assert f"Calls to {setter.__name__.upper()}" in printed
    assert re.findall(r"Step Limit = (\d)", printed) == ["1", "4"]


def test_options_persist_within_a_family_until_defaults():
    fortran.e04uef("Major Iteration Limit = 3")
    fortran.e04urf("Major Iteration Limit = 1")
    names = "e04ucf", "e04uff", "e04usf", "e04ucf"
    assert [iterations(name) for name in names] == [3, 3, 1, 3]
    assert iterations("e04uca") > 3
    fortran.e04uef("Defaults")
    assert iterations("e04ucf") == iterations("e04uca")
    assert iterations("e04usf") == 1


@pytest.mark.parametrize("name", ["e04ucf", "e04uff", "e04usf"])
def test_each_thread_has_its_own_options(name):
    unlimited, all_are_set = iterations(name), Barrier(3, timeout=60)
    Program(name, ROSENBROCK, "Major Iteration Limit = 3")

    def solve(options):
        run = Program(name, ROSENBROCK, *options)
        all_are_set.wait()
        return run.solve().iter

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(solve, [["Iters = 1"], ["Iters = 2"], []])) == [1, 2, unlimited]
    assert iterations(name) == 3


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("e04ucf", lambda run, unit: fortran.e04udf(unit, 0)),
        ("e04usf", lambda run, unit: fortran.e04uqf(unit, 0)),
        ("e04uca", lambda run, unit: fortran.e04uda(unit, *saved(run), 0)),
        ("e04ufa", lambda run, unit: fortran.e04uda(unit, *saved(run), 0)),
        ("e04usa", lambda run, unit: fortran.e04uqa(unit, *saved(run), 0)),
        ("e04wdf", lambda run, unit: fortran.e04wef(unit, run.iw, run.rw, 0)),
    ],
)
def test_options_files(name, read, capsys):
    Path("limits.opt").write_text(OPTIONS_FILE)
    run = Program(name, ROSENBROCK, integer=np.int32)
    assert fortran.x04acf(7, "limits.opt", 0, 0) == 0
    assert read(run, 7) == 0
    assert fortran.x04adf(7, 0) == 0
    assert ("OPTIONS file" in capsys.readouterr().out) == (name in ("e04ucf", "e04usf"))
    assert run.solve().iter == 2


@pytest.mark.parametrize(
    ("text", "inform"), [(None, 1), ("Begin\n", 2), ("End\n", 3), ("Begin\nSteep\nEnd\n", 5)]
)
def test_a_bad_options_file_gives_inform(text, inform):
    if text:
        Path("bad.opt").write_text(text)
    with pytest.warns(NagWarning, match="bad.opt"):
        assert fortran.e04udf("bad.opt", 0) == inform


@pytest.mark.parametrize("name", ["e04ucf", "e04usf", "e04uca", "e04usa"])
def test_an_invalid_option_warns_with_the_nearest_keyword(name):
    with pytest.warns(NagWarning, match="nearest is Step Limit") as warned:
        inform = Program(name, HS57).set("Stop Limit = 1")
    assert inform == (5 if name.endswith("a") else None)
    assert Path(warned[0].filename).name == "door_programs.py"


def test_a_setter_refuses_the_arrays_of_another_family():
    with pytest.raises(NagError, match="initialised for e04us"):
        fortran.e04uea("Iters = 1", *saved(Program("e04usa", HS57)), 0)


def test_saved_arrays_are_the_toolboxs():
    run = Program("e04ufa", ROSENBROCK)
    run.cwsav, *arrays, _ = naglike.e04wb("e04uf")
    run.lwsav, run.iwsav, run.rwsav, _ = naglike.e04ue("Iters = 2", *arrays)
    assert run.solve().iter == 2


def initialise(ifail=0, **changes):
    arrays = {"cwsav": [""] * 5, "lwsav": np.zeros(120, bool)}
    arrays |= {"iwsav": np.zeros(610, int), "rwsav": np.zeros(475)}
    lengths = {f"l{name}": len(array) for name, array in arrays.items()}
    return fortran.e04wbf(**{"rname": "E04UFA"} | arrays | lengths | changes, ifail=ifail)


@pytest.mark.parametrize("dtype", ["U80", "S80", object])
def test_cwsav_may_be_an_array(dtype):
    run = Program("e04ufa", HS71)
    run.cwsav = np.zeros(5, dtype)
    assert run.call().ifail == 9
    assert initialise(cwsav=run.cwsav) == 0
    assert run.solve().ifail == 0


def test_the_callback_routines_need_only_one_string():
    assert initialise(rname="E04USA", cwsav=[""], lcwsav=1) == 0


@pytest.mark.parametrize(
    "change",
    [{"rname": "E04NKA"}, {"lcwsav": 1}, {"llwsav": 119}, {"liwsav": 609}, {"lrwsav": 476}],
)
def test_e04wbf_refuses_a_bad_name_or_length(change):
    assert initialise(ifail=1, **change) == 1


@pytest.mark.parametrize(
    "change", [{"cwsav": ("",) * 5}, {"cwsav": np.zeros(5, "U1")}, {"iwsav": [0] * 610}]
)
def test_e04wbf_needs_arrays_that_it_can_update(change):
    with pytest.raises(NagError, match=f"{next(iter(change))} cannot be updated in place"):
        initialise(ifail=1, **change)


def test_e04wd_options_are_set_and_read_back():
    run = Program("e04wdf", ROSENBROCK, integer=np.int32)
    arrays = run.iw, run.rw
    assert fortran.e04wlf("Elastic Weight", 0.0, *arrays, 0) == (1e4, 0)
    assert fortran.e04whf("Elastic Weight", 12.5, *arrays, 0) == 0
    assert fortran.e04wgf("Major Iterations Limit", 4, *arrays, 0) == 0
    assert run.solve().iter == 4
    assert fortran.e04wlf("Elastic Weight", 0.0, *arrays, 0) == (12.5, 0)
    assert fortran.e04wkf("Major Iterations Limit", 0, *arrays, 0) == (4, 0)
    assert fortran.e04wkf("Stop Objective Check", 0, *arrays, 0) == (2, 0)


def test_e04wd_setters_follow_ifail():
    iw, rw = np.zeros(600, int), np.zeros(600)
    assert fortran.e04wff("Maximize", iw, rw, 1) == 1
    assert fortran.e04wcf(iw, 599, rw, 600, 1) == 1
    assert fortran.e04wcf(iw, 600, rw, 600, 1) == 0
    assert fortran.e04wgf("Elastic Weight", 1, iw, rw, 1) == 2
    assert fortran.e04wkf("Nonsense", 0, iw, rw, 1) == (0, 2)
    with pytest.raises(NagError, match="nearest is Maximize"):
        fortran.e04wff("Maximise", iw, rw, 0)
    with pytest.warns(NagWarning, match="no effect") as warned:
        assert fortran.e04wff("Punch File = 3", iw, rw, 0) == 0
    assert warned[0].filename == __file__


def test_e04wdf_needs_its_600_elements():
    run = Program("e04wdf", HS71)
    run.lenrw = 599
    assert run.call().ifail == 1


def test_printout_and_messages_go_to_their_units(capsys):
    assert (fortran.x04aaf(0, 0), fortran.x04abf(0, 0)) == (6, 6)
    fortran.x04acf(11, "errors.txt", 1, 0)
    fortran.x04acf(12, Path("log.txt"), 2, 0)
    assert (fortran.x04aaf(1, 11), fortran.x04abf(1, 12)) == (11, 12)
    Program("e04ucf", HS71, "Iters = 1", ifail=-1).solve()
    fortran.x04adf(11, 0)
    fortran.x04adf(12, 0)
    assert capsys.readouterr() == ("", "")
    (message,) = Path("errors.txt").read_text().splitlines()
    assert message.startswith(" ** E04UCF: Too many major iterations. Raise the")
    assert message.endswith("(ifail = 4)")
    assert "Merit Function" in Path("log.txt").read_text()


def test_unit_routines_refuse_bad_arguments():
    assert [fortran.x04acf(7, "absent/file", mode, 1) for mode in range(4)] == [2, 3, 4, 1]
    assert fortran.x04acf(-1, "file", 1, 1) == fortran.x04acf(7, None, 1, 1) == 1
    assert fortran.x04adf("seven", 1) == 1
    with pytest.raises(NagError, match="iflag = 2"):
        fortran.x04abf(2, 6)
