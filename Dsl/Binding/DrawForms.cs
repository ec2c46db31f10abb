using QModel.Dsl.Diagnostics;
using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;
using static QModel.Dsl.Symbolic.Algebra;

namespace QModel.Dsl.Binding;

/// <param name="Power">1 if it has the unit of the draw, -1 if the inverse, 0 if it has none.</param>
internal sealed record DrawArgument(string Name, int Power, Domain Domain);

/// <summary>One way to write a distribution.</summary>
/// <param name="Convert">From these arguments to those of the <see cref="Models.Family"/>.</param>
internal sealed record DrawForm(string Name, Family Family, DrawArgument[] Arguments, Func<Expr[], Expr[]>? Convert = null);

internal static class DrawForms
{
    private static readonly DrawArgument Mean = new("mean", 1, Domain.Positive);
    private static readonly DrawArgument Cv = new("cv", 0, Domain.Positive);
    private static readonly DrawArgument Shape = new("shape", 0, Domain.Positive);
    private static readonly DrawArgument Scale = new("scale", 1, Domain.Positive);
    private static readonly DrawArgument Least = new("min", 1, Domain.Finite);
    private static readonly DrawArgument Most = new("max", 1, Domain.Finite);

    private static readonly DrawForm[] All =
    [
        new("exponential", Family.Exponential, [Mean]),
        new("exponential", Family.Exponential, [new("rate", -1, Domain.Positive)], x => [1 / x[0]]),
        new("erlang", Family.Erlang, [new("k", 0, Domain.Whole(1, Limits.ErlangPhases)), Mean]),
        new("gamma", Family.Gamma, [Mean, Cv], x => [1 / (x[1] * x[1]), x[0] * (x[1] * x[1])]),
        new("gamma", Family.Gamma, [Shape, Scale]),
        new("lognormal", Family.Lognormal, [Mean, Cv], x => [Log(x[0]) - (0.5 * Log(1 + (x[1] * x[1]))), Sqrt(Log(1 + (x[1] * x[1])))]),
        new("lognormal", Family.Lognormal, [new("mu", 0, Domain.Finite), new("sigma", 0, Domain.Positive)]),
        new("hyperexponential", Family.Hyperexponential, [Mean, new("cv", 0, Domain.AtLeast(1))]),
        new("uniform", Family.Uniform, [Least, Most]),
        new("triangular", Family.Triangular, [Least, new("mode", 1, Domain.Finite), Most]),
        new("weibull", Family.Weibull, [Shape, Scale]),
        new("pareto", Family.Pareto, [Shape, Scale]),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(form => form.Name).Distinct()];

    public static IReadOnlyList<DrawForm> Of(string name) => [.. All.Where(form => form.Name == name)];

    public static string Usage(string name) =>
        Wording.Either(Of(name).Select(form => $"{name}({string.Join(", ", form.Arguments.Select(argument => argument.Name + ": ..."))})"));
}
