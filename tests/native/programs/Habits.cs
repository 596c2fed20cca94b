// What C# programs do.

using System;
using System.IO;
using System.Linq;
using System.Threading.Tasks;
using NagLibrary;

// Problem 71 of Hock and Schittkowski. Every matrix has a spare row and column.
class Hs71
{
    public int n = 4, iter, ifail;
    public double objf;
    public double[,] a = { { 1, 1, 1, 1, 7 }, { 7, 7, 7, 7, 7 } };
    public double[,] cjac = new double[3, 5], r = new double[5, 5];
    public double[] bl = { 1, 1, 1, 1, -1e25, -1e25, 25 }, bu = { 5, 5, 5, 5, 20, 40, 1e25 };
    public double[] x = { 1, 5, 5, 1 }, c = new double[2], g = new double[4];
    public double[] clamda = new double[7];
    public int[] istate = new int[7];
    public Action inObjfun = () => { }, inConfun = () => { };

    void Objfun(ref int mode, int n, double[] x, ref double objf, double[] g, int nstate)
    {
        inObjfun();
        if (g != this.g) throw new InvalidOperationException("the gradient is a copy");
        double sum = x[0] + x[1] + x[2];
        objf = x[0] * x[3] * sum + x[2];
        new[] { x[3] * (x[0] + sum), x[0] * x[3], x[0] * x[3] + 1, x[0] * sum }.CopyTo(g, 0);
    }

    void Confun(ref int mode, int ncnln, int n, int[] needc, double[] x, double[] c,
                double[,] cjac, int nstate)
    {
        inConfun();
        double product = x[0] * x[1] * x[2] * x[3];
        if (needc[0] > 0) c[0] = x.Sum(v => v * v);
        if (needc[1] > 0) c[1] = product;
        for (int j = 0; j < n; j++)
        {
            cjac[0, j] = 2 * x[j];
            cjac[1, j] = product / x[j];
        }
    }

    public Hs71 ByE04uc(E04.e04ucOptions options)
    {
        E04.e04uc(n, 1, 2, a, bl, bu, Confun, Objfun, out iter, istate, c, cjac, clamda, out objf,
                  g, r, x, options, out ifail);
        return this;
    }

    public Hs71 ByE04wd(E04.e04wdOptions options)
    {
        E04.e04wd(n, 1, 2, a, bl, bu, Confun, Objfun, out iter, istate, c, cjac, clamda, out objf,
                  g, r, x, options, out ifail);
        return this;
    }

    public void Report(string label)
    {
        Habits.Say(label, new[] { ifail, iter, objf }
            .Concat(x).Concat(istate.Select(i => (double)i)).Concat(clamda).ToArray());
    }
}

static class Habits
{
    public static void Say(string label, params double[] values)
    {
        Console.WriteLine(label + ": " + string.Join(" ", values.Select(v => v.ToString("R"))));
    }

    static void Solvers()
    {
        var options = new E04.e04ucOptions();
        options.Set("Hessian = Yes");
        var p = new Hs71().ByE04uc(options);
        p.Report("e04uc");
        int classic = E04.LeftPathAt;
        new Hs71().ByE04wd(new E04.e04wdOptions());
        Say("left path at", classic, E04.LeftPathAt);
        Say("r", p.r.Cast<double>().ToArray());
        Say("cjac", p.cjac.Cast<double>().ToArray());

        var others = new E04.e04wdOptions();
        others.Set("Major Iterations Limit", 2);
        others.Set("Major Step Limit", 0.1);
        new Hs71().ByE04wd(others).Report("e04wd");
        others = new E04.e04wdOptions();
        others.Set("Hessian Limited Memory");
        Say("no h", new Hs71 { r = null }.ByE04wd(others).ifail);

        var objectives = new double[8];
        Parallel.For(0, 8, k => objectives[k] = new Hs71().ByE04uc(options).objf);
        Say("threads", objectives);
        new Hs71 { inObjfun = () => new Hs71().ByE04uc(options) }.ByE04uc(options).Report("outer");
    }

    // The line x1 + x2 t at t = 0, 1, 2.
    static void Line(ref int mode, int m, int n, int needfi, double[] x, double[] f,
                     double[,] fjac, int nstate)
    {
        for (int t = 0; t < m; t++)
        {
            f[t] = x[0] + x[1] * t;
            fjac[t, 0] = 1;
            fjac[t, 1] = t;
        }
    }

    static void Fit()
    {
        double[] x = { 0, 0 }, bl = { -9, -9 }, bu = { 9, 9 }, y = { 1, 2, 6 };
        double[,] fjac = new double[3, 2];
        int iter, ifail;
        double objf;
        E04.e04us(3, 2, 0, 0, null, bl, bu, y, E04.e04udm, Line, out iter, new int[2], null, null,
                  new double[3], fjac, new double[2], out objf, new double[2, 2], x,
                  new E04.e04usOptions(), out ifail);
        Say("e04us", new[] { ifail, objf }.Concat(x).Concat(fjac.Cast<double>()).ToArray());
    }

    // The nearest point to (1, 2, 3) with x1 + 2 x3 <= 3 and x2^2 <= 1. confun does all the work.
    static void OwnArrays()
    {
        double[] x = { 0.5, 3, 0.25 }, c = new double[9], f = new double[9], y = { 1, 2, 3 };
        double[] bl = { -9, -9, -9, -9, -9 }, bu = { 9, 9, 9, 3, 1 };
        double[,] cjac = new double[9, 4], fjac = new double[9, 4];
        int iter, ifail, strangers = 0, lost = 0, differences = 0;
        double objf;
        cjac[0, 0] = 1;
        E04.E04US_CONFUN confun = (ref int mode, int ncnln, int n, int[] needc, double[] point,
                                   double[] values, double[,] jacobian, int nstate) =>
        {
            if (point != x || values != c || jacobian != cjac) strangers++;
            if (mode == 0) differences++;
            if (nstate == 1) cjac[0, 2] = 2;
            if (cjac[0, 0] != 1 || cjac[0, 1] != 0 || cjac[0, 2] != 2) lost++;
            c[0] = x[0] + 2 * x[2];
            c[1] = x[1] * x[1];
            cjac[1, 1] = 2 * x[1];
            c[8] = cjac[8, 3] = 7;
            x.CopyTo(f, 0);
            fjac[0, 0] = fjac[1, 1] = fjac[2, 2] = 1;
        };
        E04.E04US_OBJFUN objfun = (ref int mode, int m, int n, int needfi, double[] point,
                                   double[] values, double[,] jacobian, int nstate) =>
        {
            if (values != f || jacobian != fjac) strangers++;
        };
        var options = new E04.e04usOptions();
        options.Set("Verify Level = -1");
        E04.e04us(3, 3, 0, 2, null, bl, bu, y, confun, objfun, out iter, new int[5], c, cjac, f,
                  fjac, new double[5], out objf, new double[3, 3], x, options, out ifail);
        Say("own arrays", ifail, x[0], x[1], x[2]);
        Say("strangers, lost constants, differences", strangers, lost, differences);
        Say("padding", c[8], cjac[8, 3]);
    }

    static void Refusals()
    {
        var options = new E04.e04ucOptions();
        Say("codes",
            new Hs71 { bl = new double[6] }.ByE04uc(options).ifail,
            new Hs71 { cjac = new double[2, 3] }.ByE04uc(options).ifail,
            new Hs71 { r = new double[1, 1] }.ByE04wd(new E04.e04wdOptions()).ifail,
            new Hs71 { x = null }.ByE04uc(options).ifail,
            new Hs71().ByE04wd(null).ifail,
            new Hs71 { n = -1 }.ByE04uc(options).ifail,
            new Hs71 { n = 0 }.ByE04uc(options).ifail);

        var p = new Hs71();
        int irevcm = 0;
        E04.e04uf(ref irevcm, 4, 1, 2, p.a, p.bl, p.bu, ref p.iter, p.istate, p.c, p.cjac,
                  p.clamda, ref p.objf, p.g, p.r, p.x, new int[2], new int[1], new double[1],
                  new E04.e04ufOptions(), out p.ifail);
        Say("probe", irevcm, p.ifail);
    }

    static void Catch(string label, Action action)
    {
        try { action(); }
        catch (Exception e) { Console.WriteLine("{0}: {1} {2}", label, e.GetType().Name, e.Message); }
    }

    static void Exceptions()
    {
        var options = new E04.e04ucOptions();
        Action fail = () => { throw new InvalidOperationException("mine"); };
        Console.WriteLine("exceptions begin");
        Catch("from objfun", () => new Hs71 { inObjfun = fail }.ByE04uc(options));
        Catch("from confun", () => new Hs71 { inConfun = fail }.ByE04wd(new E04.e04wdOptions()));
        Catch("from within", () => new Hs71
        {
            inObjfun = () => new Hs71 { inConfun = fail }.ByE04uc(options)
        }.ByE04uc(options));
        Console.WriteLine("exceptions end");
        Catch("bad option", () => options.Set("Stop Limit = 1"));
        new Hs71().ByE04uc(options).Report("afterwards");
    }

    static void Printing()
    {
        var options = new E04.e04ucOptions();
        options.Set("Print Level = 1");
        TextWriter console = Console.Out, kept = new StringWriter();
        Console.SetOut(kept);
        new Hs71().ByE04uc(options);
        Console.SetOut(console);
        File.WriteAllText("console.txt", kept.ToString());
    }

    static void Main()
    {
        Solvers();
        Fit();
        OwnArrays();
        Refusals();
        Exceptions();
        Printing();
    }
}
