namespace QModel.CompilerServices;

/// <summary>Finds the moments of a time expression that has no closed form, from a fixed set of draws.</summary>
public abstract class TimeSampler
{
    private const int Draws = 1 << 16;

    public (double Mean, double Variance, double StdErr) Measure()
    {
        var (mean, squares) = (0.0, 0.0);
        for (var i = 0; i < Draws; i++)
        {
            var step = Sample(i) - mean;
            mean += step / (i + 1);
            squares += step * step * i / (i + 1);
        }

        return (mean, squares / Draws, Math.Sqrt(squares) / Draws);
    }

    protected static RandomStream Stream(int number) => new(0, 0, number);

    /// <summary>Spreads the draws evenly over the rows of a trace.</summary>
    protected static int Row(int i, int rows) => (int)((long)i * rows / Draws);

    protected abstract double Sample(int i);
}
