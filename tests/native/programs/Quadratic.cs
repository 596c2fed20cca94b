// The problems of quadratic.f90.
using System;
using System.Globalization;
using NagLibrary;

static class Quadratic
{
    static readonly double[,] a = { { 1, 1 } };
    static readonly double[] bl = { 0, 0, -1e20 }, bu = { 1e20, 1e20, 1.5 }, cvec = { -2, -1 };
    static readonly double[] x = new double[2], ax = new double[1], clamda = new double[3];
    static readonly int[] istate = new int[3];
    internal static int iter, ifail;
    static double obj;

    static void Show(string name)
    {
        Console.WriteLine(string.Format(
            CultureInfo.InvariantCulture, "{0}: {1} {2} {3} {4} {5} {6}",
            name, ifail, obj, x[0], x[1], string.Join(" ", istate), clamda[2]));
        x[0] = x[1] = 0;
    }

    static void Solve(double[,] h, E04.E04NF_QPHESS qphess)
    {
        E04.e04nf(2, 1, a, bl, bu, cvec, h, qphess, istate, x, out iter, out obj, ax, clamda,
                  new E04.e04nfOptions(), out ifail);
    }

    static void Main()
    {
        var options = new E04.e04mfOptions();
        options.Set("Print Level = 1");
        E04.e04mf(2, 1, a, bl, bu, cvec, istate, x, out iter, out obj, ax, clamda, options, out ifail);
        Show("e04mf");

        var triangle = new double[,] { { 1, 0 }, { 77, 1 } };
        Solve(triangle, E04.e04nfu);
        Show("e04nf");
        Solve(null, (n, jthcol, h, unit, hx, _) => E04.e04nfu(n, jthcol, triangle, unit, hx, null));
        Show("delegate");
        Solve(new double[2, 1], null);
        Console.WriteLine("narrow: " + ifail);
        try { Solve(null, (n, jthcol, h, unit, hx, _) => { throw new FormatException(); }); }
        catch (FormatException) { Console.WriteLine("thrown: 1"); }

        var matrix = new double[,] { { 0, 1 }, { 1, 0 } };
        E04.e04nc(2, 2, 1, a, bl, bu, null, istate, new int[2], x, matrix, new double[] { 1, 2 },
                  out iter, out obj, clamda, new E04.e04ncOptions(), out ifail);
        obj -= 2.5;
        Show("e04nc");
        Console.WriteLine("below the diagonal: " + matrix[1, 0]);
    }
}
