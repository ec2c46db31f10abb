using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;

namespace QModel.Dsl.Planning;

/// <summary>Independent gaps with a known hazard rate: <paramref name="Shift"/> + <paramref name="Scale"/> × <paramref name="Draw"/>.</summary>
internal sealed record Renewal(Expr Shift, Expr Scale, Draw Draw)
{
    /// <summary>Null if the arrivals are not of this kind.</summary>
    public static Renewal? Of(Arrivals arrivals) => arrivals switch
    {
        PoissonArrivals poisson => new(Algebra.Zero, Algebra.One, new Draw(-1, Family.Exponential, [1 / poisson.Rate], null, arrivals.Place)),
        DrawnArrivals { Gap: var gap } when gap.Nodes().OfType<Draw>().ToList() is [{ Rho: null, Family: not Family.Empirical } draw]
            && draw.Arguments.All(argument => argument.IsFixed())
            && !gap.Nodes().Any(node => node is Apply { Op: Op.Negate or Op.Subtract } && !node.IsFixed())
            && gap.AsLinear([draw]) is var (shift, scales) && shift.IsFixed() && scales[0].IsFixed() => new(shift, scales[0], draw),
        _ => null,
    };
}
