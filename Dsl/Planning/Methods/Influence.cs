using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;

namespace QModel.Dsl.Planning;

/// <summary>The places where a parameter enters a model.</summary>
internal sealed class Influence
{
    public Influence(QueueingModel model, Parameter parameter)
    {
        Parameter = parameter;
        Services = [.. model.Queues.Where(queue => Enters(queue.Visits.Select(visit => visit.Service.Value)))];
        Patience = [.. model.Queues.Where(queue => Enters(queue.Visits.Select(visit => visit.Patience?.Value)))];
        Speeds = [.. model.Queues.Where(queue => Enters(queue.Speed))];
        Routing = [.. model.Queues.Where(queue => Enters(queue.Visits.SelectMany(visit => visit.Routes).Select(route => route.Probability)))];
        Starts = [.. model.Origins.Where(origin => Enters(origin.Routes.Select(route => route.Probability)))];
        Arrivals = [.. model.Sources.Where(source => Enters(PartsOf(source.Arrivals)))];
        Factors = [.. model.Sources.Where(source => Enters(source.Factor))];
    }

    public Parameter Parameter { get; }

    public IReadOnlyList<Station> Services { get; }

    public IReadOnlyList<Station> Patience { get; }

    public IReadOnlyList<Station> Speeds { get; }

    /// <summary>The queues whose routes it enters.</summary>
    public IReadOnlyList<Station> Routing { get; }

    /// <summary>The origins whose routes it enters.</summary>
    public IReadOnlyList<Origin> Starts { get; }

    public IReadOnlyList<Source> Arrivals { get; }

    public IReadOnlyList<Source> Factors { get; }

    public bool EntersMoreThanArrivals => Services.Count + Patience.Count + Speeds.Count + Routing.Count + Starts.Count + Factors.Count > 0;

    /// <summary>The service, patience and interarrival times that it enters.</summary>
    public IEnumerable<Duration> Times =>
        Services.Concat(Patience).SelectMany(queue => queue.Visits).SelectMany(visit => new[] { visit.Service, visit.Patience }).OfType<Duration>()
            .Concat(Arrivals.Select(source => source.Arrivals).Where(arrivals => arrivals is DrawnArrivals or ReplayedArrivals).Select(gaps => new Duration(PartsOf(gaps).Single(), gaps.Place)))
            .Distinct().Where(time => time.Value.Mentions(Parameter));

    public static IEnumerable<Expr> PartsOf(Arrivals arrivals) => arrivals switch
    {
        PoissonArrivals poisson => [poisson.Rate],
        MmppArrivals mmpp => mmpp.Rates.Concat(mmpp.Stays),
        DrawnArrivals drawn => [drawn.Gap],
        _ => [((ReplayedArrivals)arrivals).Gap],
    };

    private bool Enters(IEnumerable<Expr?> parts) => parts.Any(part => part?.Mentions(Parameter) == true);
}
