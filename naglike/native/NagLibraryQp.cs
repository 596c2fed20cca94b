
namespace NagLibrary
{
    // The LP and QP routines. The copy to compile has them after those of NagLibrary.cs.
    public static partial class E04
    {
        public delegate void E04NF_QPHESS(
            int n, int jthcol, double[,] h, double[] x, double[] hx, e04nfOptions options);

        /// <summary>The options of e04mf, at their defaults.</summary>
        public class e04mfOptions
        {
            internal readonly Saved saved = new Saved("E04MFA");

            /// <summary>Sets one option. An invalid one throws an ArgumentException.</summary>
            public void Set(string optstr) { saved.Set(Native.e04mha_, optstr); }
        }

        public class e04nfOptions
        {
            internal readonly Saved saved = new Saved("E04NFA");

            public void Set(string optstr) { saved.Set(Native.e04nha_, optstr); }
        }

        public class e04ncOptions
        {
            internal readonly Saved saved = new Saved("E04NCA");

            public void Set(string optstr) { saved.Set(Native.e04nea_, optstr); }
        }

        /// <summary>Minimises cvec'x subject to bounds on x and on A x.</summary>
        public static void e04mf(
            int n, int nclin, double[,] a, double[] bl, double[] bu, double[] cvec, int[] istate,
            double[] x, out int iter, out double obj, double[] ax, double[] clamda,
            e04mfOptions options, out int ifail)
        {
            iter = 0;
            obj = 0;
            var call = new Call("e04mf", n, nclin, 0, a, bl, bu, istate, null, clamda, x);
            call.Vector("ax", ax, nclin);
            if (!call.Begin(options, out ifail)) return;

            var saved = options.saved.Copy();
            var room = new Workspace(n, nclin);
            Native.e04mfa_(
                ref n, ref nclin, call.A.data, ref call.A.ld, bl, bu, IfWhole(cvec, n), istate, x,
                ref iter, ref obj, ax, clamda, room.iwork, ref room.liwork, room.work,
                ref room.lwork, saved.lwsav, saved.iwsav, saved.rwsav, ref ifail);
            call.End(ref ifail);
        }

        /// <summary>Minimises cvec'x + x'Hx / 2 under e04mf's constraints. With e04nfu or null for
        /// qphess, h holds the upper triangle of H.</summary>
        public static void e04nf(
            int n, int nclin, double[,] a, double[] bl, double[] bu, double[] cvec, double[,] h,
            E04NF_QPHESS qphess, int[] istate, double[] x, out int iter, out double obj,
            double[] ax, double[] clamda, e04nfOptions options, out int ifail)
        {
            iter = 0;
            obj = 0;
            var call = new Call("e04nf", n, nclin, 0, a, bl, bu, istate, null, clamda, x);
            call.Vector("ax", ax, nclin);
            if (!call.Begin(options, out ifail)) return;

            bool isBuiltIn = qphess == null || qphess == new E04NF_QPHESS(e04nfu);
            var H = Corner(isBuiltIn ? h : null, n, n);
            var saved = options.saved.Copy();
            var room = new Workspace(n, nclin);
            Native.e04nfa_(
                ref n, ref nclin, call.A.data, ref call.A.ld, bl, bu, IfWhole(cvec, n), H.data,
                ref H.ld, isBuiltIn ? null : Product(qphess, h, options), istate, x, ref iter,
                ref obj, ax, clamda, room.iwork, ref room.liwork, room.work, ref room.lwork,
                Call.Unused, Call.Unused, saved.lwsav, saved.iwsav, saved.rwsav, ref ifail);
            call.End(ref ifail);
        }

        /// <summary>Stands for e04nf's own qphess. Called directly, it takes h for the upper
        /// triangle of a whole symmetric matrix.</summary>
        public static void e04nfu(
            int n, int jthcol, double[,] h, double[] x, double[] hx, e04nfOptions options)
        {
            for (int i = 0; i < n; i++)
            {
                hx[i] = 0;
                for (int j = 0; j < n; j++) hx[i] += h[Math.Min(i, j), Math.Max(i, j)] * x[j];
            }
        }

        /// <summary>Minimises |b - A x|^2 / 2 subject to bounds on x and on C x. It overwrites a, b
        /// and kx.</summary>
        public static void e04nc(
            int m, int n, int nclin, double[,] c, double[] bl, double[] bu, double[] cvec,
            int[] istate, int[] kx, double[] x, double[,] a, double[] b, out int iter,
            out double obj, double[] clamda, e04ncOptions options, out int ifail)
        {
            iter = 0;
            obj = 0;
            var call = new Call("e04nc", n, nclin, 0, c, bl, bu, istate, null, clamda, x, "c");
            call.Vector("kx", kx, n);
            if (!call.Begin(options, out ifail)) return;

            var A = Corner(a, m, n);
            var saved = options.saved.Copy();
            var room = new Workspace(n, nclin);
            Native.e04nca_(
                ref m, ref n, ref nclin, ref call.A.ld, ref A.ld, call.A.data, bl, bu,
                IfWhole(cvec, n), istate, kx, x, A.data, IfWhole(b, m), ref iter, ref obj, clamda,
                room.iwork, ref room.liwork, room.work, ref room.lwork,
                saved.lwsav, saved.iwsav, saved.rwsav, ref ifail);
            call.End(ref ifail, A);
        }

        // Only the problem type says whether these are read. The solver refuses a null vector
        // that it needs, and the NaN with which a matrix that is too narrow is filled out.
        static double[] IfWhole(double[] vector, int length)
        {
            return vector != null && vector.Length >= length ? vector : null;
        }

        static Columns Corner(double[,] matrix, int rows, int columns)
        {
            matrix = matrix ?? new double[0, 0];
            rows = Math.Max(0, Math.Min(rows, matrix.GetLength(0)));
            var corner = new Columns(matrix, rows, Math.Min(columns, matrix.GetLength(1)));
            int given = corner.data.Length;
            Array.Resize(ref corner.data, corner.ld * columns);
            for (int k = given; k < corner.data.Length; k++) corner.data[k] = double.NaN;
            return corner;
        }

        static Native.E04nfa_qphess Product(E04NF_QPHESS qphess, double[,] h, e04nfOptions options)
        {
            return (ref int n, ref int jthcol, IntPtr _h, ref int _ldh, IntPtr x, IntPtr hx,
                    IntPtr _iuser, IntPtr _ruser, IntPtr iwsav) =>
            {
                try
                {
                    double[] unit = new double[n], column = new double[n];
                    Marshal.Copy(x, unit, 0, n);
                    qphess(n, jthcol, h, unit, column, options);
                    Marshal.Copy(column, 0, hx, n);
                }
                catch (Exception exception)
                {
                    int stop;
                    Call.Keep(exception, out stop);
                    Marshal.WriteInt32(iwsav, 364 * sizeof(int), stop);
                }
            };
        }

        /// <summary>These solvers check the lengths, and never touch the arrays.</summary>
        sealed class Workspace
        {
            internal readonly int[] iwork = new int[1];
            internal readonly double[] work = new double[1];
            internal int liwork, lwork;

            internal Workspace(int n, int nclin)
            {
                liwork = 2 * n + 3;
                lwork = (int)Math.Min(2.0 * n * n + 10.0 * n + 6.0 * nclin, int.MaxValue);
            }
        }
    }
}
