using QModel.Estimation;

namespace QModel.CompilerServices;

/// <summary>One way of estimating some measures and their derivatives: a generated loop, or the solver.</summary>
public abstract class Pass
{
    private protected Pass()
    {
    }

    /// <summary>The parameter that each channel differentiates against. These are the directions of the pass's jets.</summary>
    public required int[] Channels { get; init; }

    /// <summary>2 if the pass itself gives second derivatives.</summary>
    public int Order { get; init; } = 1;

    /// <summary>Events may coincide, so that a path derivative depends on its side.</summary>
    public bool TiesPossible { get; init; }

    /// <summary>Gives the pass's measures from the parameters and its averages.</summary>
    public required Func<Jet[], Jet[], Jet[]> Combine { get; init; }

    internal abstract PassRun Start(PassInput input);
}
