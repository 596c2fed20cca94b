// NagLibrary.E04: the argument lists of the NAG Library for .NET, over naglike's shared library.
// Compile the copy that `naglike flags --csharp` names, which knows where that library is.
// naglike is independent of NAG.

using System;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using System.Text;
using NagLibrary.Naglike;

namespace NagLibrary
{
    public static class E04
    {
        public delegate void E04UC_OBJFUN(
            ref int mode, int n, double[] x, ref double objf, double[] objgrd, int nstate);
        public delegate void E04WD_OBJFUN(
            ref int mode, int n, double[] x, ref double objf, double[] grad, int nstate);
        public delegate void E04US_OBJFUN(
            ref int mode, int m, int n, int needfi, double[] x, double[] f, double[,] fjac,
            int nstate);
        public delegate void E04UC_CONFUN(
            ref int mode, int ncnln, int n, int[] needc, double[] x, double[] c, double[,] cjac,
            int nstate);
        public delegate void E04US_CONFUN(
            ref int mode, int ncnln, int n, int[] needc, double[] x, double[] c, double[,] cjac,
            int nstate);
        public delegate void E04WD_CONFUN(
            ref int mode, int ncnln, int n, int[] needc, double[] x, double[] ccon, double[,] cjac,
            int nstate);

        /// <summary>The options of e04uc, at their defaults.</summary>
        public class e04ucOptions
        {
            internal readonly Saved saved = new Saved("E04UCA");

            /// <summary>Sets one option. An invalid one throws an ArgumentException.</summary>
            public void Set(string optstr) { saved.Set(Native.e04uea_, optstr); }
        }

        /// <summary>The options of e04uf. They also carry a solve from call to call.</summary>
        public class e04ufOptions
        {
            internal readonly Saved saved = new Saved("E04UFA");

            public void Set(string optstr) { saved.Set(Native.e04uea_, optstr); }
        }

        public class e04usOptions
        {
            internal readonly Saved saved = new Saved("E04USA");

            public void Set(string optstr) { saved.Set(Native.e04ura_, optstr); }
        }

        public class e04wdOptions
        {
            internal readonly int[] iw = new int[600];
            internal readonly double[] rw = new double[600];

            public e04wdOptions()
            {
                int ifail = Native.Noisy, length = iw.Length;
                Native.Start();
                Native.e04wcf_(iw, ref length, rw, ref length, ref ifail);
            }

            public void Set(string optstr)
            {
                Native.SetOption(optstr, (byte[] text, ref int ifail) =>
                    Native.e04wff_(text, iw, rw, ref ifail, text.Length));
            }

            public void Set(string optstr, int ivalue)
            {
                Native.SetOption(optstr, (byte[] text, ref int ifail) =>
                    Native.e04wgf_(text, ref ivalue, iw, rw, ref ifail, text.Length));
            }

            public void Set(string optstr, double rvalue)
            {
                Native.SetOption(optstr, (byte[] text, ref int ifail) =>
                    Native.e04whf_(text, ref rvalue, iw, rw, ref ifail, text.Length));
            }
        }

        /// <summary>A confun for a problem with no nonlinear constraints.</summary>
        public static void e04udm(
            ref int mode, int ncnln, int n, int[] needc, double[] x, double[] c, double[,] cjac,
            int nstate) { }

        /// <summary>A confun for a problem with no nonlinear constraints.</summary>
        public static void e04wdp(
            ref int mode, int ncnln, int n, int[] needc, double[] x, double[] ccon, double[,] cjac,
            int nstate) { }

        /// <summary>Minimises F(x) subject to bounds on x, on A x and on c(x).</summary>
        public static void e04uc(
            int n, int nclin, int ncnln, double[,] a, double[] bl, double[] bu,
            E04UC_CONFUN confun, E04UC_OBJFUN objfun, out int iter, int[] istate, double[] c,
            double[,] cjac, double[] clamda, out double objf, double[] objgrd, double[,] r,
            double[] x, e04ucOptions options, out int ifail)
        {
            iter = 0;
            objf = 0;
            var call = new Call("e04uc", n, nclin, ncnln, a, bl, bu, istate, cjac, clamda, x);
            call.Functions(confun, objfun);
            call.Vector("c", c, ncnln);
            call.Vector("objgrd", objgrd, n);
            var R = call.Matrix("r", r, n);
            if (!call.Begin(options, out ifail)) return;

            var saved = options.saved.Copy();
            int liwork = call.Liwork(), lwork = call.Lwork(0);
            Native.e04uca_(
                ref n, ref nclin, ref ncnln, ref call.A.ld, ref call.Cjac.ld, ref R.ld,
                call.A.data, bl, bu, call.Constraints((confun ?? e04udm).Invoke),
                call.Objective(objfun.Invoke), ref iter, istate, c, call.Cjac.data, clamda,
                ref objf, objgrd, R.data, x, new int[liwork], ref liwork, new double[lwork], ref lwork,
                Call.Unused, Call.Unused, saved.lwsav, saved.iwsav, saved.rwsav, ref ifail);
            call.End(ref ifail, R);
        }

        /// <summary>e04uc by reverse communication: call it until irevcm comes back 0.</summary>
        public static void e04uf(
            ref int irevcm, int n, int nclin, int ncnln, double[,] a, double[] bl, double[] bu,
            ref int iter, int[] istate, double[] c, double[,] cjac, double[] clamda,
            ref double objf, double[] objgrd, double[,] r, double[] x, int[] needc, int[] iwork,
            double[] work, e04ufOptions options, out int ifail)
        {
            var call = new Call("e04uf", n, nclin, ncnln, a, bl, bu, istate, cjac, clamda, x);
            call.Vector("c", c, ncnln);
            call.Vector("objgrd", objgrd, n);
            call.Vector("needc", needc, ncnln);
            call.Vector("iwork", iwork, 1);
            call.Vector("work", work, 1);
            var R = call.Matrix("r", r, n);
            if (!call.Begin(options, out ifail))
            {
                irevcm = 0;
                return;
            }

            var saved = options.saved;
            int liwork = iwork.Length, lwork = work.Length;
            Native.e04ufa_(
                ref irevcm, ref n, ref nclin, ref ncnln, ref call.A.ld, ref call.Cjac.ld, ref R.ld,
                call.A.data, bl, bu, ref iter, istate, c, call.Cjac.data, clamda, ref objf, objgrd,
                R.data, x, needc, iwork, ref liwork, work, ref lwork,
                saved.cwsav, saved.lwsav, saved.iwsav, saved.rwsav, ref ifail);
            if (irevcm != 0) ifail = 0;
            call.End(ref ifail, R);
        }

        /// <summary>Minimises half the sum of the squares of y - f(x), as e04uc does F.</summary>
        public static void e04us(
            int m, int n, int nclin, int ncnln, double[,] a, double[] bl, double[] bu, double[] y,
            E04US_CONFUN confun, E04US_OBJFUN objfun, out int iter, int[] istate, double[] c,
            double[,] cjac, double[] f, double[,] fjac, double[] clamda, out double objf,
            double[,] r, double[] x, e04usOptions options, out int ifail)
        {
            iter = 0;
            objf = 0;
            var call = new Call("e04us", n, nclin, ncnln, a, bl, bu, istate, cjac, clamda, x);
            call.Functions(confun, objfun);
            call.Vector("c", c, ncnln);
            call.Vector("y", y, m, true);
            call.Vector("f", f, m);
            Columns Fjac = call.Matrix("fjac", fjac, m), R = call.Matrix("r", r, n);
            if (!call.Begin(options, out ifail)) return;

            var saved = options.saved.Copy();
            int liwork = call.Liwork(), lwork = call.Lwork(m);
            Native.e04usa_(
                ref m, ref n, ref nclin, ref ncnln, ref call.A.ld, ref call.Cjac.ld, ref Fjac.ld,
                ref R.ld, call.A.data, bl, bu, y,
                call.Constraints((confun ?? e04udm).Invoke),
                call.Model(objfun), ref iter, istate, c, call.Cjac.data, f, Fjac.data, clamda,
                ref objf, R.data, x, new int[liwork], ref liwork, new double[lwork], ref lwork,
                Call.Unused, Call.Unused, saved.lwsav, saved.iwsav, saved.rwsav, ref ifail);
            call.End(ref ifail, Fjac, R);
        }

        /// <summary>e04uc with elastic mode, scaled stopping tests and its own options.</summary>
        public static void e04wd(
            int n, int nclin, int ncnln, double[,] a, double[] bl, double[] bu,
            E04WD_CONFUN confun, E04WD_OBJFUN objfun, out int majits, int[] istate, double[] ccon,
            double[,] cjac, double[] clamda, out double objf, double[] grad, double[,] h,
            double[] x, e04wdOptions options, out int ifail)
        {
            majits = 0;
            objf = 0;
            var call = new Call("e04wd", n, nclin, ncnln, a, bl, bu, istate, cjac, clamda, x);
            call.Functions(confun, objfun);
            call.Vector("ccon", ccon, ncnln);
            call.Vector("grad", grad, n);
            int usesH = 0;
            if (options != null) Native.naglike_uses_h_(ref n, options.iw, options.rw, ref usesH);
            var H = call.Matrix("h", h, usesH * n);
            if (!call.Begin(options, out ifail)) return;

            int length = options.iw.Length;
            Native.e04wdf_(
                ref n, ref nclin, ref ncnln, ref call.A.ld, ref call.Cjac.ld, ref H.ld,
                call.A.data, bl, bu, call.Constraints((confun ?? e04udm).Invoke),
                call.Objective(objfun.Invoke), ref majits, istate, ccon, call.Cjac.data, clamda,
                ref objf, grad, H.data, x, (int[])options.iw.Clone(), ref length,
                (double[])options.rw.Clone(), ref length, Call.Unused, Call.Unused, ref ifail);
            call.End(ref ifail, H);
        }
    }
}

namespace NagLibrary.Naglike
{
    delegate void Objfun(ref int mode, int n, double[] x, ref double f, double[] g, int nstate);
    delegate void Confun(
        ref int mode, int ncnln, int n, int[] needc, double[] x, double[] c, double[,] cjac,
        int nstate);

    /// <summary>The top left of a matrix, copied into Fortran's order.</summary>
    sealed class Columns
    {
        internal int ld;
        internal readonly double[] data;
        readonly double[,] matrix;
        readonly int rows, columns;

        internal Columns(double[,] matrix, int rows, int columns)
        {
            this.matrix = matrix;
            this.rows = rows;
            this.columns = columns;
            ld = Math.Max(1, rows);
            data = new double[rows * columns];
            Load();
        }

        internal void Load()
        {
            for (int i = 0; i < rows; i++)
                for (int j = 0; j < columns; j++) data[i + j * ld] = matrix[i, j];
        }

        internal void Store()
        {
            for (int i = 0; i < rows; i++)
                for (int j = 0; j < columns; j++) matrix[i, j] = data[i + j * ld];
        }
    }

    /// <summary>One call of a solver: its checks, its matrices and its delegates.</summary>
    sealed class Call
    {
        const int WrongSize = -4000, Invalid = -6000, NegativeSize = -8000, Failed = -9000;
        const int Unexpected = -99, OutOfMemory = -999, Stop = -2;

        internal static readonly IntPtr Unused = IntPtr.Zero;

        /// <summary>What a delegate threw, while the solver is on its way out.</summary>
        [ThreadStatic] internal static ExceptionDispatchInfo thrown;

        internal readonly Columns A, Cjac;
        readonly string name;
        readonly int n, nclin, ncnln;
        int refusal;
        string cause;

        internal Call(
            string name, int n, int nclin, int ncnln, double[,] a, double[] bl, double[] bu,
            int[] istate, double[,] cjac, double[] clamda, double[] x)
        {
            this.name = name;
            this.n = n;
            this.nclin = nclin;
            this.ncnln = ncnln;
            long total = (long)n + nclin + ncnln;
            Vector("x", x, n, true);
            Vector("bl", bl, total, true);
            Vector("bu", bu, total);
            Vector("istate", istate, total);
            Vector("clamda", clamda, total);
            A = Matrix("a", a, nclin);
            Cjac = Matrix("cjac", cjac, ncnln);
        }

        void Refuse(int code, string format, params object[] values)
        {
            if (refusal != 0) return;
            refusal = code;
            cause = string.Format(format, values);
        }

        /// <summary>An array with nothing to hold may be anything.</summary>
        internal void Vector(string name, Array array, long length, bool mustExist = false)
        {
            if (length < 0 && mustExist)
                Refuse(NegativeSize, "the dimension of {0} is negative, {1}", name, length);
            else if (length > 0 && array == null)
                Refuse(Invalid, "{0} is null", name);
            else if (length > 0 && array.Length < length)
                Refuse(WrongSize, "{0} has {1} elements, but needs at least {2}",
                       name, array.Length, length);
        }

        internal Columns Matrix(string name, double[,] matrix, int rows)
        {
            if (rows > 0 && matrix == null)
                Refuse(Invalid, "{0} is null", name);
            else if (rows > 0 && (matrix.GetLength(0) < rows || matrix.GetLength(1) < n))
                Refuse(WrongSize, "{0} is {1} by {2}, but must be at least {3} by {4}",
                       name, matrix.GetLength(0), matrix.GetLength(1), rows, n);
            return new Columns(matrix, refusal == 0 ? Math.Max(0, rows) : 0, n);
        }

        internal void Functions(Delegate confun, Delegate objfun)
        {
            if (confun == null && ncnln > 0) Refuse(Invalid, "confun is null");
            if (objfun == null) Refuse(Invalid, "objfun is null");
        }

        /// <summary>False, with a message, if any argument was refused.</summary>
        internal bool Begin(object options, out int ifail)
        {
            if (options == null) Refuse(Invalid, "options is null");
            ifail = refusal == 0 ? Native.Noisy : refusal;
            if (refusal != 0) Console.WriteLine(" ** {0}: {1} (ifail = {2})", name, cause, refusal);
            return refusal == 0;
        }

        // The least workspace. Where the sizes are invalid the solver says so, and needs none.
        internal int Liwork() { return Length(3.0 * n + nclin + 2.0 * ncnln); }

        internal int Lwork(int m)
        {
            double length = 20.0 * n + 11.0 * nclin + m * (n + 3.0);
            if (nclin > 0 || ncnln > 0) length += 2.0 * n * n;
            if (ncnln > 0) length += (double)n * nclin + (2.0 * n + 21) * ncnln;
            return Length(length);
        }

        static int Length(double length) { return length < 1 || length > 1 << 30 ? 1 : (int)length; }

        internal void End(ref int ifail, params Columns[] outputs)
        {
            Cjac.Store();
            foreach (var matrix in outputs) matrix.Store();
            if (ifail == Unexpected || ifail == OutOfMemory) ifail = Failed;
            var exception = thrown;
            thrown = null;
            if (exception != null) exception.Throw();
        }

        // An exception must not unwind through native frames. It stops the solve, and End throws it.
        static void Keep(Exception exception, out int mode)
        {
            thrown = ExceptionDispatchInfo.Capture(exception);
            mode = Stop;
        }

        static double[] Read(IntPtr source, int length)
        {
            var values = new double[length];
            Marshal.Copy(source, values, 0, length);
            return values;
        }

        static void Write(double[] values, IntPtr target)
        {
            Marshal.Copy(values, 0, target, values.Length);
        }

        static void WithMatrix(IntPtr memory, int rows, int n, Action<double[,]> fill)
        {
            var matrix = new double[rows, n];
            var columns = new Columns(matrix, rows, n);
            Marshal.Copy(memory, columns.data, 0, columns.data.Length);
            columns.Store();
            fill(matrix);
            columns.Load();
            Write(columns.data, memory);
        }

        internal Native.Objfun Objective(Objfun objfun)
        {
            return (ref int mode, IntPtr _, IntPtr x, ref double objf, IntPtr objgrd,
                    ref int nstate) =>
            {
                try
                {
                    var gradient = Read(objgrd, n);
                    objfun(ref mode, n, Read(x, n), ref objf, gradient, nstate);
                    Write(gradient, objgrd);
                }
                catch (Exception exception) { Keep(exception, out mode); }
            };
        }

        internal Native.Confun Constraints(Confun confun)
        {
            return (ref int mode, IntPtr _, IntPtr __, IntPtr ___, IntPtr needc, IntPtr x,
                    IntPtr c, IntPtr cjac, ref int nstate) =>
            {
                try
                {
                    int reply = mode, state = nstate;
                    var needed = new int[ncnln];
                    Marshal.Copy(needc, needed, 0, ncnln);
                    var values = Read(c, ncnln);
                    WithMatrix(cjac, ncnln, n, jacobian =>
                        confun(ref reply, ncnln, n, needed, Read(x, n), values, jacobian, state));
                    Write(values, c);
                    mode = reply;
                }
                catch (Exception exception) { Keep(exception, out mode); }
            };
        }

        internal Native.Model Model(E04.E04US_OBJFUN objfun)
        {
            return (ref int mode, ref int m, IntPtr _, IntPtr __, ref int needfi, IntPtr x,
                    IntPtr f, IntPtr fjac, ref int nstate) =>
            {
                try
                {
                    int reply = mode, terms = m, needed = needfi, state = nstate;
                    var values = Read(f, m);
                    WithMatrix(fjac, m, n, jacobian =>
                        objfun(ref reply, terms, n, needed, Read(x, n), values, jacobian, state));
                    Write(values, f);
                    mode = reply;
                }
                catch (Exception exception) { Keep(exception, out mode); }
            };
        }
    }

    /// <summary>The saved arrays of an e04u routine.</summary>
    sealed class Saved
    {
        internal delegate void Setter(
            byte[] text, int[] lwsav, int[] iwsav, double[] rwsav, ref int inform, long length);

        internal readonly byte[] cwsav = new byte[5 * 80];
        internal readonly int[] lwsav = new int[120];
        internal int[] iwsav = new int[610];
        internal double[] rwsav = new double[475];

        internal Saved(string routine)
        {
            var name = Encoding.ASCII.GetBytes(routine);
            int strings = 5, logicals = lwsav.Length, integers = iwsav.Length, reals = rwsav.Length;
            int ifail = Native.Noisy;
            Native.Start();
            Native.e04wbf_(name, cwsav, ref strings, lwsav, ref logicals, iwsav, ref integers,
                           rwsav, ref reals, ref ifail, name.Length);
        }

        internal void Set(Setter setter, string option)
        {
            Native.SetOption(option, (byte[] text, ref int inform) =>
                setter(text, lwsav, iwsav, rwsav, ref inform, text.Length));
        }

        /// <summary>For one solve, so that others may share or change the options.</summary>
        internal Saved Copy()
        {
            var copy = (Saved)MemberwiseClone();
            copy.iwsav = (int[])iwsav.Clone();
            copy.rwsav = (double[])rwsav.Clone();
            return copy;
        }
    }

    static class Native
    {
        const string Library = "libnaglike.so";
        internal const int Noisy = -1;

        // The callbacks leave out iuser and ruser, which come last.
        internal delegate void Objfun(
            ref int mode, IntPtr n, IntPtr x, ref double objf, IntPtr objgrd, ref int nstate);
        internal delegate void Confun(
            ref int mode, IntPtr ncnln, IntPtr n, IntPtr ldcj, IntPtr needc, IntPtr x, IntPtr c,
            IntPtr cjac, ref int nstate);
        internal delegate void Model(
            ref int mode, ref int m, IntPtr n, IntPtr ldfj, ref int needfi, IntPtr x, IntPtr f,
            IntPtr fjac, ref int nstate);
        internal delegate void Setter(byte[] text, ref int ifail);
        delegate void Printer(ref int unit, IntPtr text, ref int length);

        static readonly Printer printer = Print;
        [ThreadStatic] static string lastPrinted;

        static Native() { naglike_serve_csharp_(printer); }

        /// <summary>Runs the static constructor, if it has not yet run.</summary>
        internal static void Start() { }

        static void Print(ref int unit, IntPtr text, ref int length)
        {
            if (Call.thrown != null) return;
            try
            {
                var bytes = new byte[length];
                Marshal.Copy(text, bytes, 0, length);
                lastPrinted = Encoding.UTF8.GetString(bytes);
                (unit == 0 ? Console.Error : Console.Out).Write(lastPrinted);
            }
            catch (Exception) { }  // A console that is closed is no reason to lose the solve.
        }

        internal static void SetOption(string option, Setter setter)
        {
            if (option == null) throw new ArgumentNullException("optstr");
            int ifail = Noisy;
            setter(Encoding.UTF8.GetBytes(option + " "), ref ifail);
            if (ifail != 0) throw new ArgumentException(lastPrinted.Trim(' ', '*', '\n'), "optstr");
        }

        [DllImport(Library)] static extern void naglike_serve_csharp_(Printer printer);

        [DllImport(Library)] internal static extern void naglike_uses_h_(
            ref int n, int[] iw, double[] rw, ref int answer);

        [DllImport(Library)] internal static extern void e04wbf_(
            byte[] rname, byte[] cwsav, ref int lcwsav, int[] lwsav, ref int llwsav, int[] iwsav,
            ref int liwsav, double[] rwsav, ref int lrwsav, ref int ifail, long length);

        [DllImport(Library)] internal static extern void e04uea_(
            byte[] str, int[] lwsav, int[] iwsav, double[] rwsav, ref int inform, long length);

        [DllImport(Library)] internal static extern void e04ura_(
            byte[] str, int[] lwsav, int[] iwsav, double[] rwsav, ref int inform, long length);

        [DllImport(Library)] internal static extern void e04wcf_(
            int[] iw, ref int leniw, double[] rw, ref int lenrw, ref int ifail);

        [DllImport(Library)] internal static extern void e04wff_(
            byte[] str, int[] iw, double[] rw, ref int ifail, long length);

        [DllImport(Library)] internal static extern void e04wgf_(
            byte[] str, ref int ivalue, int[] iw, double[] rw, ref int ifail, long length);

        [DllImport(Library)] internal static extern void e04whf_(
            byte[] str, ref double rvalue, int[] iw, double[] rw, ref int ifail, long length);

        [DllImport(Library)] internal static extern void e04uca_(
            ref int n, ref int nclin, ref int ncnln, ref int lda, ref int ldcj, ref int ldr,
            double[] a, double[] bl, double[] bu, Confun confun, Objfun objfun, ref int iter,
            int[] istate, double[] c, double[] cjac, double[] clamda, ref double objf,
            double[] objgrd, double[] r, double[] x, int[] iwork, ref int liwork, double[] work,
            ref int lwork, IntPtr iuser, IntPtr ruser, int[] lwsav, int[] iwsav, double[] rwsav,
            ref int ifail);

        [DllImport(Library)] internal static extern void e04ufa_(
            ref int irevcm, ref int n, ref int nclin, ref int ncnln, ref int lda, ref int ldcj,
            ref int ldr, double[] a, double[] bl, double[] bu, ref int iter, int[] istate,
            double[] c, double[] cjac, double[] clamda, ref double objf, double[] objgrd,
            double[] r, double[] x, int[] needc, int[] iwork, ref int liwork, double[] work,
            ref int lwork, byte[] cwsav, int[] lwsav, int[] iwsav, double[] rwsav, ref int ifail);

        [DllImport(Library)] internal static extern void e04usa_(
            ref int m, ref int n, ref int nclin, ref int ncnln, ref int lda, ref int ldcj,
            ref int ldfj, ref int ldr, double[] a, double[] bl, double[] bu, double[] y,
            Confun confun, Model objfun, ref int iter, int[] istate, double[] c, double[] cjac,
            double[] f, double[] fjac, double[] clamda, ref double objf, double[] r, double[] x,
            int[] iwork, ref int liwork, double[] work, ref int lwork, IntPtr iuser, IntPtr ruser,
            int[] lwsav, int[] iwsav, double[] rwsav, ref int ifail);

        [DllImport(Library)] internal static extern void e04wdf_(
            ref int n, ref int nclin, ref int ncnln, ref int lda, ref int ldcj, ref int ldh,
            double[] a, double[] bl, double[] bu, Confun confun, Objfun objfun, ref int majits,
            int[] istate, double[] ccon, double[] cjac, double[] clamda, ref double objf,
            double[] grad, double[] h, double[] x, int[] iw, ref int leniw, double[] rw,
            ref int lenrw, IntPtr iuser, IntPtr ruser, ref int ifail);
    }
}
