namespace QModel.Tests.Theory;

/// <summary>A closed form, in terms of the parameters by name.</summary>
internal delegate double Formula(IReadOnlyDictionary<string, double> p);

internal static class Formulas
{
    /// <summary>What an estimate should be: the formula, differentiated numerically as the estimate is.</summary>
    public static double TruthFor(this Formula formula, Estimate estimate, PointResult point) =>
        estimate.Wrt.Aggregate(formula, (inner, name) => By(inner, name, estimate.Method == "step"))(point.Parameters);

    private static Formula By(Formula formula, string name, bool isWhole) => p =>
    {
        var h = 3e-4 * Math.Max(Math.Abs(p[name]), 0.01);
        return isWhole ? At(1) - At(0) : (8 * (At(h) - At(-h)) - (At(2 * h) - At(-2 * h))) / (12 * h);

        double At(double shift) => formula(new Dictionary<string, double>(p) { [name] = p[name] + shift });
    };
}
