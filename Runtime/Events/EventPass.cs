using System.Runtime.CompilerServices;
using QModel.Estimation;
using QModel.Events;

namespace QModel.CompilerServices;

/// <summary>A pass of the scalar event loop.</summary>
public class EventPass : SimulationPass
{
    // Pilots of this pass share no random numbers with the run, nor with those that locate quantiles.
    private const int PilotReplication = -1000;

    // The shifted runs of one point must be tuned alike, or their difference would be mostly noise.
    private readonly ConditionalWeakTable<RunLayout, StrongBox<double>> piloted = [];

    internal override KernelSetup Prepare(KernelSetup setup) => setup with { Tuning = new EventTuning(this, setup.Input) };

    /// <summary>A number found by a pilot run, once for each point.</summary>
    /// <param name="measure">Given a way to start loops that are not yet tuned.</param>
    private protected double Pilot(KernelSetup setup, Func<Func<EventKernel>, double> measure)
    {
        var pilot = setup with { FirstReplication = PilotReplication, Tuning = new EventTuning(this, setup.Input) };
        return piloted.GetValue(setup.Input.Layout, _ => new(measure(() => (EventKernel)CreateKernel(pilot)))).Value;
    }
}
