using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;
using static QModel.Dsl.Symbolic.Algebra;

namespace QModel.Dsl.Analysis;

/// <summary>What is known in closed form of one draw, given its arguments.</summary>
internal static class DrawMoments
{
    private static readonly Expr Infinite = double.PositiveInfinity;

    /// <summary>The mean of the draw to the power k.</summary>
    public static Expr? Of(Draw draw, Expr k) => (draw.Family, draw.Arguments, (k as Number)?.Value) switch
    {
        (Family.Exponential, [var mean], _) => OfGamma(One, mean, k),
        (Family.Erlang, [_, var mean], 1) => mean,
        (Family.Erlang, [var phases, var mean], _) => OfGamma(phases, mean / phases, k),
        (Family.Gamma, [var shape, var scale], _) => OfGamma(shape, scale, k),
        (Family.Lognormal, [var mu, var sigma], _) => Exp(k * mu + k * k * sigma * sigma / 2),
        (Family.Hyperexponential, [var mean, _], 1) => mean,
        (Family.Hyperexponential, [var mean, var cv], 2) => mean * mean * (1 + cv * cv),
        (Family.Uniform, [var min, var max], 1) => (min + max) / 2,
        (Family.Uniform, [var min, var max], 2) => (min * min + min * max + max * max) / 3,
        (Family.Uniform, [var min, var max], { } power) => If(
            Less(min, max),
            (power == -1 ? Log(max / min) : (Power(max, k + 1) - Power(min, k + 1)) / (k + 1)) / (max - min),
            Power(min, k)),
        (Family.Triangular, [var a, var b, var c], 1) => (a + b + c) / 3,
        (Family.Triangular, [var a, var b, var c], 2) => (a * a + b * b + c * c + a * b + a * c + b * c) / 6,
        (Family.Weibull, [var shape, var scale], _) => IfAbove(shape, k, Power(scale, k) * Exp(LogGamma(1 + k / shape))),
        (Family.Pareto, [var shape, var scale], _) => If(Less(k, shape), Power(scale, k) * shape / (shape - k), Infinite),
        _ => null,
    };

    /// <summary>The probability that the draw is below a limit.</summary>
    public static Expr? Below(Draw draw, Expr limit) => (draw.Family, draw.Arguments) switch
    {
        // The ends count as inside, so that a probability of 0 or 1 keeps its one-sided derivative.
        (Family.Uniform, [var min, var max]) => If(Less(limit, min), Zero, If(Less(max, limit), One, (limit - min) / (max - min))),
        (Family.Exponential, [var mean]) => 1 - Exp(-Max(limit, Zero) / mean),
        _ => null,
    };

    private static Expr OfGamma(Expr shape, Expr scale, Expr k) => (k as Number)?.Value switch
    {
        1 => shape * scale,
        2 => shape * (shape + 1) * Power(scale, 2),
        _ => IfAbove(shape, k, Power(scale, k) * Exp(LogGamma(shape + k) - LogGamma(shape))),
    };

    // A density that starts like x^(shape − 1) has the negative moments above −shape only.
    private static Expr IfAbove(Expr shape, Expr k, Expr moment) => k is Number { Value: > 0 } ? moment : If(Less(-k, shape), moment, Infinite);
}
