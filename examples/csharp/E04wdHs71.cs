// Problem 71 of Hock and Schittkowski through e04wd, with delegates.
//
// In a project from `dotnet new console`, put this in place of Program.cs, and then:
//
//     ln -s "$(naglike flags --csharp)" . && dotnet run

using System;
using System.Globalization;
using NagLibrary;

static class E04wdHs71
{
    static void Cost(ref int mode, int n, double[] x, ref double objf, double[] grad, int nstate)
    {
        double sum = x[0] + x[1] + x[2];
        objf = x[0] * x[3] * sum + x[2];
        grad[0] = x[3] * (x[0] + sum);
        grad[1] = x[0] * x[3];
        grad[2] = x[0] * x[3] + 1;
        grad[3] = x[0] * sum;
    }

    static void Limits(ref int mode, int ncnln, int n, int[] needc, double[] x, double[] ccon,
                       double[,] cjac, int nstate)
    {
        ccon[0] = x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3];
        ccon[1] = x[0] * x[1] * x[2] * x[3];
        for (int j = 0; j < n; j++)
        {
            cjac[0, j] = 2 * x[j];
            cjac[1, j] = ccon[1] / x[j];
        }
    }

    static int Main()
    {
        const int n = 4, nclin = 1, ncnln = 2, total = n + nclin + ncnln;
        double[,] a = { { 1, 1, 1, 1 } }, cjac = new double[ncnln, n], h = new double[n, n];
        double[] bl = { 1, 1, 1, 1, -1e25, -1e25, 25 }, bu = { 5, 5, 5, 5, 20, 40, 1e25 };
        double[] x = { 1, 5, 5, 1 }, ccon = new double[ncnln], grad = new double[n];
        double[] clamda = new double[total];
        int[] istate = new int[total];
        int majits, ifail;
        double objf;

        var options = new E04.e04wdOptions();
        options.Set("Summary File", 6);
        E04.e04wd(n, nclin, ncnln, a, bl, bu, Limits, Cost, out majits, istate, ccon, cjac, clamda,
                  out objf, grad, h, x, options, out ifail);

        Console.WriteLine(string.Format(
            CultureInfo.InvariantCulture,
            "\n iterations {0}\n objective {1:F12}\n x {2:F12} {3:F12} {4:F12} {5:F12}",
            majits, objf, x[0], x[1], x[2], x[3]));
        return ifail;
    }
}
