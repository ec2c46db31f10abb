using QModel.CompilerServices;
using QModel.Estimation;

namespace QModel.Simulation;

/// <summary>A simulation whose intervals come from the spread between independent replications.</summary>
internal sealed class ReplicatedRun(SimulationPass pass, KernelSetup setup) : PassRun
{
    // A multiple of every vector width.
    private const int PilotReplications = 8;
    private const int PilotRounds = 4;

    private readonly RunLayout layout = setup.Input.Layout;
    private Replications? replications;
    private double[] centres = setup.Centres;
    private long stepsEach;
    private long discarded;

    public override long Customers => (long)(replications?.Tallies.Sum(tally => tally.Customers) ?? 0);

    public override long Work => Customers + discarded;

    public override void AdvanceTo(long length)
    {
        var steps = Math.Max(1, (length + layout.Replications - 1) / layout.Replications) - stepsEach;
        if (replications is null)
        {
            centres = QuantileReader.AnyIn(pass) ? LocateQuantiles(steps) : centres;
            replications = new Replications(pass, setup with { Centres = centres }, layout.Replications);
            discarded += layout.Warmup * layout.Replications;
        }

        replications.Advance(layout.Warmup, steps, setup.Input.Settings.Progress);
        stepsEach += steps;
    }

    public override PassReading Read() => new TallyReader(pass, setup with { Centres = centres }, replications!.Tallies).Read();

    // Each round moves the finest bins closer to the quantile, and onto it exactly if it is an atom.
    private double[] LocateQuantiles(long stepsOfRun)
    {
        var pilot = new Replications(pass, setup with { FirstReplication = -PilotReplications }, PilotReplications);
        var steps = Math.Max(Math.Min(stepsOfRun, 1024), stepsOfRun / 64);
        var found = setup.Centres;
        for (var round = 0; round < PilotRounds; round++)
        {
            pilot.Advance(layout.Warmup, steps);
            found = QuantileReader.Centres(pass, setup with { Centres = found }, Tally.Sum(setup.Layout, pilot.Tallies));
            pilot.Restart(found);
        }

        discarded += PilotReplications * (layout.Warmup + PilotRounds * steps);
        return found;
    }
}
