using QModel.Dsl.Diagnostics;
using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;

namespace QModel.Dsl.Analysis;

/// <summary>Why a method cannot be used, and the line at fault.</summary>
/// <param name="Reason">A clause in lower case without a full stop, to follow "because".</param>
internal sealed record Obstacle(string Reason, Place Place);

/// <summary>Whether a model's counts have the product form of Baskett, Chandy, Muntz and Palacios.</summary>
internal static class ProductForm
{
    /// <summary>Null if the model has product form, whatever its parameters.</summary>
    public static Obstacle? Obstacle(QueueingModel model) =>
        model.Sources.Select(Of).Concat(model.Queues.Select(Of)).FirstOrDefault(obstacle => obstacle is not null);

    /// <summary>
    /// The measure as arithmetic on time means of functions of the counts, by Little's law. Null if it is
    /// not of that kind, or needs a mean service time without a closed form. The model must have product form.
    /// </summary>
    public static Expr? AsCountAverages(QueueingModel model, Expr measure) => new CountAverages(model).Rewrite(measure);

    /// <summary>The mean of a time that is exponential, such as <c>exponential(mean: 2) / speed</c>; otherwise null.</summary>
    public static Expr? ExponentialMean(Expr time) => IsExponential(time) ? Moments.Mean(time) : null;

    /// <summary>Whether everyone present is being served, so that nobody waits.</summary>
    public static bool ServesAll(Station queue) => queue.Servers is null || queue.Discipline == Discipline.ProcessorSharing;

    private static bool IsExponential(Expr time) => time switch
    {
        Draw draw when draw.Rho is not (null or Number { Value: 0 }) || !draw.Arguments.All(argument => argument.IsFixed()) => false,
        Draw { Family: Family.Exponential } => true,
        Draw { Family: Family.Erlang or Family.Gamma or Family.Weibull, Arguments: [Number { Value: 1 }, _] } => true,
        Draw { Family: Family.Hyperexponential, Arguments: [_, Number { Value: 1 }] } => true,
        Apply { Op: Op.Multiply, Operands: [var a, var b] } when a.IsFixed() => IsExponential(b),
        Apply { Op: Op.Multiply or Op.Divide, Operands: [var a, var b] } => b.IsFixed() && IsExponential(a),
        Apply { Op: Op.If, Operands: [var test, var a, var b] } => test.IsFixed() && IsExponential(a) && IsExponential(b),
        _ => false,
    };

    private static Obstacle? Of(Source source) =>
        source.Arrivals is PoissonArrivals || (source.Arrivals is DrawnArrivals drawn && IsExponential(drawn.Gap))
            ? null
            : Lacks($"the arrivals of '{source.Name}' are not Poisson", source.Arrivals.Place);

    private static Obstacle? Of(Station queue)
    {
        if (queue.Capacity is not null)
        {
            return Lacks($"'{queue.Name}' has a capacity", queue.Places.Capacity);
        }

        if (queue.Discipline is Discipline.Priority or Discipline.Preemptive && queue.Visits.Count > 1 && queue.Servers is not null)
        {
            return Lacks($"'{queue.Name}' serves by priority", queue.Places.Discipline);
        }

        return queue.Visits.Select(visit => Of(queue, visit)).FirstOrDefault(obstacle => obstacle is not null);
    }

    private static Obstacle? Of(Station queue, ClassVisit visit)
    {
        var (service, place) = (visit.Service.Value, visit.Service.Place);
        if (visit.Patience is { } patience)
        {
            return Lacks($"customers at '{queue.Name}' run out of patience", patience.Place);
        }

        if (service.AllNodes().Any(node => node is Draw { Rho: not (null or Number { Value: 0 }) }) || service.Nodes().Any(node => node is Column))
        {
            return Lacks($"the service times at '{queue.Name}' depend on one another", place);
        }

        // With several servers, last come first served is no longer a symmetric discipline.
        if (ServesAll(queue) || (queue.Discipline == Discipline.Lcfs && queue.HasOneServer))
        {
            return null;
        }

        var kind = queue.Discipline == Discipline.Lcfs ? "an lcfs queue with several servers" : "a queue that serves in order of arrival";
        return ExponentialMean(service) is not { } mean ? Lacks($"the service at '{queue.Name}' is not exponential, as {kind} needs", place)
            : mean != ExponentialMean(queue.Visits[0].Service.Value) ? Lacks($"the classes at '{queue.Name}' differ in mean service time, which {kind} does not allow", place)
            : null;
    }

    private static Obstacle Lacks(string why, Place place) => new($"the model has no product form: {why}", place);
}
