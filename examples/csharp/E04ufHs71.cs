// Problem 71 of Hock and Schittkowski through e04uf, which asks for each value that it needs.
//
// In a project from `dotnet new console`, put this in place of Program.cs, and then:
//
//     ln -s "$(naglike flags --csharp)" . && dotnet run

using System;
using System.Globalization;
using NagLibrary;

static class E04ufHs71
{
    static int Main()
    {
        const int n = 4, nclin = 1, ncnln = 2, total = n + nclin + ncnln;
        double[,] a = { { 1, 1, 1, 1 } }, cjac = new double[ncnln, n], r = new double[n, n];
        double[] bl = { 1, 1, 1, 1, -1e25, -1e25, 25 }, bu = { 5, 5, 5, 5, 20, 40, 1e25 };
        double[] x = { 1, 5, 5, 1 }, c = new double[ncnln], objgrd = new double[n];
        double[] clamda = new double[total], work = new double[192];
        int[] istate = new int[total], needc = new int[ncnln], iwork = new int[17];
        int irevcm = 0, iter = 0, ifail;
        double objf = 0;

        var options = new E04.e04ufOptions();
        options.Set("Major Print Level = 10");
        do
        {
            E04.e04uf(ref irevcm, n, nclin, ncnln, a, bl, bu, ref iter, istate, c, cjac, clamda,
                      ref objf, objgrd, r, x, needc, iwork, work, options, out ifail);
            if (irevcm >= 4)
            {
                c[0] = x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3];
                c[1] = x[0] * x[1] * x[2] * x[3];
                for (int j = 0; j < n; j++)
                {
                    cjac[0, j] = 2 * x[j];
                    cjac[1, j] = c[1] / x[j];
                }
            }
            else if (irevcm >= 1)
            {
                double sum = x[0] + x[1] + x[2];
                objf = x[0] * x[3] * sum + x[2];
                objgrd[0] = x[3] * (x[0] + sum);
                objgrd[1] = x[0] * x[3];
                objgrd[2] = x[0] * x[3] + 1;
                objgrd[3] = x[0] * sum;
            }
        } while (irevcm != 0);

        Console.WriteLine(string.Format(
            CultureInfo.InvariantCulture,
            "\n iterations {0}\n objective {1:F12}\n x {2:F12} {3:F12} {4:F12} {5:F12}",
            iter, objf, x[0], x[1], x[2], x[3]));
        return ifail;
    }
}
