namespace QModel.Tests.Theory;

internal static class FormulaAssertions
{
    /// <summary>Holds a measure's value and all its derivatives to a closed form.</summary>
    public static PointResult ShouldMatch(this PointResult point, string measure, Formula formula, double within = 0.03)
    {
        var estimates = point.Estimates.Where(estimate => estimate.Measure == measure).ToList();
        Assert.NotEmpty(estimates);

        // Rounded, so that the error of the numerical derivative does not count against a simulated 0.
        estimates.ForEach(estimate => estimate.ShouldBeNear(Math.Round(formula.TruthFor(estimate, point), 10), within));
        return point;
    }
}
