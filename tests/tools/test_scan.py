"""`naglike scan`, on small projects in each language."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import naglike
from naglike.cli import main
from naglike.scan import lapack, offer, substitutes
from naglike.scan.project import scan


@pytest.fixture
def calls(tmp_path):
    def count(name, text):
        (tmp_path / name).write_text(text)
        return {r.name: r.count for r in scan([tmp_path / name]).routines.values()}

    return count


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Writes the files and scans them. Gives the status, the rows by name, and all the output."""
    monkeypatch.chdir(tmp_path)

    def run(files, *folders):
        for name, content in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        status = 0
        try:
            main(["scan", *(folders or ["."])])
        except SystemExit as ending:
            status = ending.code
        out, err = capsys.readouterr()
        rows = [re.split("  +", line) for line in out.split("\n\n")[0].splitlines()[1:]]
        return status, {row[0]: row[1:] for row in rows}, out + err

    return run


def test_matlab(calls):
    script = r"""
        % e04nc(x)
        %{
        e04nc(x)
        %{
        %}
        e04nc(x)
        %}
        help e04nc
        [cwsav, lwsav] = e04wb('e04nc');  # e04nc(x)
        y = x' * e04uc(a', 'e04udm', ... e04nc(x)
                       b.', 'it''s e04nc(x)', "100% e04nc(x)") + e04uc(x);
        disp("C:\runs\"); e04ue("Nolist"); disp("say \"e04nc(x)\"");
        if strcmp(solver, 'e04nc') && exist('e04nc'), [iw, rw] = e04wc; end
        z = [x' 'e04nc(x)' zeros(1, nag_int_name)];
        f = @nag_opt_lp_solve;  feval('e04nf', x);  eval('y = e04dg(x, ''e04nc(x)'');');
        s.e04nc(1) = my_e04nc(x) + e04nc2(x) + x01max(3) + s10ms + nag_data(2);
        x01ab = 1:3;  [d01aj, k] = max(x01ab(2));  g05kf(k).a = d01aj(1);  x02aj = x02aj();
        c05ay(1);
        function c05ay(f07aa), f07aa(1), end
    """
    once = "e04wb e04udm e04ue e04wc nag_int_name nag_opt_lp_solve e04nf e04dg x02aj"
    assert calls("a.m", script) == dict.fromkeys(once.split(), 1) | {"e04uc": 2}


def test_fixed_form_fortran(calls):
    lines = [
        "      PROGRAM P",
        "C     CALL E04NCF(X)",
        "* it's CALL E04NCF(X)",
        "call e04ncf(x) is a comment here",
        "      DOUBLE PRECISION X02AJF,",
        "     +   F01REF(10), X01MAX(3)",
        "      EXTERNAL E04UCF, E04NCF, X02AJF,",
        "C     a comment between",
        "     !   E04NFU, E04UDM",
        "      WRITE (*,*) 'CALL E04NCF(X) isn''t",
        "     1 CALL E04NCF(X)', X02AJF() ! X02AJF()",
        "   10 IF (F01REF(1) .GT. X01MAX(1)) CALL",
        "     $   E04UCF(N, E04UDM, OBJFUN)",
        "      CALLE04UEF('Nolist')",
        "\tCall e04nff(n, e04nfu)",
        "      CALL NPSOL(N)".ljust(72) + "NPS00120",
        "      END",
    ]
    once = "x02ajf e04ucf e04udm e04uef e04nff e04nfu npsol"
    assert calls("a.F", "\n".join(lines)) == dict.fromkeys(once.split(), 1)


def test_free_form_fortran(calls):
    program = """
        Use nag_library, Only: e04ucf, e04ncf, e04udm, nag_wp, &
                             & tiny => x02amf
        Real (Kind=nag_wp), Dimension(3) :: f01ref
        Interface
          Subroutine e04dgf(n)
          End Subroutine e04dgf
        End Interface
call e04ucf(n, & ! call e04ncf(x)
            e04udm); call e04dgf(n)
        Print *, "no! call &
           &e04ncf(x)", real(f01ref(1), nag_wp), p%e04ncf(1); real_eps = x02ajf()
        Call nagf_opt_nlp1_solve(n)
    """
    once = "x02amf e04ncf e04ucf e04udm e04dgf x02ajf nagf_opt_nlp1_solve"
    assert calls("a.f90", program) == dict.fromkeys(once.split(), 1)


def test_c(calls):
    program = r"""
        #include <nage04.h>
        #define NPOPTN npoptn_
        extern void e04ncf_(int *n), *NAG_CALL e04ncc(void);
        double F77_FUNC(x02amf, X02AMF)(void);
        /* e04ncf_(n);
           e04ncf_(n); */
        #if 0
        e04ncf_(n);
        #endif
        int main() {  // e04ncf_(n);
            char quote = '"'; e04ucf_(&n, e04udm_); puts("// \" e04ncf_(n)"); E04UCF(&n);
            puts(R"(" e04ncf_(n))");
        #define N 10
            F77_FUNC(npsol, NPSOL)(&n);
            if (n) NPOPTN("Nolist", 6); else e04ucc(n, NAG_ALLOC(1));
            nag_opt_nlp(n); s->e04ncf(n); x01max(n);
            return 2 * x02ajf_();
        }
    """
    once = "nage04.h e04udm npsol npoptn e04ucc nag_opt_nlp x02ajf"
    assert calls("a.cpp", program) == dict.fromkeys(once.split(), 1) | {"e04ucf": 2}


def test_csharp(calls):
    program = r"""
        #region e04nc(x)
        [DllImport("nag.dll", EntryPoint = "E04DGF")] static extern void Solve(int n);
        [DllImport("nag.dll")] static extern void E04NFF(int n);
        E04.e04ucOptions options = new E04.e04ucOptions();  // E04.e04nc(x)
        E04.E04UC_OBJFUN f = new E04.E04UC_OBJFUN(objfun);
        Write(@"C:\"); NagLibrary.E04.e04uc(n, E04.e04udm); Write(@"a ""
            E04.e04nc(x)");
        Write($"e04nc(x) {{e04nc(x)}} {X02.x02aj()}"); e04wd(n);
    """
    once = "e04dgf e04ucOptions e04uc e04udm x02aj e04wd"
    assert calls("a.cs", program) == dict.fromkeys(once.split(), 1)


def test_python(calls):
    program = r'''
        """e04nc(x)
        e04nc(x)"""
        import naglike as nag, naginterfaces.library.roots as r
        from naglike import (e04uc as solve,  # e04nc(x)
                             e04wd, fortran)
        from naginterfaces.library import opt
        from naginterfaces.base import utils
        print "Python 2: e04nc(x) \" e04nc(x)", f"e04nc(x) {nag.x02aj()}"
        solve(a, nag.e04udm); fortran.e04ucf(n); lib.e04dgf_(n); getattr(nag, "e04us")(x)
        opt.nlp1_solve(x); r.sys_func_easy(x); utils.FileObjManager(); x01ab = s10ms
    '''
    once = ["x02aj", "e04uc", "e04udm", "fortran.e04ucf", "e04dgf", "e04us"]
    once += ["naginterfaces.library.opt.nlp1_solve", "naginterfaces.library.roots.sys_func_easy"]
    assert calls("a.py", program) == dict.fromkeys(once, 1)


def test_the_table_in_the_porting_guide(command):
    files = {
        "model/fit.f": "\n" * 11 + "      CALL E04UCF(N)\n",
        "model/start.m": "\n" * 3 + "x = e04mt(a);\n",
        "model/main.m": "\n" * 14 + "e04wb(1)\nx = [1 ...\n 2];\ne04uc(1)\ne04uc(2)\n",
    }
    status, _, output = command(files, "model")
    guide = (Path(__file__).parents[2] / "docs" / "porting.md").read_text("utf-8")
    assert status == 1
    assert f"$ naglike scan model\n{output.replace(os.sep, '/')}```" in guide


def test_all_that_the_package_exports_is_found_and_offered(command):
    toolbox = [name for name in naglike.__all__ if re.match(r"[a-z]\d\d|nag_", name)]
    fortran = [name for name in naglike.fortran.__all__ if re.match(r"[a-z]\d\d|np|ls", name)]
    for name, line, names in [
        ("a.m", "{}(1);", toolbox),
        ("a.py", "naglike.{}(1)", toolbox),
        ("b.py", "naglike.fortran.{}(1)", fortran),
        ("c.py", "naglike.dotnet.{}(1)", naglike.dotnet.__all__),
        ("a.f90", "call {}(1)", fortran),
        ("a.c", "{}_(1);", fortran),
    ]:
        status, rows, output = command({name: "\n".join(map(line.format, names))}, name)
        assert (status, len(rows)) == (0, len(names)), output


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.m", "x = e04nf(a, bl, bu, c, h, 'e54nfu', istate);"),
        ("a.f90", "call e04nfa(n, h, 1, e54nfu, istate)"),
        ("a.c", "if (n) e04nfa_(&n, h, &ldh, e54nfu_, istate);"),
        ("a.cs", "E04.E04NF_QPHESS own; E04.e04nf(n, h, E04.e04nfu, istate);"),
    ],
)
def test_the_built_in_qphess_is_found_and_offered(name, text, command):
    status, rows, output = command({name: text})
    assert (status, sorted(name[3:] for name in rows)[1:]) == (0, ["nfu"]), output


def test_csharp_is_judged_by_the_packages_own_source(tmp_path, monkeypatch):
    source = "public class e04ucOptions {} public static void e04uc() {} static void e04us() {}"
    (tmp_path / "Library.cs").write_text(source)
    monkeypatch.setattr(offer, "PACKAGE", tmp_path)
    assert offer.exports.__wrapped__("C#") == {"e04uc", "e04ucOptions"}


@pytest.mark.parametrize(
    ("name", "text", "advice"),
    [
        ("a.m", "e04pc(a)", "lsqlin"),
        ("a.py", "e04pc(a)", "lsq_linear"),
        ("a.m", "nag_opt_qpconvex1_sparse_solve(a)", "quadprog (Octave: qp)"),
        ("a.py", "e04ug(a)", "trust-constr"),
        ("a.m", "nag_quad_1d_fin_bad(f)", "integral"),
        ("a.py", "s17ae(x)", "scipy.special"),
        ("a.m", "e04ucf(a)", "port to e04uc"),
        ("a.f90", "call e04dgf(n)", "L-BFGS-B"),
        ("a.f90", "call nagf_opt_qpconvex2_sparse_solve(n)", "HiGHS"),
        ("a.f90", "call qpopt(n)", "port to e04nff"),
        ("a.f90", "call d01ajf(n)", "QUADPACK"),
        ("a.cs", "D01.d01aj(n);", "Math.NET"),
        ("a.c", "e04ucc(n);", "C Library is not what naglike offers; port to e04ucf_"),
        ("a.c", "nag_opt_nlp(n);", "C Library is not what naglike offers; port to e04ucf_"),
        ("a.c", "nag_opt_lp(n);", "C Library is not what naglike offers; port to e04mff_"),
        (
            "a.f90",
            "call f07adf(n)",
            "it is LAPACK's dgetrf; call it by that name, which naglike supplies",
        ),
        ("a.f90", "y = f06ejf(n, x, 1)", "it is BLAS's dnrm2"),
        ("a.f90", "call f07mrf(n)", "zhetrf; call it by that name, and link LAPACK"),
        ("a.f90", "call f08kbf(n)", "LAPACK's dgesvd"),
        ("a.f90", "call nagf_lapacklin_dpotrf(n)", "LAPACK's dpotrf"),
        ("a.f90", "call f06qff(n)", "no: try BLAS or LAPACK"),
        ("a.f90", "call f07taf(n)", "no: try LAPACK"),
        ("a.c", "f07aef_(&n);", "it is LAPACK's dgetrs; call dgetrs_"),
        ("a.m", "f07ad(a)", "it is LAPACK's dgetrf; try MATLAB's own"),
        ("a.py", "f06yaf(a)", "try scipy.linalg.blas.dgemm"),
        ("a.py", "naginterfaces.library.lapackeig.dsyev(a)", "try scipy.linalg.lapack.dsyev"),
        ("a.py", "naglike.fortran.e04uc(n)", "port to e04uc"),
        (
            "a.py",
            "from naginterfaces.library.opt import *\nnlp1_solve(x)",
            "Python package is not what naglike offers; port to e04uc",
        ),
    ],
)
def test_what_is_missing_gets_advice(name, text, advice, command):
    status, rows, _ = command({name: text})
    ((*_, verdict),) = rows.values()
    assert status == 1
    assert verdict.startswith("no: ") and advice in verdict


@pytest.mark.parametrize(
    ("name", "line"),
    [("a.m", "{}(1);"), ("a.f90", "call {}f(1)"), ("a.c", "{}f_(1);"), ("a.cs", "{}(1);")],
)
def test_only_python_is_sent_to_scipy(name, line, command):
    keys = [key for key in substitutes.SUBSTITUTES if re.match(r"[a-z]\d\d", key)]
    stems = {f"{key}aa"[:5] for key in keys} | {"s17ae"}
    _, rows, output = command({name: "\n".join(map(line.format, stems))})
    assert len(rows) == len(stems)
    assert "scipy" not in output and "numpy" not in output


def test_every_standard_name_exists_and_has_one_name_of_nags():
    names = [*lapack.F06.values(), *lapack.F08.values()]
    assert [lapack.libraries().get(name) for name in names] == (
        ["BLAS"] * len(lapack.F06) + ["LAPACK"] * len(lapack.F08)
    )
    assert len({*names, *lapack.F07.values()}) == len(names) + len(lapack.F07)


STAND_INS = "subroutine e04nqf()\nend\nsubroutine snoptb()\nend\nsubroutine e04ucf()\nend\n"
CALLER = "call e04nqf()\ncall snoptb()\ncall e04ucf()\n"


@pytest.mark.parametrize("place", ["tests/solvers.f90", "src/nagstubs.f90", "UnitTests/a.f90"])
def test_a_stand_in_for_the_tests_is_no_routine(place, command):
    status, rows, output = command({"src/a.f90": CALLER, place: STAND_INS, "live.mlx": b"PK"})
    assert (status, missing(rows), rows["e04ucf"][-1]) == (1, {"e04nqf", "snoptb"}, "yes")
    assert f"no: {Path(place)} only stands in for it; try HiGHS" in output
    assert "naglike lacks 2.\n" in output


@pytest.mark.parametrize("unread", [{}, {"live.mlx": b"PK"}], ids=["all read", "one unread"])
@pytest.mark.parametrize("folder", ["latest", "tests"])
def test_naglike_is_never_said_to_have_the_projects_routines(folder, unread, command):
    files = {"tests/a.f90": CALLER + "call npsol()", f"{folder}/b.f90": STAND_INS}
    status, rows, output = command(files | unread)
    assert status == 2 * len(unread)
    assert rows["snoptb"][-1] == f"own: naglike lacks it, but {Path(folder, 'b.f90')} defines it"
    assert "source files. naglike supplies 1. The project defines 3 for itself.\n" in output


def test_the_projects_own_routines_are_not_missing(command):
    files = {
        "main.m": "e04nq(1); nag_opt_helper(2)",
        "lib/e04nq.m": "% Ours.\nfunction e04nq(x)",
        "lib/nag_opt_helper.m": "function nag_opt_helper(x)",
        "main.c": "void nag_log(int n) {}\nint main() { nag_log(1); return x02amf_(); }",
        "lib/tiny.f": "      DOUBLE PRECISION FUNCTION X02AMF()\n      X02AMF = 1D-300\n      END",
    }
    status, rows, _ = command(files)
    assert status == 0
    assert {name: row[3][:3] for name, row in rows.items()} == {"e04nq": "own", "x02amf": "own"}
    assert command({"wrap.cs": "void e04nk(int n) { E04.e04nk(n); }"})[0] == 1
    assert command({"b/a.f90": "call e04nkf(n)", "b/a.h": "void e04nkf_();"}, "b")[0] == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, end, command):
    text = end.join(["C     r\xe9sum\xe9: CALL E04NQF(X)", "", "      CALL E04UCF(X)"])
    status, rows, _ = command({"a.f": text.encode(encoding)})
    assert (status, rows) == (0, {"e04ucf": ["Fortran", "1", "a.f:3", "yes"]})


def test_what_is_not_the_projects_source_is_passed_over(command):
    files = {
        "main.py": "open('ran', 'w')\0; e04uc(x)",
        "notes.txt": "e04nq(x)",
        ".git/a.m": "e04nq(x)",
        "env/pyvenv.cfg": "",
        "env/lib/a.py": "e04nq(x)",
        "._main.m": bytes(range(256)),
        "libnag.a": b"e04nqf_(x)\n" + bytes(range(256)),
        "Makefile": "fit: fit.o lssol.o\n\t$(FC) $^ -lnpsol -o $@",
        "plot.jl": 'plot(x, color="#f01faf", tag="d01abc")',
    }
    status, rows, output = command(files)
    assert (status, list(rows)) == (0, ["e04uc"])
    assert "in 2 source files. None is missing.\nPassed over: env (" in output
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("README.npsol", "NPSOL (Version 4.0)\n      CALL NPSOL(N, NCLIN)"),
        ("man/npsol.3", ".TH NPSOL 3\n.SH SYNOPSIS\ncall npsol(n, nclin)"),
        ("man/fit.Rd", "\\usage{npsol(x)}"),
        ("npsol.doc", "User's guide for NPSOL (Version 4.0), and NPSOL(Version 5)"),
        ("INSTALL", "Get SNOPT(TM) or NPSOL (Gill, 1986); see npsol(3).\nWe call NPSOL to fit."),
        ("DESCRIPTION", "Description: Uses E04UCF (the dense solver) or SNOPT (7.2);"),
    ],
)
def test_prose_is_ignored(name, text, command):
    status, _, output = command({name: text, "main.f": "      CALL NPSOL(N)"})
    assert status == 0 and "Not read" not in output


@pytest.mark.skipif(os.name != "posix", reason="needs links and named pipes")
def test_links_pipes_and_overlapping_folders(command):
    os.symlink(".", "loop")
    os.symlink("nowhere", "broken.m")
    os.mkfifo("pipe.m")
    status, rows, output = command({"src/a\n.m": "e04uc(x)"}, "src", ".")
    assert (status, rows) == (2, {"e04uc": ["MATLAB", "1", "src/a?.m:1", "yes"]})
    assert "broken.m (a broken link)\nNot read: pipe.m (not an ordinary file)" in output


def test_nothing_to_find(command):
    assert command({"a.m": "x = 1;"})[::2] == (0, "No NAG routine is called in 1 source file.\n")
    status, _, output = command({}, "absent")
    assert status == 2 and output.startswith("naglike: cannot read absent: ")


def missing(rows):
    return {name for name, row in rows.items() if row[-1].startswith("no")}


@pytest.mark.parametrize(
    "statement",
    [
        "real_data%j = s17aef(x, ifail)",
        "integer_parts(i)%next%j = s17aef(x, ifail)",
        "real(a(b(c(d(1))))) = s17aef(x, ifail)",
        "save[1] = s17aef(x, ifail)",
        "use%j = s17aef(x, ifail)",
        "external%j = s17aef(x, ifail)",
        "end = s17aef(x, ifail)",
        "interface%j = s17aef(x, ifail)",
        "real_roots: if (s17aef(x, ifail) > 0) then",
        "call show(s17aef(x, ifail), external)",
        "real(8), parameter :: j = s17aef(x, ifail)",
    ],
)
def test_only_a_declaration_is_taken_for_one(statement, calls):
    assert calls("a.f90", f"{statement}\nprint *, s17aef(y, ifail)\n") == {"s17aef": 2}


@pytest.mark.parametrize(
    "routine",
    [
        "lpopt",
        "qpopt",
        "qpprms",
        "snopta",
        "snopt",
        "sninit",
        "snseti",
        "sqopt",
        "nlssol",
        "npopt",
    ],
)
@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("a.f", "      CALL {}(N)"),
        ("a.F90", "#define SOLVE {}"),
        ("a.c", "if (n) {}_(&n);"),
        ("a.cpp", "#define SOLVE F77_FUNC({0}, {0})"),
        ("a.m", "x = {}(n);"),
        ("a.py", "library.{}_(n)"),
        ("a.pyx", 'void solve "{}_"(int *n)'),
    ],
)
def test_npsols_relatives_are_missing(routine, name, line, command):
    status, rows, _ = command({name: line.format(routine), "b.f": "      CALL NPSOL(N)"})
    assert (status, missing(rows)) == (1, {routine})


@pytest.mark.parametrize(
    ("name", "text", "lacked"),
    [
        ("a.f90", "use nag_library, only: dgemv, zgemv, e04ucf, nag_wp", "zgemv"),
        ("a.f90", "use :: nag_library, only: wp => nag_wp, &\n norm => snrm2", "snrm2"),
        ("a.f90", "use nag_library, only: e04nqf, nag_rp", "e04nqf nag_rp"),
        ("a.f90", "use nag_library\nreal(nag_wp) y\ny = sdot(n, x, 1, x, 1)", "sdot"),
        ("a.f90", "use nag_library\ncall mine(n, e04nku)", "e04nku"),
        ("a.f90", "use nag_precisions, only: wp", "nag_precisions"),
        ("a.f", "      USE NAG_NLP\n      USE NAG_E04_IB", "nag_nlp nag_e04_ib"),
        ("a.c", '#include <nag.h>\n#include "snopt.h"\n// #include <nags.h>', "nag.h snopt.h"),
        ("a.cpp", "snoptProblemA problem;", "snoptProblemA"),
        ("a.pyx", 'cdef extern from "nagmk26.h":\n    pass', "nagmk26.h"),
        ("a.py", "from naginterfaces.base import utils", "naginterfaces"),
        ("a.cs", "using NagLibrary;\nPrintManager.Warning = null;", "PrintManager"),
        ("a.cs", "using NagLibrary;\nG05.G05State state;", "G05State"),
        ("a.cs", "NagLibrary.Complex z;", "Complex"),
        ("a.cs", "E04.E04NK_QPHX f; E04.e04nkOptions o;", "E04NK_QPHX e04nkOptions"),
        ("a.cs", 'var o = new E04.e04wdOptions(); o.Set(""); o.Get("");', "e04wdOptions.Get"),
    ],
)
def test_modules_headers_and_classes_that_we_lack(name, text, lacked, command):
    status, rows, _ = command({name: text})
    assert (status, missing(rows)) == (1, set(lacked.split()))


def test_the_projects_own_modules_headers_and_classes_are_not_missing(command):
    files = {
        "main.f90": "use nag_helpers; use nag_library; external dgemv; call dgemv(n); call e04ucf",
        "helpers.f90": "module nag_helpers\nend module",
        "main.c": '#include "include/npsol.h"\nint main() { npsol_(); }',
        "include/npsol.h": "void npsol_();",
        "Main.cs": "using NagLibrary;\nDataReader reader;",
        "Reader.cs": "class DataReader {}",
        "NagLibrary.cs": (offer.PACKAGE / "native" / "NagLibrary.cs").read_bytes(),
        "norm.f90": "use nag_library; call dscal(n)",
        "dscal.f": "      SUBROUTINE DSCAL(N)",
    }
    status, rows, _ = command(files)
    assert (status, set(rows)) == (0, {"e04ucf", "npsol"})


def test_the_usual_blas_and_lapack_are_in_our_module(command):
    files = {
        "a.f90": "use nag_library, only: c05qbf, dnrm2, idamax, dlamch",
        "b.f90": "use nag_library\ncall dgetrf(n)",
    }
    status, rows, _ = command(files)
    assert (status, set(rows)) == (0, {"c05qbf", "dnrm2", "idamax", "dlamch", "dgetrf"})
    _, rows, _ = command({"c.f90": "use nag_library, only: dlarfg"}, "c.f90")
    assert rows["dlarfg"][-1].endswith("declare it EXTERNAL, and link LAPACK")


def test_a_routine_of_the_projects_is_still_not_in_our_module(command):
    files = {"a.f90": "use nag_library, only: zgemv", "b.f90": "subroutine zgemv(n)\nend"}
    assert command(files)[0] == 1
    assert command({"c.f90": "module nag_library\nend module"})[0] == 0


@pytest.mark.parametrize(
    "files",
    [
        {"a.h": "C     CALL E04NKF(N)\n      CALL E04NQF(N)\n"},
        {"a.h": "call e04nqf(n)\n"},
        {"a.h": "#ifdef __cplusplus\nint n;\n#else\n      call e04nqf(n)\n#endif\n"},
        {"a.inc": "call e04nqf(n)\n"},
        {"a.inc": "if (n) {\n  e04nqf_(&n);\n}\n"},
        {"a.fi": "      CALL E04NQF(N)\n"},
        {"a.pyx": "def solve():\n    e04nqf_(&n)\n"},
        {"a.cu": "int main() { e04nqf_(&n); }"},
        {".old/a.f": "      CALL E04NQF(N)\n"},
        {"a.f": "      INCLUDE 'B.TXT'\n", "b.txt": " include 'a.dat'", "a.dat": "call e04nqf(n)"},
    ],
    ids=str,
)
def test_code_is_read_wherever_it_is(files, command):
    status, rows, _ = command(files)
    assert (status, missing(rows), rows["e04nqf"][1]) == (1, {"e04nqf"}, "1")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.vb", "\nImports NagLibrary", "line 2 names NagLibrary"),
        ("a.fs", "E04.e04nq (n, &ifail)", "line 1 names e04nq"),
        ("a.jl", "ccall((:e04ucf_, lib), Cvoid, ())", "line 1 names e04ucf_"),
        ("a.R", '.Fortran("lssol", n)', "line 1 names lssol"),
        ("a.ipynb", '{"source": ["import naginterfaces"]}', "line 1 names naginterfaces"),
        ("a.f.in", "      CALL E04NQF(N)", "line 1 names E04NQF"),
        ("a.f.orig", "C See LSSOL (Version 1)\n      CALL LSSOL\n     $ (N)", "line 2 names LSSOL"),
        ("a.c.in", "  e04nqf_ (&n,\n &m);", "line 1 names e04nqf_"),
        ("run", "x = e04nq (a, b)", "line 1 names e04nq"),
        ("data.m", b"e04nq(x)\n" + bytes(range(256)), "binary"),
        ("live.mlx", b"PK", "export it"),
    ],
)
def test_code_that_is_not_read_is_listed_and_is_no_all_clear(name, content, cause, command):
    status, _, output = command({name: content, "main.f": "      CALL NPSOL(N)"})
    assert status == 2 and "None is missing" not in output
    assert f"Not read: {name} ({cause}" in output


def test_every_file_that_is_not_read_is_named(command):
    _, _, output = command({f"{k}.mlx": b"PK" for k in range(20)})
    assert output.count("Not read: ") == 20


def test_a_pattern_that_no_shell_expanded(command):
    files = {"[old]/a.m": "e04uc();", "[old]/b.m": "e04wd();", "[old]/c.f": "      call e04usf()"}
    status, rows, _ = command(files, os.path.join("[old]", "*.m"))
    assert (status, list(rows)) == (0, ["e04uc", "e04wd"])
    status, _, output = command({}, "*.absent")
    assert status == 2 and "cannot read *.absent" in output


def test_piped_output_keeps_a_files_name(tmp_path):
    (tmp_path / "Łeba é.m").write_text("e04uc();")
    command = [sys.executable, "-m", "naglike", "scan", "."]
    environment = os.environ | {"LC_ALL": "C.UTF-8", "PYTHONIOENCODING": ""}
    assert "Łeba é.m".encode() in subprocess.check_output(command, cwd=tmp_path, env=environment)
