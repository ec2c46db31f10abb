namespace QModel.Dsl.Symbolic;

/// <summary>Recognises expressions that are linear or polynomial in some of their leaves.</summary>
internal static class Polynomials
{
    /// <summary>The degree in the nodes that <paramref name="isVariable"/> picks, or null if it is no polynomial in them.</summary>
    /// <param name="isResolved">Steps and kinks that are known not to switch, so that either branch may be taken.</param>
    public static int? Degree(this Expr e, Func<Expr, bool> isVariable, Func<Apply, bool>? isResolved = null)
    {
        var degrees = new Dictionary<Expr, int?>();
        foreach (var node in e.Nodes())
        {
            int?[] d = [.. node.Operands.Select(operand => degrees[operand])];
            degrees[node] = isVariable(node) ? 1 : node is Apply apply && d.Any(degree => degree != 0) ? Combine(apply, d, isResolved) : 0;
        }

        return degrees[e];
    }

    /// <summary>Splits an expression that is linear in the given parts into its constant and their coefficients.</summary>
    public static (Expr Constant, IReadOnlyList<Expr> Coefficients)? AsLinear(this Expr e, IReadOnlyList<Expr> parts)
    {
        var named = new Dictionary<Expr, Expr>();
        foreach (var part in parts)
        {
            named[part] = new Symbol("#" + named.Count);
        }

        var variables = new HashSet<Expr>(named.Values);
        var linear = e.Replace(node => named.TryGetValue(node, out var symbol) ? symbol : null);
        return linear.Degree(variables.Contains) <= 1
            ? (linear.Replace(node => variables.Contains(node) ? Algebra.Zero : null), [.. parts.Select(part => linear.By(named[part]))])
            : null;
    }

    private static int? Combine(Apply e, int?[] d, Func<Apply, bool>? isResolved)
    {
        if (d.Contains(null))
        {
            return null;
        }

        return e.Op switch
        {
            Op.Add or Op.Subtract or Op.Negate => d.Max(),
            Op.Multiply => Small(d[0] + d[1]),
            Op.Divide when d[1] == 0 => d[0],
            Op.Power when e.Operands[1] is Number { Value: >= 0 and <= 64 and var power } && power % 1 == 0 => Small(d[0] * (int)power),
            Op.If when d[0] == 0 => d.Max(),
            Op.Min or Op.Max or Op.Abs when isResolved?.Invoke(e) == true => d.Max(),
            Op.Less or Op.LessOrEqual or Op.Equal when isResolved?.Invoke(e) == true => 0,
            _ => null,
        };
    }

    private static int? Small(int? degree) => degree <= 64 ? degree : null;
}
