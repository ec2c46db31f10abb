using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;
using QModel.Generator.Writing;
using static QModel.Dsl.Symbolic.Algebra;

namespace QModel.Generator.Loops;

/// <summary>
/// Writes a draw as its inverse distribution function of parameter-free variates, so that it differentiates like any expression.
/// Where that inverse has no closed form, the derivative is set by hand as −(∂F/∂θ) / density.
/// </summary>
internal sealed class DrawWriter(KernelClass kernel, ExprWriter writer, Tangents tangents, IVariates variates)
{
    // Up to here, summing exponentials is faster than rejection.
    private const int MostSummedPhases = 8;

    /// <param name="a">The draw's arguments as they are this time.</param>
    public Expr Write(Draw draw, IReadOnlyList<Expr> a)
    {
        var z = draw.Rho is null ? null : Driver(draw.Rho);
        return draw.Family switch
        {
            Family.Exponential => a[0] * Exponential(z),
            Family.Erlang when z is null && a[0] is Number { Value: <= MostSummedPhases } k => a[1] / k * Sum(Enumerable.Range(0, (int)k.Value).Select(_ => Exponential(z))),
            Family.Erlang => a[1] / a[0] * Gamma(a[0], z),
            Family.Gamma => a[1] * Gamma(a[0], z),
            Family.Lognormal => Exp(a[0] + a[1] * (z ?? variates.Next(writer, Variate.Normal))),
            Family.Hyperexponential => a[0] * Hyperexponential(Densities.FastShare(a[1]), z),
            Family.Uniform => a[0] + (a[1] - a[0]) * Uniform(z),
            Family.Triangular => Triangular(a[0], a[1], a[2], Uniform(z)),
            Family.Weibull => a[1] * Power(Exponential(z), 1 / a[0]),
            Family.Pareto => a[1] * Exp(Exponential(z) / a[0]),
            _ => writer.Declare($"Special.Pick({kernel.Column((Column)draw.Arguments[0], sorted: z is not null)}, {writer.Write(Uniform(z))})", "cell"),
        };
    }

    /// <summary>Declares the value of one of the runtime's special functions.</summary>
    public static Symbol Call(ExprWriter writer, string function, IEnumerable<Expr> arguments) =>
        writer.Declare($"Special.{function}({string.Join(", ", arguments.Select(writer.Write))})", function);

    private static Expr Triangular(Expr min, Expr mode, Expr max, Expr u) => If(
        LessOrEqual((max - min) * u, mode - min),
        min + Sqrt((max - min) * (mode - min) * u),
        max - Sqrt((max - min) * (max - mode) * (1 - u)));

    private static Expr NormalDensity(Expr z) => Exp(-0.5 * z * z) * (1 / Math.Sqrt(2 * Math.PI));

    // The Gaussian AR(1) sequence behind a correlated draw.
    private Expr Driver(Expr rho)
    {
        var state = variates.NormalField();
        foreach (var channel in tangents.PathChannels.Where(c => !tangents.Of(rho, c).IsZero()))
        {
            tangents.Set(state, channel, new Symbol(kernel.Field(kernel.Dialect.Type, null, tangents.NameOf([state.Name], channel))));
        }

        var next = tangents.Let(writer, rho * state + Sqrt(1 - rho * rho) * variates.Next(writer, Variate.Normal), "driven");
        tangents.Assign(writer, state, next);
        return next;
    }

    private Expr Uniform(Expr? z) => z is null ? variates.Next(writer, Variate.Uniform) : 1 - Survival(z);

    private Expr Exponential(Expr? z) => z is null ? variates.Next(writer, Variate.Exponential) : -Log(Survival(z));

    private Symbol Survival(Expr z) => WithSlopes(Call("NormalSurvival", z), (z, _ => -NormalDensity(z)));

    private Symbol Gamma(Expr shape, Expr? z) => WithSlopes(
        z is null ? variates.Gamma(writer, shape) : Call("GammaOfNormal", shape, z),
        (shape, x => Call("GammaSlope", shape, x)),
        (z ?? Zero, x => NormalDensity(z!) * Exp(LogGamma(shape) + x - (shape - 1) * Log(x))));

    // With mean 1. Everything is relative to the slow phase's tail, so that nothing underflows.
    private Symbol Hyperexponential(Expr share, Expr? z)
    {
        var (rest, e) = (1 - share, Exponential(z));
        var variate = z is null
            ? writer.Declare(writer.Write(e * If(Less(Uniform(z), share), 0.5 / share, 0.5 / rest)), "mixture")
            : Call("HyperexponentialOf", share, e);
        return WithSlopes(
            variate,
            (share, x => (Fast(x) * (1 - 2 * share * x) - (1 - 2 * rest * x)) / Density(x)),
            (z is null ? Zero : e, x => (share * Fast(x) + rest) / Density(x)));

        Expr Fast(Expr x) => Exp(2 * (rest - share) * x);
        Expr Density(Expr x) => 2 * share * share * Fast(x) + 2 * rest * rest;
    }

    private Symbol Call(string function, params Expr[] arguments) => Call(writer, function, arguments);

    // The chain rule by hand. A partial derivative is only written if some channel moves its argument.
    private Symbol WithSlopes(Symbol value, params (Expr Argument, Func<Expr, Expr> Partial)[] inputs)
    {
        var partials = inputs.Select(input => new Lazy<Expr>(() => input.Partial(value))).ToArray();
        foreach (var channel in tangents.PathChannels)
        {
            var terms = inputs.Select((input, i) => tangents.Of(input.Argument, channel) is var slope && slope.IsZero() ? Zero : partials[i].Value * slope);
            tangents.Set(value, channel, writer.Let(Sum(terms), tangents.NameOf([value.Name], channel)));
        }

        return value;
    }
}
