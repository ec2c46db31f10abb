using QModel.Dsl.Models;

namespace QModel.Dsl.Planning;

/// <summary>Which queues lead to which.</summary>
internal static class Topology
{
    public static IEnumerable<int> Next(Station queue) => queue.Visits.SelectMany(visit => visit.Routes).Select(route => route.Queue).Distinct();

    /// <summary>The given queues and all that can be reached from them.</summary>
    public static HashSet<int> Downstream(QueueingModel model, IEnumerable<int> queues) => Closure(queues, queue => Next(model.Queues[queue]));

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
