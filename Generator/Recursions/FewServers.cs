using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;
using QModel.Generator.Loops;
using QModel.Generator.Writing;
using static QModel.Dsl.Symbolic.Algebra;

namespace QModel.Generator.Recursions;

/// <summary>A queue with a variable for each server's free time, kept in rising order without a branch.</summary>
internal sealed class FewServers(StepLoop loop, Station queue, IReadOnlyList<int> channels, int servers) : Stage(loop, queue)
{
    private readonly Symbol[] free = [.. Enumerable.Range(1, servers).Select(server => loop.Carry(channels, [queue.Name, "free", servers > 1 ? Literals.Of(server) : ""]))];

    public override Expr LastFree => free[free.Length - 1];

    protected override Expr FirstFree => free[0];

    /// <summary>The earlier and the later of two times, each with its own derivatives.</summary>
    public static (Expr Earlier, Expr Later) Order(StepLoop loop, Expr a, Expr b)
    {
        var (writer, tangents) = (loop.Writer, loop.Tangents);
        var moving = tangents.PathChannels.Where(channel => tangents.Of(a, channel) != tangents.Of(b, channel)).ToList();
        var isFirst = moving.Count > 0 ? writer.LetCondition(Less(a, b), "is", "first") : One;
        return (loop.LetFaster(If(isFirst, a, b), writer.Native(Op.Min, a, b), "earlier"), loop.LetFaster(If(isFirst, b, a), writer.Native(Op.Max, a, b), "later"));
    }

    public override void Advance(Expr gap)
    {
        if (free is [var only])
        {
            // The wait is added last, since the next step has to wait for it.
            Loop.Assign(only, Loop.LetFaster(Departure - gap, Loop.Writer.Write(Wait + (Unhindered - gap)), Queue.Name, "next", "free"));
            return;
        }

        // The departure takes the first server's place, and sinks to its own.
        var sinking = Departure;
        for (var server = 1; server < free.Length; server++)
        {
            (var earlier, sinking) = Order(Loop, sinking, free[server]);
            Loop.Assign(free[server - 1], earlier - gap);
        }

        Loop.Assign(free[free.Length - 1], sinking - gap);
    }
}
