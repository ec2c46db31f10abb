using QModel.CompilerServices;
using QModel.Simulation;

namespace QModel.Events;

/// <summary>Moves what one tally has observed into another, which may have other channels.</summary>
internal static class TallyAlgebra
{
    /// <summary>Adds the totals and weights of <paramref name="from"/> to the derivatives of those of <paramref name="to"/>.</summary>
    public static void AddAsSlope(SimulationPass pass, Tally to, int channel, Tally from, double times)
    {
        for (var average = 0; average < pass.Averages.Count; average++)
        {
            Add(pass, average, to, channel, from, times);
        }
    }

    /// <param name="channel">Null to add to the average itself.</param>
    public static void Add(SimulationPass pass, int average, Tally to, int? channel, Tally from, double times)
    {
        if (times == 0)
        {
            return;
        }

        var offset = 2 + 2 * channel ?? 0;
        to.Cells[to.Layout.Total(average) + offset] += times * from.Total(average);
        to.Cells[to.Layout.Total(average) + offset + 1] += times * from.Weight(average);
        if (QuantileHistogram(pass, average) is not { } histogram)
        {
            return;
        }

        var bins = from.Bins(histogram);
        for (int bin = 0, cell = to.Layout.FirstBin(histogram); bin < Bins.Count; bin++, cell += to.Layout.BinWidth)
        {
            to.Cells[cell + offset + 1] += times * (channel is null ? bins.Offset(bin) : bins.Weight(bin));
            to.Cells[cell] += channel is null ? times * bins.Weight(bin) : 0;
        }
    }

    public static double WeightOf(SimulationPass pass, int average, Tally tally) =>
        QuantileHistogram(pass, average) is { } histogram ? tally.Bins(histogram).WeightOf(0, Bins.Count - 1) : tally.Weight(average);

    private static int? QuantileHistogram(SimulationPass pass, int average)
    {
        for (var histogram = 0; histogram < pass.Histograms.Count && pass.Averages[average].Level is not null; histogram++)
        {
            if (pass.Histograms[histogram] == average)
            {
                return histogram;
            }
        }

        return null;
    }
}
