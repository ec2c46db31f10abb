namespace QModel.Tests.Theory;

/// <summary>A closed form, in terms of the parameters by name.</summary>
internal delegate double Formula(IReadOnlyDictionary<string, double> p);

internal static class FormulaAssertions
{
    /// <summary>Holds a measure's value and all its derivatives to a closed form, which is differentiated numerically.</summary>
    public static PointResult ShouldMatch(this PointResult point, string measure, Formula formula, double within = 0.03)
    {
        var estimates = point.Estimates.Where(estimate => estimate.Measure == measure).ToList();
        Assert.NotEmpty(estimates);
        foreach (var estimate in estimates)
        {
            // Rounded, so that the error of the numerical derivative does not count against a simulated 0.
            estimate.ShouldBeNear(Math.Round(estimate.Wrt.Aggregate(formula, (inner, name) => By(inner, name, estimate.Method == "step"))(point.Parameters), 8), within);
        }

        return point;
    }

    private static Formula By(Formula formula, string name, bool isWhole) => p =>
    {
        var h = 1e-3 * Math.Max(Math.Abs(p[name]), 0.01);
        return isWhole ? At(1) - At(0) : (8 * (At(h) - At(-h)) - (At(2 * h) - At(-2 * h))) / (12 * h);

        double At(double shift) => formula(new Dictionary<string, double>(p) { [name] = p[name] + shift });
    };
}
