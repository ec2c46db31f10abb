using QModel.Dsl.Analysis;
using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;

namespace QModel.Dsl.Planning;

/// <summary>Where <c>virtual</c> and <c>phantom</c> are valid: one customer more, or one fewer.</summary>
internal static class CouplingRule
{
    public static Refusal? RefuseVirtual(Question question)
    {
        var (influence, name) = (question.Influence, question.Parameter.Name);
        if (influence.Arrivals.FirstOrDefault(source => source.Arrivals is not PoissonArrivals) is { } other)
        {
            return new($"the arrivals of '{other.Name}' are not Poisson");
        }

        return influence.Arrivals.Count == 0 ? new($"'{name}' does not enter the rate of a Poisson source")
            : influence.EntersMoreThanArrivals ? new($"'{name}' changes more than the rate of a Poisson source")
            : question.Model.Populations.FirstOrDefault() is { } population ? new($"two paths would never agree again on where the population '{population.Name}' is")
            : question.Model.IsReplay || question.IsFromEmpty ? new("it needs a steady state")
            : question.Setting.Unit == RunUnit.Cycles ? new("it needs a run of customers, not of cycles")
            : Randomness.Times(question.Model).Any(Randomness.IsCorrelated) ? new("one customer more would shift a correlated sequence for good")
            : WeightRule.RefuseMovingLevel(question);
    }

    public static Refusal? RefusePhantom(Question question) => RefuseVirtual(question)
        ?? (WeightRule.Chances(question.Influence).Any(rate => rate.At(question.Setting.Values) <= 0) ? new("at a Poisson rate of 0 there is nobody to remove") : null);

    /// <summary>The condition on the parameters under which every arrival rate is 0.</summary>
    public static Expr NobodyArrives(QueueingModel model) => model.Origins.Select(origin => origin switch
    {
        Source { Arrivals: PoissonArrivals poisson } => Algebra.Equal(poisson.Rate, 0),

        // Pareto gaps may have an infinite mean and still come to an end.
        Source { Arrivals: DrawnArrivals drawn } when !drawn.Gap.AllNodes().Any(node => node is Draw { Family: Family.Pareto }) && Moments.Mean(drawn.Gap) is { } mean =>
            Algebra.Equal(1 / mean, 0),
        _ => Algebra.Zero,
    }).DefaultIfEmpty(Algebra.Zero).Aggregate(Algebra.And);

    /// <summary>Why light traffic cannot give a measure, or its derivatives of this order in the arrival rate; null if it can.</summary>
    public static string? RefuseLightTraffic(QueueingModel model, Expr measure, Influence? influence, int order)
    {
        var averages = Quantities.AveragesIn(measure);
        var isRenewal = model.Sources.First().Arrivals is not PoissonArrivals;
        return model.Origins.Count > 1 ? "it is worked out for one source only"
            : averages.Any(average => average is Quantile) ? "it does not cover quantiles"
            : averages.Any(average => average.Sample.Over == Over.RunsFromEmpty) ? "there is no n-th customer"
            : Randomness.Times(model).Any(Randomness.IsCorrelated) ? "it does not cover correlated draws"
            : influence is null ? null
            : influence.EntersMoreThanArrivals || averages.Any(average => average.Mentions(influence.Parameter)) ? $"'{influence.Parameter.Name}' changes more than the arrival rate"
            : isRenewal && order > 1 ? "second derivatives need Poisson arrivals"
            : isRenewal && averages.Any(average => average.Sample.Over != Over.Time) ? "the derivative of an average over customers needs Poisson arrivals"
            : null;
    }
}
