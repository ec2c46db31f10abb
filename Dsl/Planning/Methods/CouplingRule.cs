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

    /// <summary>Whether nobody arrives at all.</summary>
    public static bool IsLightTraffic(QueueingModel model, IReadOnlyList<double> values) => model.Origins.Count > 0 && model.Origins.All(origin => origin switch
    {
        Source { Arrivals: PoissonArrivals poisson } => poisson.Rate.At(values) == 0,
        Source { Arrivals: DrawnArrivals drawn } => Moments.Mean(drawn.Gap)?.At(values) is double.PositiveInfinity && Moments.Order(drawn.Gap, values) > 1,
        _ => false,
    });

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
