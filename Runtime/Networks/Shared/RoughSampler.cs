#if QMODEL_COMPILER
namespace QModel.Dsl.Networks;
#else
namespace QModel.CompilerServices;
#endif

/// <summary>
/// Slow, plain draws from a fixed seed, for estimating a load. The compiler runs the same
/// source, so both refuse the same models.
/// </summary>
sealed partial class RoughSampler
{
    private ulong state;
    private double row;

    internal RoughSampler()
    {
    }

    public double Exponential(double mean) => -mean * Math.Log(Next());

    public double Erlang(double k, double mean) => Gamma(k, mean / k);

    /// <summary>Marsaglia and Tsang's method.</summary>
    public double Gamma(double shape, double scale)
    {
        if (!(shape >= 1) || double.IsInfinity(shape))
        {
            return shape is > 0 and < 1 ? Gamma(shape + 1, scale) * Math.Pow(Next(), 1 / shape) : double.NaN;
        }

        var d = shape - 1.0 / 3;
        while (true)
        {
            var z = Normal();
            var v = Math.Pow(1 + z / Math.Sqrt(9 * d), 3);
            if (v > 0 && Math.Log(Next()) < 0.5 * z * z + d * (1 - v + Math.Log(v)))
            {
                return d * v * scale;
            }
        }
    }

    public double Lognormal(double mu, double sigma) => Math.Exp(mu + sigma * Normal());

    public double Hyperexponential(double mean, double cv)
    {
        var often = 0.5 * (1 + Math.Sqrt((cv * cv - 1) / (cv * cv + 1)));
        return Exponential(mean / (2 * (Next() < often ? often : 1 - often)));
    }

    public double Uniform(double min, double max) => min + (max - min) * Next();

    public double Triangular(double min, double mode, double max)
    {
        var below = (max - min) * Next();
        return below < mode - min ? min + Math.Sqrt(below * (mode - min)) : max - Math.Sqrt((max - min - below) * (max - mode));
    }

    public double Weibull(double shape, double scale) => scale * Math.Pow(Exponential(1), 1 / shape);

    public double Pareto(double shape, double scale) => scale * Math.Pow(Next(), -1 / shape);

    public double Empirical(double[] column, int skipped) => Pick(column, skipped, Next());

    /// <summary>The entry in the current row, which all columns share.</summary>
    public double Cell(double[] column, int skipped) => Pick(column, skipped, row);

    internal void NextRow() => row = Next();

    private static double Pick(double[] column, int skipped, double share) =>
        column.Length > skipped ? column[skipped + (int)(share * (column.Length - skipped))] : double.NaN;

    private double Normal() => Math.Sqrt(2 * Exponential(1)) * Math.Cos(2 * Math.PI * Next());

    // SplitMix64, strictly between 0 and 1.
    private double Next()
    {
        unchecked
        {
            var z = state += 0x9E3779B97F4A7C15;
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return (((z ^ (z >> 31)) >> 12) + 0.5) / (1UL << 52);
        }
    }
}
