using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;

namespace QModel.Dsl.Planning;

/// <summary>Where <c>ipa</c> and <c>smoothed</c> are valid. Both need a continuous path; only the second copes with a measure that jumps.</summary>
internal static class SmoothingRule
{
    public static Refusal? RefuseIpa(Question question) => First(question, (path, average) => path.Refuse() ?? JumpOf(question, path, average));

    public static Refusal? RefuseSmoothed(Question question) => First(question, (path, average) => path.Refuse() ?? (path.Moves && average.IsAboutBusyPeriods() ? OfMerging(question) : null));

    private static Refusal? First(Question question, Func<PathRule, Average, Refusal?> refuse) =>
        question.Averages.Select(average => refuse(new PathRule(question, average), average)).FirstOrDefault(refusal => refusal is not null);

    private static Refusal? JumpOf(Question question, PathRule path, Average average) =>
        path.Moves && average.IsAboutBusyPeriods() ? Refusal.Bias("a small change merges two busy periods")
        : !path.Moves && !average.Mentions(question.Parameter) ? null
        : average is Quantile ? Refusal.Bias("a quantile follows one observation at a time, whose derivative does not settle")
        : average.Sample.Over != Over.Time && Quantities.JumpsOf(average.Function()).Count > 0 ? Refusal.Bias("the measure is a step, and so flat along every path")
        : null;

    // Only the recursion knows the rate at which busy periods merge.
    private static Refusal? OfMerging(Question question) =>
        !Line.Fits(question.Setting, question.Averages) ? new("the merging of busy periods is worked out only for one FCFS server that a source feeds directly")
        : Renewal.Of(question.Model.Sources.Single().Arrivals) is null ? new("the merging of busy periods needs independent gaps, each one draw with a density")
        : null;
}
