"""Whatever goes wrong, the next solve works and nothing is left behind."""

import os
import signal
from contextlib import contextmanager, suppress

import pytest
from octave_driver import PATIENCE, Prompt, naglike, state_of, wait_until

SAVE_FORMATS = ["-text", "-binary", "-v6", "-v7"]


def test_a_callback_error_reaches_the_script(octave):
    child = octave.child()
    octave.run("""
        failure = raised(@() with_hook(@(~) error('my:own', '%s', '100%d')));
        assert({failure.identifier, failure.message}, {'my:own', '100%d'});
        assert(any(strcmp({failure.stack.name}, 'with_hook>hooked')));
        assert_solved();
    """)
    assert octave.child() == child


def test_abandoned_solves_do_not_pile_up(octave):
    # Were they kept, these would pass Python's limit of 1000 frames.
    octave.run("""
        p = hs71('e04uc');
        p.confun = @(varargin) error('my:own', 'no');
        for k = 1:170
          assert(raised(@() with_e04uc(p)).identifier, 'my:own');
        end
    """)


def test_nested_solves(octave):
    octave.run("""
        function nest(nstate)
          if nstate
            assert_solved(with_e04uf(hs71('e04uf'), Inf));
            raised(@() with_hook(@(~) error('the inner solve fails')));
            assert_solved(with_hook(@(nstate) nstate && with_hook(@(~) 0).ifail));
          end
        end
        assert_solved(with_hook(@nest));
    """)


def test_a_solve_nests_through_another_workspace(octave):
    octave.run("""
        function nest(nstate)
          if nstate, evalin('base', 'assert_solved();'); evalin('caller', 'assert_solved();'); end
        end
        assert_solved(with_hook(@nest));
    """)


@pytest.mark.parametrize("command", ["clear all", "fclose all"])
def test_clearing_up_between_solves_and_inside_one(octave, tmp_path, command):
    (tmp_path / "tidy.m").write_text(f"function tidy(~)\n {command}\nend\n")
    child = octave.child()
    octave.run(f"""
        nag_issue_warnings(true);
        {command}
        files = [fopen('first.txt', 'w'), fopen('second.txt', 'w')];
        assert(nag_issue_warnings());
        arrayfun(@fclose, files);
        assert_solved(with_hook(@tidy));
    """)
    assert (tmp_path / "first.txt").read_text() == (tmp_path / "second.txt").read_text() == ""
    assert octave.child() == child


def test_a_killed_child_gives_an_error_and_restarts_with_its_settings(octave, tmp_path):
    octave.run("""
        nag_issue_warnings(true);
        x04ac(7, 'log.txt', 1);
        x04ab(1, 7);
        hs71('e04uc', 'List', 'Cold Start');
    """)
    child = octave.child()
    os.kill(child, signal.SIGKILL)
    wait_until(lambda: not state_of(child))
    output = octave.run("""
        failure = raised(@x02aj);
        assert(failure.identifier, 'naglike:childDied');
        disp(failure.message);
        assert_solved(with_e04uc(hs71('e04uc', 'Print Level = 1')));
        assert(nag_issue_warnings());
        x04ad(7);
    """)
    assert (
        output == "naglike's Python process ended unexpectedly. The next call starts a new one.\n"
    )
    log = (tmp_path / "log.txt").read_text()
    assert "Calls to e04ue" in log
    assert "Optimal solution found" in log


def test_a_solve_does_not_go_on_in_another_child(octave):
    octave.run(f"""
        function replace_child(~)
          kill({octave.child()}, SIG().KILL);
          assert(raised(@x02aj).identifier, 'naglike:childDied');
          assert_solved();
        end
        assert(raised(@() with_hook(@replace_child)).identifier, 'naglike:childDied');
        assert_solved();
    """)


def interrupt(octave, code):
    """Press Ctrl-C once the code has printed <ready>, and expect the prompt back."""
    octave.begin(f"""
        function ready(), disp('<ready>'); fflush(stdout); end
        {code}
    """)
    octave.read_until("<ready>")
    octave.press_ctrl_c()
    assert "<passed>" not in octave.finish()
    octave.run("assert_solved();")
    assert len(octave.children()) == 1


@contextmanager
def python_at_work(octave):
    """Keep the child reading a file that does not end."""

    def open_once_it_is_read():
        with suppress(OSError):
            return os.open(octave.folder / "endless", os.O_WRONLY | os.O_NONBLOCK)

    os.mkfifo(octave.folder / "endless")
    octave.begin("x04ac(7, 'endless', 0);")
    with os.fdopen(wait_until(open_once_it_is_read), "w"):
        yield


def test_ctrl_c_in_a_callback(octave):
    interrupt(octave, "function spin(~), ready(); while true, end, end\nwith_hook(@spin);")


def test_ctrl_c_while_python_is_at_work(octave):
    with python_at_work(octave):
        octave.press_ctrl_c()
        assert "<passed>" not in octave.finish()
    octave.run("assert_solved();")
    assert len(octave.children()) == 1


def test_ctrl_c_while_python_starts(octave):
    interrupt(octave, "naglike_stop(); ready(); while true, naglike_stop(); x02aj(); end")


@pytest.mark.parametrize("ending", ["exit", "kill -9", "kill -9 while Python is at work"])
def test_nothing_outlives_octave(environment, transport, tmp_path, ending):
    with Prompt(tmp_path, {**environment, "TMPDIR": str(tmp_path)}) as octave:
        child = octave.child()
        assert bool(list(tmp_path.glob("naglike-*"))) == (transport == "pipes")
        if ending == "exit":
            octave.type("clear all; fclose all; exit")
            octave.process.wait(PATIENCE)
            assert not state_of(child)
        elif ending == "kill -9":
            octave.process.kill()
            wait_until(lambda: not state_of(child))
        else:
            with python_at_work(octave):
                octave.process.kill()
                wait_until(lambda: not state_of(child))
    assert not list(tmp_path.glob("naglike-*"))


def test_a_saved_solve_continues_in_a_new_octave(octave, tmp_path):
    formats = "{" + ", ".join(map(repr, SAVE_FORMATS)) + "}"
    octave.run(f"""
        p = with_e04uf(rmfield(hs71('e04uf'), {{'confun', 'objfun'}}), 9);
        assert(p.irevcm > 0 && p.iter > 0);
        whole = with_e04uf(p, Inf);
        for format = {formats}
          save(format{{1}}, ['paused' format{{1}}], 'p', 'whole');
        end
    """)
    (tmp_path / "resume.m").write_text(f"""
        for format = {formats}
          load(['paused' format{{1}}]);
          p = with_e04uf(p, Inf);
          assert_solved(p);
          assert({{p.x, p.iter}}, {{whole.x, whole.iter}});
          disp(format{{1}});
        end
    """)
    result = naglike("octave", "resume.m", folder=tmp_path)
    assert (result.stdout.split(), result.stderr) == (SAVE_FORMATS, "")
