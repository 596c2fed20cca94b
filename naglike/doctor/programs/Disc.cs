using System;
using System.Globalization;
using NagLibrary;

static class Disc
{
    static void Objfun(ref int mode, int n, double[] x, ref double objf, double[] g, int nstate)
    {
        objf = (x[0] - 3) * (x[0] - 3) + (x[1] - 4) * (x[1] - 4);
        g[0] = 2 * (x[0] - 3);
        g[1] = 2 * (x[1] - 4);
    }

    static void Confun(
        ref int mode, int ncnln, int n, int[] needc, double[] x, double[] c, double[,] cjac,
        int nstate)
    {
        c[0] = x[0] * x[0] + x[1] * x[1];
        cjac[0, 0] = 2 * x[0];
        cjac[0, 1] = 2 * x[1];
    }

    static int Main()
    {
        double[] bl = { -9, -9, -9 }, bu = { 9, 9, 1 }, x = { 0, 0 };
        int iter, ifail;
        double objf;
        E04.e04uc(2, 0, 1, null, bl, bu, Confun, Objfun, out iter, new int[3], new double[1],
                  new double[1, 2], new double[3], out objf, new double[2], new double[2, 2], x,
                  new E04.e04ucOptions(), out ifail);
        Console.WriteLine(string.Format(CultureInfo.InvariantCulture, "x = {0} {1}", x[0], x[1]));
        return ifail;
    }
}
