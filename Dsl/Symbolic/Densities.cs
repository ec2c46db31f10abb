using QModel.Dsl.Models;
using static QModel.Dsl.Symbolic.Algebra;

namespace QModel.Dsl.Symbolic;

/// <summary>Each family's density and tail as expressions. The arguments are in the order that <see cref="Family"/> gives.</summary>
internal static class Densities
{
    private const int MostSummedPhases = 8;

    /// <summary>The probability of the faster phase of a hyperexponential with balanced means.</summary>
    public static Expr FastShare(Expr cv) => 0.5 + 0.5 * Sqrt((cv * cv - 1) / (cv * cv + 1));

    /// <summary>The log density at a point of the support; null if the family has none.</summary>
    public static Expr? LogDensity(Family family, IReadOnlyList<Expr> a, Expr x) => family switch
    {
        Family.Exponential => -Log(a[0]) - x * (1 / a[0]),
        Family.Erlang => LogDensity(Family.Gamma, [a[0], a[1] / a[0]], x),
        Family.Gamma => (a[0] - 1) * Log(x) - x * (1 / a[1]) - (a[0] * Log(a[1]) + LogGamma(a[0])),
        Family.Lognormal => -Log(x) - Log(a[1] * Math.Sqrt(2 * Math.PI)) - 0.5 * Power((Log(x) - a[0]) / a[1], 2),
        Family.Hyperexponential => Log(Sum(Phases(a).Select(phase => phase.Share * phase.Rate * Exp(-phase.Rate * x)))),
        Family.Uniform => -Log(a[1] - a[0]),
        Family.Triangular => Log(2 / (a[2] - a[0])) + If(Less(x, a[1]), Log(x - a[0]) - Log(a[1] - a[0]), Log(a[2] - x) - Log(a[2] - a[1])),
        Family.Weibull => Log(a[0] / a[1]) + (a[0] - 1) * Log(x / a[1]) - Power(x / a[1], a[0]),
        Family.Pareto => Log(a[0]) + a[0] * Log(a[1]) - (a[0] + 1) * Log(x),
        _ => null,
    };

    /// <summary>The arguments that say where the support ends, other than at 0 and infinity.</summary>
    public static IEnumerable<Expr> Bounds(Draw draw) => draw.Family switch
    {
        Family.Uniform or Family.Triangular => [draw.Arguments[0], draw.Arguments[draw.Arguments.Count - 1]],
        Family.Pareto => [draw.Arguments[1]],
        _ => [],
    };

    /// <summary>Minus the log of the chance to exceed x, for x above 0; null if that needs a special function.</summary>
    public static Expr? CumulativeHazard(Family family, IReadOnlyList<Expr> a, Expr x) => family switch
    {
        Family.Exponential => x * (1 / a[0]),
        Family.Erlang when a[0] is Number { Value: <= MostSummedPhases } k => ErlangHazard((int)k.Value, x * (k / a[1])),
        Family.Hyperexponential => -Log(Sum(Phases(a).Select(phase => phase.Share * Exp(-phase.Rate * x)))),
        Family.Uniform => If(Less(a[0], x), Log(a[1] - a[0]) - Log(a[1] - x), Zero),
        Family.Triangular => If(
            Less(a[1], x),
            Log((a[2] - a[0]) * (a[2] - a[1])) - 2 * Log(a[2] - x),
            If(Less(a[0], x), -Log(1 - Power(x - a[0], 2) / ((a[2] - a[0]) * (a[1] - a[0]))), Zero)),
        Family.Weibull => Power(x / a[1], a[0]),
        Family.Pareto => If(Less(a[1], x), a[0] * Log(x / a[1]), Zero),
        _ => null,
    };

    private static Expr ErlangHazard(int k, Expr y) => y - Log(Enumerable.Range(1, k - 1).Reverse().Aggregate(One, (inner, j) => 1 + y * (1.0 / j) * inner));

    private static IEnumerable<(Expr Share, Expr Rate)> Phases(IReadOnlyList<Expr> a) =>
        new[] { FastShare(a[1]), 1 - FastShare(a[1]) }.Select(share => (share, 2 * share / a[0]));
}
