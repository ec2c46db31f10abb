using QModel.Simulation;

namespace QModel.CompilerServices;

/// <summary>A loop that runs one replication.</summary>
public abstract class ScalarKernel : Kernel
{
    private readonly Tally tally;

    protected ScalarKernel(KernelSetup setup)
        : base(setup)
    {
        tally = new Tally(setup.Layout);
        Histograms = [.. setup.Centres.Select((centre, index) => new Histogram(tally, index, centre))];
    }

    internal override IReadOnlyList<Tally> Tallies => [tally];

    /// <summary>Laid out as <see cref="TallyLayout"/> says.</summary>
    protected double[] Sums => tally.Cells;

    protected Histogram[] Histograms { get; }

    internal override void Clear() => tally.Clear();

    internal override void Recentre(double[] centres)
    {
        for (var i = 0; i < centres.Length; i++)
        {
            Histograms[i].Centre = centres[i];
        }
    }

    protected RandomStream Stream(int number) => new(Setup.Seed, Setup.FirstReplication, number);

    protected ModelException BadTime(double time, string subject, int line) => Setup.BadTime(time, subject, line);
}
