using QModel.Dsl.Models;
using QModel.Generator.Writing;

namespace QModel.Generator.Events;

/// <summary>The customers in service at one queue, by when they will be done.</summary>
internal sealed class ServerPool
{
    private readonly EventLoop loop;
    private readonly Station queue;
    private readonly string serving;

    public ServerPool(EventLoop loop, Station queue)
    {
        (this.loop, this.queue) = (loop, queue);
        Clock = HasClock(queue) ? loop.State.Part("WorkClock", "", queue.Name, "clock") : null;
        serving = loop.State.Part("Schedule<Customer>", Clock is null ? "" : "onOwnClock: true", queue.Name, "serving");
        Timer = loop.Timers.Declare(Precedence.Departure, loop.Kernel.Names.ClaimMethod("FinishAt", queue.Name), queue.Name, "due");
        Start = loop.Kernel.Names.ClaimMethod("StartAt", queue.Name);
    }

    public Timer Timer { get; }

    /// <summary>The method that begins or resumes a customer's service.</summary>
    public string Start { get; }

    /// <summary>The field that counts the work done for each; null where that is the time itself.</summary>
    public string? Clock { get; }

    public string HasRoom => $"{serving}.Count < {loop.Census.Servers(queue)}";

    /// <summary>Of those in service, the one with the highest gives way first.</summary>
    public string Standing => loop.Customer.Layout.Field("long", "Standing", isCompared: false);

    public string Remaining => Interrupts(queue) ? loop.Customer.Layout.Field("double", "Remaining") : loop.Customer.Service.Name;

    private string Reading => Clock is null ? "Now" : Clock + ".Reading";

    public static bool ServesAll(Station queue) => queue.Servers is null || queue.Discipline == Discipline.ProcessorSharing;

    public static bool Interrupts(Station queue) => !ServesAll(queue) && queue.Discipline is Discipline.Lcfs or Discipline.Preemptive;

    public static bool HasClock(Station queue) => queue.Speed.Count > 0 || queue is { Discipline: Discipline.ProcessorSharing, Servers: not null };

    public void WriteStart() => loop.Method($"private void {Start}(ref Customer customer)", code =>
    {
        loop.State.Follow(code, loop.Customer.Due, loop.Now + loop.Customer.Service);
        code.Line($"{serving}.Add({Reading} + {Remaining}, customer);");
    });

    /// <summary>Declares the customer who is done.</summary>
    public void TakeFirst(CodeWriter code)
    {
        code.Line($"var customer = {serving}[0];");
        code.Line($"{serving}.RemoveAt(0);");
    }

    /// <summary>Declares the customer who gives way to one of <c>standing</c>, or returns false.</summary>
    public void TakeVictim(CodeWriter code)
    {
        code.Line("var victim = 0;");
        if (!queue.HasOneServer)
        {
            code.Branch($"for (var i = 1; i < {serving}.Count; i++)", () => code.Line($"victim = {serving}[i].Standing > {serving}[victim].Standing ? i : victim;"));
        }

        code.Line($"var customer = {serving}[victim];");
        code.When($"{Standing} < standing", () => code.Line("return false;"));
        code.Line($"{Remaining} = Math.Max({serving}.DueAt(victim) - {Reading}, 0);");
        code.Line($"{serving}.RemoveAt(victim);");
    }

    /// <summary>Before the number present changes.</summary>
    public void CatchUp(CodeWriter code)
    {
        if (Clock is not null)
        {
            code.Line($"{Clock}.MoveTo(Now);");
        }
    }

    /// <summary>After the number present has changed.</summary>
    public void Reschedule(CodeWriter code) =>
        loop.Timers.Set(code, Timer, Clock is null ? $"{serving}.Next" : $"{Clock}.RunUntil({serving}.Next, {loop.Census.WorkRate(queue)}, {serving}.Count)");
}
