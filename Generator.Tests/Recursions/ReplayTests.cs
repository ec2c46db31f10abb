namespace QModel.Tests.Recursions;

/// <summary>Replays, against a plain loop over the same rows.</summary>
public class ReplayTests
{
    private const string Model = """
        model M
        param theta = 1; param load = 1; param c = 1
        trace log = "unused.csv"
        source s { arrivals gaps(log.time) / load; to q }
        queue q { service theta * log.work; servers c }
        measure w = mean(q.wait)
        measure tail = quantile(q.sojourn, 0.9)
        measure waits = prob(q.wait > 0)
        experiment E { estimate w, tail wrt theta, load; estimate waits }
        """;

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_replay_gives_the_values_and_path_derivatives_of_the_trace(int servers)
    {
        var (random, clock) = (new Random(1), 0.0);
        double[] times = [.. Enumerable.Range(0, 3000).Select(_ => clock += Math.Floor(3 * random.NextDouble()))];
        double[] work = [.. times.Select(_ => 1.6 * servers * random.NextDouble())];
        var point = Replay(times, work).Set("c", servers).Run();

        Assert.Equal(times.Length, point.Customers);
        point["w"].ShouldBeExactly(Waits(1, 1).Average());
        point["w", "theta"].ShouldBeExactly((Waits(1 + 1e-8, 1).Average() - Waits(1, 1).Average()) / 1e-8, 1e-3);
        point["w", "load"].ShouldBeExactly((Waits(1, 1 + 1e-8).Average() - Waits(1, 1).Average()) / 1e-8, 1e-3);
        point["tail"].ShouldBeExactly(Tail(1));
        point["tail", "theta"].ShouldBeNear((Tail(1.02) - Tail(0.98)) / 0.04, within: 0.5);

        double Tail(double theta) => Waits(theta, 1).Zip(work, (wait, size) => wait + theta * size).Order().ElementAt(2699);

        IEnumerable<double> Waits(double theta, double load)
        {
            var free = new double[servers];
            foreach (var (time, size) in times.Zip(work))
            {
                Array.Sort(free);
                var start = Math.Max(free[0], time / load);
                free[0] = start + theta * size;
                yield return start - time / load;
            }
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(0.1)]
    public void At_a_tie_nobody_waits_and_the_derivative_is_from_the_right(double each)
    {
        var point = Replay([.. Enumerable.Range(0, 9).Select(row => Math.Round(row * each, 1))], [.. Enumerable.Repeat(each, 9)]).Run();

        Assert.Equal(0, point["waits"].Value);
        point["w", "theta"].ShouldBeExactly(4 * each, 1e-6);
    }

    [Fact]
    public void Bursts_widen_the_interval_far_past_that_of_independent_rows()
    {
        var (random, clock) = (new Random(1), 0.0);
        double[] times = [.. Enumerable.Range(0, 20_000).Select(_ => clock += random.NextDouble() < 0.005 ? 400 : 0.5)];
        var wait = Replay(times, [.. times.Select(_ => 1.0)]).Run()["w"];

        // The waits are about exponential, so independent rows would give their mean over the root of their number.
        Assert.True(wait.StdErr > 8 * wait.Value / Math.Sqrt(times.Length));
    }

    [Theory]
    [InlineData(0.2, 0)]
    [InlineData(0.8, 1)]
    public void A_trace_too_short_for_its_load_says_so(double load, int warnings)
    {
        var (random, clock) = (new Random(1), 0.0);
        double[] times = [.. Enumerable.Range(0, 60_000).Select(_ => clock -= Math.Log(1 - random.NextDouble()))];

        Assert.Equal(warnings, Replay(times, [.. times.Select(_ => load)]).Run().Warnings.Count);
    }

    private static TestModel Replay(double[] times, double[] work) =>
        TestModel.Compile(Model).Trace("log", new TraceTable().With("time", times).With("work", work));
}
