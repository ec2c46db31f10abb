namespace QModel.Simulation;

/// <summary>One histogram of a tally.</summary>
internal readonly struct BinTable(double[] cells, int first, int width)
{
    public static double Sum(int firstBin, int lastBin, Func<int, double> cell)
    {
        var sum = 0.0;
        for (var bin = Math.Max(firstBin, 0); bin <= Math.Min(lastBin, Bins.Count - 1); bin++)
        {
            sum += cell(bin);
        }

        return sum;
    }

    public double Weight(int bin) => cells[first + bin * width];

    public double WeightOf(int firstBin, int lastBin) => Sum(firstBin, lastBin, Weight);

    /// <summary>Whether the bins at the centre hold several observations, and more than a stretch 64 times as wide around them.</summary>
    /// <param name="unit">The weight of one observation.</param>
    public bool IsAtom(Window ties, double unit)
    {
        var tied = WeightOf(ties.First, ties.Last);
        return tied > 2.5 * unit && 2 * tied > WeightOf(ties.First - 6 * 8, ties.Last + 6 * 8);
    }

    /// <summary>The weighted sum of the distances from the centre.</summary>
    public double Offset(int bin) => cells[first + bin * width + 1];

    public double Slope(int bin, int channel) => cells[first + bin * width + 2 + 2 * channel];

    public double WeightSlope(int bin, int channel) => cells[first + bin * width + 3 + 2 * channel];
}
