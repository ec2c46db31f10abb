using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;

namespace QModel.Dsl.Planning;

/// <summary>
/// Whether a small change of a parameter moves the path only a little, as far as one average can see. Only the queues
/// that lie both downstream of the parameter and upstream of the average matter.
/// </summary>
internal sealed class PathRule
{
    private readonly QueueingModel model;
    private readonly Influence influence;
    private readonly Average average;
    private readonly HashSet<int> upstream;
    private readonly HashSet<int> affected;

    public PathRule(Question question, Average average)
    {
        (model, influence, this.average) = (question.Model, question.Influence, average);
        upstream = Topology.Upstream(model, Topology.ReadBy(model, average));
        var moved = influence.Services.Select(queue => queue.Index).Concat(influence.Arrivals.SelectMany(source => source.Routes).Select(route => route.Queue));
        affected = [.. Topology.Downstream(model, moved.Where(upstream.Contains)).Where(upstream.Contains)];
    }

    /// <summary>Whether anything that the average looks at moves at all.</summary>
    public bool Moves => affected.Count > 0;

    /// <summary>Null if the event times are continuous in the parameter.</summary>
    public Refusal? Refuse() => OfChoices() ?? OfArrivals() ?? OfTimes() ?? Affected().Select(OfQueue).FirstOrDefault(refusal => refusal is not null) ?? OfSwaps();

    // Whether a step in the time lies where the parameter and chance together decide.
    private static bool CanJump(Expr time, Parameter parameter) =>
        Jumps.Of(time, leaf => leaf.Mentions(parameter)).Any(jump => !jump.Level.IsFixed())
        || time.Nodes().OfType<Draw>().SelectMany(draw => draw.Arguments).Any(argument => CanJump(argument, parameter));

    private static bool TellsCustomersApart(Station queue) => queue.Visits.Any(visit =>
        visit.Service.Value.AllNodes().OfType<Column>().Any() && !IsResampled(visit.Service.Value)
        || visit.Service.Value != queue.Visits[0].Service.Value
        || !visit.Routes.Select(route => (route.Queue, route.Probability)).SequenceEqual(queue.Visits[0].Routes.Select(route => (route.Queue, route.Probability))));

    private static bool IsResampled(Expr time) =>
        time.Nodes().All(node => node is not Column && (node is not Draw draw || draw.Family == Family.Empirical || draw.Arguments.All(IsResampled)));

    private IEnumerable<Station> Affected() => model.Queues.Where(queue => affected.Contains(queue.Index));

    private Refusal? OfChoices()
    {
        var followsCustomers = Quantities.In(average.Function()).Any(quantity => quantity.IsOfOrigin());
        if (influence.Routing.Any(queue => upstream.Contains(queue.Index) && (followsCustomers || Topology.Next(queue).Any(upstream.Contains)))
            || influence.Starts.Any(origin => origin.Routes.Any(route => upstream.Contains(route.Queue))))
        {
            return Refusal.Bias("a small change sends a customer another way");
        }

        if (influence.Patience.FirstOrDefault(queue => upstream.Contains(queue.Index)) is { } impatient)
        {
            return OfQueue(impatient);
        }

        return influence.Speeds.FirstOrDefault(queue => upstream.Contains(queue.Index)) is { } varying ? OfQueue(varying) : null;
    }

    private Refusal? OfArrivals()
    {
        if (model.Sources.FirstOrDefault(source => source.Factor.Count > 0
            && Topology.QueuesOf(model, source).Any(influence.Factors.Contains(source) ? upstream.Contains : affected.Contains)) is { } discouraged)
        {
            return Refusal.Bias($"with the factor of '{discouraged.Name}' a small change decides whether a customer comes at all");
        }

        return influence.Arrivals.FirstOrDefault(source => source.Arrivals is MmppArrivals || model.Origins.Count > 1) is { } drifting
            ? Refusal.Bias($"the arrivals of '{drifting.Name}' drift without bound against {(drifting.Arrivals is MmppArrivals ? "their phases" : "the other customers")}")
            : null;
    }

    private Refusal? OfTimes()
    {
        var unseen = influence.Services.Where(queue => !upstream.Contains(queue.Index)).SelectMany(queue => queue.Visits).Select(visit => visit.Service);
        return influence.Times.Except(unseen).FirstOrDefault(time => Moves && CanJump(time.Value, influence.Parameter)) is { } jumping
            ? Refusal.Bias(FormattableString.Invariant($"the time on line {jumping.Place.Line} jumps when '{influence.Parameter.Name}' changes"))
            : null;
    }

    private static Refusal? OfQueue(Station queue) => queue switch
    {
        { Capacity: not null } => Refusal.Bias($"a small change decides whether a customer finds '{queue.Name}' full"),
        { LosesCustomers: true } => Refusal.Bias($"a small change decides whether a customer at '{queue.Name}' runs out of patience"),
        { Speed.Count: > 0 } => new($"path derivatives are not carried through the changing speed of '{queue.Name}'"),
        { Servers: null } or { Discipline: Discipline.Fcfs } => null,
        { Discipline: Discipline.ProcessorSharing } => new($"path derivatives are not carried through the shared server of '{queue.Name}'"),
        _ => Refusal.Bias($"a small change decides who is served first at '{queue.Name}'"),
    };

    // Two customers who swap places are harmless if nothing from there on can tell them apart.
    private Refusal? OfSwaps()
    {
        var feeders = model.Queues.SelectMany(queue => Topology.Next(queue).Select(next => (From: queue, To: next))).ToLookup(edge => edge.To, edge => edge.From);
        var swapping = Affected().Where(queue => queue.Servers is not null && !KeepsOrder(queue, [.. feeders[queue.Index]])).ToList();
        var behind = Topology.Downstream(model, swapping.Select(queue => queue.Index));
        behind.IntersectWith(upstream);
        if (model.Queues.FirstOrDefault(queue => behind.Contains(queue.Index) && TellsCustomersApart(queue)) is { } telling)
        {
            return Refusal.Bias($"a small change swaps two customers whom '{telling.Name}' treats differently");
        }

        if (IsAboutSomeOnly(behind))
        {
            return Refusal.Bias($"a small change swaps two customers at '{swapping[0].Name}', of whom the measure counts only one");
        }

        return swapping.Count > 0 && average.Uses(QuantityKind.EndToEnd) && !(average is Mean mean && mean.Of.Degree(node => node is Quantity) <= 1)
            ? Refusal.Bias($"customers overtake one another on the way to '{swapping[0].Name}', so that one customer's end-to-end time jumps")
            : null;
    }

    // Its arrivals stay in order if no queue that feeds it moves, or if they all come from one server.
    private bool KeepsOrder(Station queue, List<Station> feeders) =>
        !feeders.Any(other => affected.Contains(other.Index))
        || (feeders is [{ HasOneServer: true }] && !model.Origins.Any(origin => origin.Routes.Any(route => route.Queue == queue.Index)));

    private bool IsAboutSomeOnly(HashSet<int> queues)
    {
        return average is Throughput throughput ? IsMixed(throughput.Queue, throughput.Class) : Quantities.In(average.Function()).Any(quantity => quantity.IsOfOrigin()
            ? model.Origins.Any(other => other.Index != quantity.Owner && Topology.QueuesOf(model, other).Any(queues.Contains))
            : IsMixed(quantity.Owner, quantity.Class ?? average.Sample.Class));

        bool IsMixed(int queue, int? @class) => @class is not null && queues.Contains(queue) && model.Queues[queue].Visits.Count > 1;
    }
}
