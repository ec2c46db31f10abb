using QModel.Dsl.Diagnostics;
using QModel.Dsl.Symbolic;

namespace QModel.Dsl.Models;

/// <summary>Each family with the one list of arguments that the binder converts every spelling to.</summary>
internal enum Family
{
    /// <summary>mean</summary>
    Exponential,

    /// <summary>k, mean</summary>
    Erlang,

    /// <summary>shape, scale</summary>
    Gamma,

    /// <summary>mu, sigma</summary>
    Lognormal,

    /// <summary>mean, cv</summary>
    Hyperexponential,

    /// <summary>min, max</summary>
    Uniform,

    /// <summary>min, mode, max</summary>
    Triangular,

    /// <summary>shape, scale</summary>
    Weibull,

    /// <summary>shape, scale</summary>
    Pareto,

    /// <summary>a <see cref="Column"/></summary>
    Empirical,
}

/// <summary>One random draw, independent of every draw with another <paramref name="Id"/>. Its arguments may hold draws and columns.</summary>
/// <param name="Rho">If <c>correlated</c>: the fixed lag-one correlation of the Gaussian sequence behind it.</param>
internal sealed record Draw(int Id, Family Family, IReadOnlyList<Expr> Arguments, Expr? Rho, Place Place) : Expr
{
    public override int Size { get; } = (int)Math.Min(int.MaxValue, 1 + Arguments.Sum(argument => (long)argument.Size));

    public override int Depth { get; } = 1 + Arguments.Max(argument => argument.Depth);

    public bool Equals(Draw? other) => other is not null && Id == other.Id;

    public override int GetHashCode() => Id;
}
