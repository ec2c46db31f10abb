using QModel.Dsl.Models;

namespace QModel.Dsl.Planning;

/// <summary>Which queues lead to which.</summary>
internal static class Topology
{
    public static IEnumerable<int> Next(Station queue) => queue.Visits.SelectMany(visit => visit.Routes).Select(route => route.Queue).Distinct();

    /// <summary>The given queues and all that can be reached from them.</summary>
    public static HashSet<int> Downstream(QueueingModel model, IEnumerable<int> queues) => Closure(queues, queue => Next(model.Queues[queue]));

    /// <summary>The given queues and all that affect them: by sending customers, or by holding those of a source with a factor.</summary>
    public static HashSet<int> Upstream(QueueingModel model, IEnumerable<int> queues)
    {
        var feeders = model.Queues.SelectMany(queue => Next(queue).Select(next => (From: queue.Index, To: next)))
            .Concat(model.Sources.Where(source => source.Factor.Count > 0)
                .SelectMany(source => QueuesOf(model, source).SelectMany(inside => source.Routes.Select(route => (From: inside, To: route.Queue)))))
            .ToLookup(edge => edge.To, edge => edge.From);
        return Closure(queues, queue => feeders[queue]);
    }

    /// <summary>The queues whose state an average looks at.</summary>
    public static HashSet<int> ReadBy(QueueingModel model, Average average) => average is Throughput throughput
        ? [throughput.Queue]
        : [.. Quantities.In(average.Function()).SelectMany(quantity => quantity.IsOfOrigin() ? QueuesOf(model, model.Origins[quantity.Owner]) : [quantity.Owner])];

    public static IEnumerable<int> QueuesOf(QueueingModel model, Origin origin) => VisitsOf(model, origin).Select(visit => visit.Queue).Distinct();

    public static bool IsOnCycle(QueueingModel model, int queue) => Downstream(model, Next(model.Queues[queue])).Contains(queue);

    public static HashSet<T> Closure<T>(IEnumerable<T> start, Func<T, IEnumerable<T>> next)
    {
        var found = new HashSet<T>(start);
        var waiting = new Stack<T>(found);
        while (waiting.Count > 0)
        {
            foreach (var neighbour in next(waiting.Pop()).Where(found.Add))
            {
                waiting.Push(neighbour);
            }
        }

        return found;
    }

    /// <summary>The queues that an origin's customers can come to, with the class that they then have.</summary>
    public static HashSet<(int Queue, int Class)> VisitsOf(QueueingModel model, Origin origin) => Closure(
        origin.Routes.Select(route => (route.Queue, route.Class)),
        visit => model.Queues[visit.Queue].For(visit.Class)!.Routes.Select(route => (route.Queue, route.Class)));
}
