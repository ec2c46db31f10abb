using QModel.Dsl.Models;
using QModel.Dsl.Symbolic;
using QModel.Generator.Writing;

namespace QModel.Generator.Events;

/// <summary>
/// Serves <c>later</c> by looking back in place of ahead. The latest instant that any average reads is the present,
/// and each earlier quantity is an echo: its changes are queued, and happen again after a delay.
/// </summary>
/// <param name="changing">Writes what must be done just before an echo changes.</param>
internal sealed class Echoes(EventLoop loop, Action<CodeWriter, Signal> changing) : Observer
{
    private readonly ItemLayout layout = new(loop, "Echo", "echo");
    private readonly Dictionary<Quantity, Echo> echoes = [];

    public bool IsLive(Quantity quantity) => DelayOf(quantity).IsZero();

    public Signal SignalOf(Quantity quantity)
    {
        var original = loop.Census.SignalOf(quantity with { Lag = null });
        if (IsLive(quantity))
        {
            return original;
        }

        if (!echoes.TryGetValue(quantity, out var echo))
        {
            var fall = original.Fall is null ? null : new Symbol(loop.State.Field("double", "0", ["echoed", "work", "rate"]));
            var since = fall is null ? null : loop.State.Instant(["echoed", "since"], field => $"{fall.Name} == 0 ? 0 : {field}");
            echo = echoes[quantity] = new Echo(
                original,
                new Signal(loop.State.Length(["echoed", quantity.Kind.ToString()], field => field), fall, since),
                loop.State.Part("Line<Echo>", "", "echoes"),
                loop.Timers.Declare(Precedence.Echo, loop.Kernel.Names.ClaimMethod("Repeat", quantity.Kind.ToString()), "echo", "due"));
        }

        return echo.Delayed;
    }

    public override void Changed(CodeWriter code, Site site)
    {
        foreach (var (quantity, echo) in echoes.Where(entry => Site.Of(entry.Key) == site).Select(entry => (entry.Key, entry.Value)))
        {
            code.Branch("", () =>
            {
                code.Line("var echo = default(Echo);");
                loop.Assign(code, layout.Instant("Due"), loop.Now + DelayOf(quantity));
                loop.Assign(code, layout.Length("Level"), echo.Original.Value);
                code.Line($"{layout.Field("double", "Fall")} = {echo.Original.Fall?.Name ?? "0"};");
                code.Line($"{echo.Line}.Push(echo);");
                loop.Timers.Set(code, echo.Timer, $"{echo.Line}[0].Due");
            });
        }
    }

    public override void WriteMethods()
    {
        foreach (var echo in echoes.Values)
        {
            loop.Event($"private void {echo.Timer.Handler}()", code =>
            {
                code.Line($"var echo = {echo.Line}.PopFirst();");
                loop.State.Follow(code, loop.Now, layout.Instant("Due"));
                changing(code, echo.Delayed);
                loop.Assign(code, echo.Delayed.Value, layout.Length("Level"));
                if (echo.Delayed.Fall is { } fall)
                {
                    code.Line($"{fall.Name} = {layout.Field("double", "Fall")};");
                    loop.Assign(code, echo.Delayed.Since!, loop.Now);
                }

                loop.Timers.Set(code, echo.Timer, $"{echo.Line}.Count > 0 ? {echo.Line}[0].Due : double.PositiveInfinity");
            });
        }

        if (echoes.Count > 0)
        {
            layout.WriteType();
        }
    }

    private Expr DelayOf(Quantity quantity) => loop.LongestLag! - (quantity.Lag ?? Algebra.Zero);

    private sealed record Echo(Signal Original, Signal Delayed, string Line, Timer Timer);
}
