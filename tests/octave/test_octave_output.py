"""Errors, warnings, printed output and files."""

import re

import pytest
from octave_driver import naglike, quoted

AWKWARD = 'it\'s 100%d \\n "é"; disp(1)'
AWKWARD_IN_OCTAVE = quoted(AWKWARD)
OPTIONS = "Begin\n  Major Iterations Limit = 3\nEnd\n"


def test_errors_have_the_toolbox_identifiers(octave):
    octave.run("""
        p = hs71('e04uc');
        p.bl(2) = 6;
        failure = raised(@() with_e04uc(p));
        assert(failure.identifier, 'NAG:error_p9');
        assert(strfind(failure.message, 'e04uc: bl(2) = 6'), 1);
        assert(raised(@() e04wb('e04zz')).identifier, 'NAG:error_p1');
        p = hs71('e04uf', 'Major Iteration Limit = 1');
        assert(raised(@() with_e04uf(p, Inf)).identifier, 'NAG:error_p4');
    """)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("struct()", "not struct"),
        ("{1}", "not cell"),
        ("@sin", "not function_handle"),
        ("[1i, 1, 1, 1]", "not complex double"),
        ("ones(1, 2, 2)", "not 3-D double"),
    ],
)
def test_a_wrong_type_is_named(octave, value, words):
    output = octave.run(f"""
        p = hs71('e04uc');
        p.x = {value};
        disp(raised(@() with_e04uc(p)).message);
    """)
    assert re.match(f"e04uc: x must .*{words} ", output)


def test_too_few_arguments_and_bad_callbacks(octave):
    octave.run("""
        assert(any(strfind(raised(@() e04ue('List', 1, 2)).message, 'rwsav')));
        p = hs71('e04uc');
        p.objfun = 3;
        assert(raised(@() with_e04uc(p)).identifier, 'NAG:error_p9');
        p.objfun = @(mode, n, x, g, nstate, user) deal(mode, struct(), g, user);
        assert(raised(@() with_e04uc(p)).identifier, 'NAG:error_p9');
        p.objfun = 'no_such_function';
        assert(any(strfind(raised(@() with_e04uc(p)).message, 'no_such_function')));
        assert_solved();
    """)


def test_a_warning_can_be_seen_silenced_or_made_an_error(octave):
    output = octave.run("""
        p = hs71('e04uc', 'Major Iteration Limit = 1');
        assert(with_e04uc(p).ifail, int64(4));
        [message, identifier] = lastwarn();
        assert(identifier, 'NAG:warning');
        warning('off', 'NAG:warning');
        assert(with_e04uc(p).ifail, int64(4));
        warning('error', 'NAG:warning');
        assert(raised(@() with_e04uc(p)).identifier, 'NAG:warning');
        assert_solved();
    """)
    assert output.count("warning: e04uc: Too many major iterations") == 1


def test_nag_issue_warnings_makes_errors_return(octave):
    output = octave.run("""
        nag_issue_warnings(true);
        p = hs71('e04uc');
        p.x = struct('wrong', 1);
        q = with_e04uc(p, 'user', @sin);
        assert({q.ifail, q.x, q.user(0)}, {int64(9), p.x, 0});
    """)
    assert output.startswith("warning: e04uc: x must")


def test_text_stays_text(octave):
    output = octave.run(f"""
        text = {AWKWARD_IN_OCTAVE};
        p = hs71('e04uc', 'List');
        warning('off', 'NAG:warning');
        e04ue(text, p.lwsav, p.iwsav, p.rwsav);
        warning('on', 'NAG:warning');
        evalc('e04ue(''100%d%s'', p.lwsav, p.iwsav, p.rwsav)');
        assert(any(strfind(lastwarn(), '100%d%s')));
        assert(any(strfind(raised(@() x04ac(7, 'no/100%d%s', 0)).message, 'no/100%d%s')));
        for name = {{'disp(''evaluated'')', '@(varargin) disp(''evaluated'')'}}
          p.objfun = name{{1}};
          raised(@() with_e04uc(p));
        end
    """)
    assert AWKWARD in output
    assert "evaluated" not in output


ORDERED = "disp('before'); with_hook(@(~) disp('objfun'), 'Print Level = 10'); disp('after');"


def assert_in_order(text):
    marks = r"before.*\*\*\* e04uc.*objfun.*Maj  Mnr.*objfun.*Optimal solution found.*after\n"
    assert re.fullmatch(marks, text, re.DOTALL), text


def test_printing_is_in_order_on_the_screen_in_evalc_and_in_a_diary(octave, tmp_path):
    screen = octave.run(f"diary('log.txt'); {ORDERED} diary off")
    assert_in_order(screen)
    assert (tmp_path / "log.txt").read_text() == screen
    captured = octave.run(f"function noisy(), {ORDERED} end\nprintf('[%s]', evalc('noisy()'));")
    assert captured == f"[{screen}]"


def test_a_warning_follows_the_printout(octave):
    output = octave.run("with_e04uc(hs71('e04uc', 'Print Level = 1', 'Iters = 1')); disp('after');")
    assert re.search("Final objective value.*warning: e04uc.*after", output, re.DOTALL)


def test_unit_0_is_standard_error(environment, tmp_path):
    (tmp_path / "s.m").write_text("x04ab(1, 0); with_e04uc(hs71('e04uc', 'Print Level = 1'));")
    result = naglike("octave", tmp_path / "s.m", environment=environment)
    assert result.stdout == ""
    assert "Optimal solution found" in result.stderr


def test_a_repeated_option_call_does_all_that_the_first_did(octave, tmp_path):
    output = octave.run("""
        [iw, rw] = e04wc();
        p = hs71('e04uc');
        [q, name] = deal(hs71('e04uc', 'List'), 'Major Iterations Limit');
        x04ac(7, 'listed.txt', 1); x04ab(1, 7);
        for k = 1:2
          for limit = [5, 6]
            [jw, sw] = e04wg(name, limit, iw, rw);
            assert(e04wk(name, jw, sw), int64(limit));
          end
          assert(raised(@() e04wg(name, [6, 6], iw, rw)).identifier, 'NAG:error_p2');
          [~, iwsav] = e04ue('Cold Start', p.lwsav, p.iwsav, p.rwsav);
          [~, turned] = e04ue('Cold Start', p.lwsav, p.iwsav', p.rwsav);
          assert(turned, iwsav');
          assert(raised(@() e04ur('Cold Start', p.lwsav, p.iwsav', p.rwsav)).identifier, ...
                 'NAG:error_p9');
          e04ue('Cold Start', p.lwsav, p.iwsav, p.rwsav);
          assert(raised(@() e04ue('Cold Start', p.lwsav, p.iwsav, p.rwsav + 1)).identifier, ...
                 'NAG:error_p9');
          e04ue('Cold Turkey', p.lwsav, p.iwsav, p.rwsav);
          e04ue('Warm Start', q.lwsav, q.iwsav, q.rwsav);
        end
        x04ad(7);
    """)
    assert output.count("warning: e04ue: invalid option") == 2
    assert (tmp_path / "listed.txt").read_text().count("Warm Start") == 2


def test_relative_names_follow_the_current_folder(octave, tmp_path):
    folder = tmp_path / AWKWARD
    folder.mkdir()
    (folder / AWKWARD).write_text(OPTIONS)
    octave.run(f"""
        [iw, rw] = e04wc();
        cd({AWKWARD_IN_OCTAVE});
        [iw, rw] = e04we({AWKWARD_IN_OCTAVE}, iw, rw);
        assert(e04wk('Major Iterations Limit', iw, rw), int64(3));
        x04ac(8, {AWKWARD_IN_OCTAVE}, 0);
        cd('..');
        x04ac(7, 'printed.txt', 1);
        x04ab(1, 7);
        p = hs71('e04uc', 'Print Level = 1');
        [p.lwsav, p.iwsav, p.rwsav, inform] = e04ud(8, p.lwsav, p.iwsav, p.rwsav);
        warning('off', 'NAG:warning');
        assert([inform, with_e04uc(p).iter], int64([0, 3]));
        x04ad(7); x04ad(8);
    """)
    assert "Too many major iterations" in (tmp_path / "printed.txt").read_text()
