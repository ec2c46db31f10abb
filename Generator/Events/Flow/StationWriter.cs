using QModel.Dsl.Models;
using QModel.Generator.Writing;

namespace QModel.Generator.Events;

/// <summary>Writes the events of one queue: a customer arrives, is done, or gives up.</summary>
internal sealed class StationWriter(EventLoop loop, Station queue)
{
    private readonly Service servers = Service.For(loop, queue);

    public void Write()
    {
        loop.Step($"private void {loop.Routes.ArriveAt(queue.Index)}(ref Customer customer)", WriteArrival);
        loop.Step($"private void {servers.Timer.Handler}()", WriteDeparture);
        servers.WriteMethods(WriteGivingUp);
    }

    private void WriteArrival(CodeWriter code)
    {
        loop.Tell(observer => observer.Reaches(code, queue));
        if (queue.Capacity is not null)
        {
            code.When($"{loop.Census.Count(queue)} >= {loop.Kernel.Whole(queue.Capacity, queue.Name, "capacity")}", () =>
            {
                Lose(code);
                code.Line("return;");
            });
        }

        Change(code, servers.RescheduleAdmitted, () =>
        {
            loop.Customer.ByClass(code, queue, visit => visit.Service, service =>
            {
                var writer = loop.Writer(code);
                var times = loop.Streams.Times(writer, loop.Streams.ForCustomer(queue.Name, "service"), loop.Customer.Row);
                loop.Tangents.Assign(writer, loop.Customer.Service, times.Write(service, $"The service time at '{queue.Name}'", "service"));
                loop.Scores.AddDraws(writer, times, service);
            });
            loop.Tell(observer => observer.Joins(code, queue));
            servers.Admit(code);
        });
    }

    private void WriteDeparture(CodeWriter code)
    {
        code.Line($"var customer = {servers.Departures}.TakeFirst();");
        loop.State.Follow(code, loop.Now, loop.Customer.Due);
        VisitTimes? times = null;
        Change(code, servers.Reschedule, () =>
        {
            times = loop.Stopwatch.Read(code, queue, servers.Clock);
            loop.Tell(observer => observer.Quits(code, queue, wasServed: true));
            servers.CallNext(code);
        });
        loop.Tell(observer => observer.Served(code, queue, times!));
        loop.Routes.WriteFrom(code, queue);
        loop.Tell(observer => observer.Routed(code, queue));
        PopulationWriter.WriteCounting(loop, code);
    }

    private void WriteGivingUp(CodeWriter code)
    {
        loop.State.Follow(code, loop.Now, loop.Customer.Due);
        Change(code, servers.Reschedule, () => loop.Tell(observer => observer.Quits(code, queue, wasServed: false)));
        Lose(code);
    }

    private void Lose(CodeWriter code)
    {
        loop.Tell(observer => observer.Lost(code, queue));
        RouteWriter.WriteExit(code, isLost: true);
    }

    private void Change(CodeWriter code, Action<CodeWriter> reschedule, Action change)
    {
        loop.Tell(observer => observer.Changing(code, Site.Of(queue)));
        servers.CatchUp(code);
        change();
        reschedule(code);
        loop.Tell(observer => observer.Changed(code, Site.Of(queue)));
    }
}
