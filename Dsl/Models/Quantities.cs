using QModel.Dsl.Symbolic;

namespace QModel.Dsl.Models;

/// <summary>Questions about the quantities inside an average.</summary>
internal static class Quantities
{
    /// <summary>What is averaged: 1 for a throughput.</summary>
    public static Expr Function(this Average average) => average switch { Mean mean => mean.Of, Quantile quantile => quantile.Of, _ => Algebra.One };

    public static IReadOnlyList<Quantity> In(Expr function) => [.. function.Nodes().OfType<Quantity>()];

    /// <summary>Whether it is a time, which a small change moves a little, as against a count.</summary>
    public static bool IsContinuous(Expr leaf) =>
        leaf is Quantity { Kind: not (QuantityKind.Count or QuantityKind.OriginCount or QuantityKind.Lost or QuantityKind.BusyCustomers) };

    /// <summary>The steps of a function that a small change in the path can cross.</summary>
    public static IReadOnlyList<Jump> JumpsOf(Expr function) => Jumps.Of(function, IsContinuous);
}
