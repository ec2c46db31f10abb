using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;

namespace QModel.Dsl.Planning;

/// <summary>What kind of chance there is in a model.</summary>
internal static class Randomness
{
    public static bool IsRandom(QueueingModel model) =>
        model.Sources.Any(source => source.Arrivals is PoissonArrivals or MmppArrivals)
        || Times(model).Any(time => time.Nodes().Any(node => node is Draw))
        || model.Origins.SelectMany(origin => origin.Routes).Concat(model.Queues.SelectMany(queue => queue.Visits).SelectMany(visit => visit.Routes))
            .Any(route => !route.Probability.IsOne());

    public static bool IsCorrelated(Expr time) => time.AllNodes().Any(node => node is Draw { Rho: not null });

    /// <summary>Whether the model starts afresh whenever a customer arrives to find it empty.</summary>
    public static bool Regenerates(QueueingModel model) =>
        !model.Populations.Any()
        && !Times(model).Any(IsCorrelated)
        && (model.Sources.All(source => source.Arrivals is PoissonArrivals) || model.Sources.ToList() is [{ Arrivals: DrawnArrivals }]);

    /// <summary>Whether two events can fall on one instant. It takes two times without a density, or one that a customer can meet twice.</summary>
    public static bool TiesPossible(QueueingModel model) => Times(model).Count(time => !HasDensity(time)) switch
    {
        0 => false,
        1 => model.Populations.Any() || model.Queues.Any(queue => Topology.IsOnCycle(model, queue.Index)),
        _ => true,
    };

    /// <summary>Whether a service can lift the workload exactly onto a step of an average, as a constant one does at an empty queue.</summary>
    public static bool CanLandOnStep(QueueingModel model, Average average) =>
        average.Uses(QuantityKind.Workload) && Quantities.JumpsOf(average.Function()).Count > 0
        && Topology.ReadBy(model, average).SelectMany(queue => model.Queues[queue].Visits).Any(visit => !HasDensity(visit.Service.Value));

    /// <summary>Every service, patience and interarrival expression, once each.</summary>
    public static IEnumerable<Expr> Times(QueueingModel model) =>
        model.Queues.SelectMany(queue => queue.Visits.SelectMany(visit => new[] { visit.Service, visit.Patience }).OfType<Duration>().Distinct()).Select(time => time.Value)
            .Concat(model.Sources.Select(source => (source.Arrivals as DrawnArrivals)?.Gap ?? (source.Arrivals as ReplayedArrivals)?.Gap).OfType<Expr>());

    private static bool HasDensity(Expr time) => time switch
    {
        Draw draw => draw.Family != Family.Empirical,
        Apply { Op: Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Negate or Op.Exp or Op.Log or Op.Sqrt or Op.Power or Op.Abs } => time.Operands.Any(HasDensity),
        Apply { Op: Op.Min or Op.Max } => time.Operands.All(HasDensity),
        Apply { Op: Op.If } => time.Operands.Skip(1).All(HasDensity),
        _ => false,
    };
}
