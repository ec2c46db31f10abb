using QModel.Dsl.Analysis;
using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;

namespace QModel.Dsl.Planning;

/// <summary>Where <c>score</c> and <c>covariance</c> are valid. Both keep the path, and differentiate how likely it is.</summary>
internal static class WeightRule
{
    public static Refusal? RefuseScore(Question question)
    {
        var (influence, name) = (question.Influence, question.Parameter.Name);
        if (influence.Speeds is [var queue, ..])
        {
            return new($"'{name}' enters the speed of '{queue.Name}', which is no density or probability");
        }

        return influence.Times.FirstOrDefault(time => Likelihood.Score(time.Value, question.Parameter) is null) is { } moved
            ? Refusal.Bias(FormattableString.Invariant($"'{name}' moves the time on line {moved.Place.Line} itself, or its range, and not only its density"))
            : RefuseUnseen(question) ?? RefuseMovingLevel(question);
    }

    public static Refusal? RefuseCovariance(Question question) =>
        ProductForm.Obstacle(question.Model) is { } obstacle ? new(obstacle.Reason)
        : ProductForm.AsCountAverages(question.Model, question.Measure) is null ? new("the measure does not follow from the counts")
        : question.Influence.Times.FirstOrDefault(time => Moments.Mean(time.Value) is null) is { } time
            ? new(FormattableString.Invariant($"the mean of the time on line {time.Place.Line} has no closed form"))
            : RefuseUnseen(question);

    /// <summary>The rates and probabilities that the parameter moves. Where one is 0, no path shows what it would bring.</summary>
    public static IEnumerable<Expr> Chances(Influence influence)
    {
        var lists = influence.Routing.SelectMany(queue => queue.Visits).Select(visit => visit.Routes).Concat(influence.Starts.Select(origin => origin.Routes));
        return lists.SelectMany(routes => routes.Select(route => route.Probability).Concat(Leaving(routes)))
            .Concat(influence.Arrivals.Select(source => source.Arrivals).Where(arrivals => arrivals is PoissonArrivals or MmppArrivals).SelectMany(Influence.PartsOf))
            .Concat(influence.Factors.SelectMany(source => source.Factor))
            .Where(chance => chance.Mentions(influence.Parameter)).Distinct();

        // Probabilities that are made to sum to 1 leave nobody over, at any value of the parameter.
        IEnumerable<Expr> Leaving(IReadOnlyList<Route> routes) =>
            routes.Count > 0 && !routes[routes.Count - 1].TakesRest && 1 - Algebra.Sum(routes.Select(route => route.Probability)) is var left
            && !Samples.IsConstant(left, influence.Parameter) ? [left] : [];
    }

    /// <summary>Reweighting holds the path fixed, and with it the moment at which a workload falls past a level.</summary>
    public static Refusal? RefuseMovingLevel(Question question) =>
        question.Averages.Any(average => average.Uses(QuantityKind.Workload) && average.Function().Mentions(question.Parameter))
            ? new($"'{question.Parameter.Name}' also stands inside an average of the workload")
            : null;

    private static Refusal? RefuseUnseen(Question question) => Chances(question.Influence).Any(chance => chance.At(question.Setting.Values) <= 0)
        ? Refusal.Bias($"'{question.Parameter.Name}' moves a rate or a probability that is 0, so no path shows what it would bring")
        : null;
}
