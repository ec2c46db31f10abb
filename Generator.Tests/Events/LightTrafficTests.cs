namespace QModel.Tests.Events;

public class LightTrafficTests
{
    private const string OneServer = """
        model M
        param x = 0
        source jobs { arrivals poisson(rate: 2 * x + x ^ 2); to q }
        queue q { service uniform(min: 0, max: 3) }
        measure work = mean(q.workload)
        measure idle = prob(q.count == 0)
        measure t = mean(q.sojourn)
        measure w = mean(q.wait)
        measure length = mean(q.busy_period)
        measure ahead = mean(later(q.workload, 2))
        experiment E { estimate work, idle, t, w, length, ahead wrt x order 2; run 40_000 replications }
        """;

    [Fact]
    public void One_server_follows_Pollaczek_and_Khinchine()
    {
        var result = Truth.InEventLoop(OneServer).Run();

        static double Rate(double x) => 2 * x + x * x;
        static double Wait(double x) => 1.5 * Rate(x) / (1 - 1.5 * Rate(x));
        Expands(result, "work", Wait);
        Expands(result, "ahead", Wait);
        Expands(result, "w", Wait);
        Expands(result, "t", x => 1.5 + Wait(x));
        Expands(result, "idle", x => 1 - 1.5 * Rate(x));
        Expands(result, "length", x => 1.5 / (1 - 1.5 * Rate(x)));
    }

    [Fact]
    public void A_lossy_network_follows_Erlang()
    {
        var result = Truth.InEventLoop("""
            model M
            param x = 0
            source jobs { arrivals poisson(rate: x); factor [1, 2]; to q }
            queue q { capacity 1; service exponential(mean: 2); to r with 0.5 }
            queue r { servers infinite; service 0 }
            measure lost = mean(jobs.lost)
            measure served = throughput(r)
            experiment E { estimate lost, served wrt x order 2; run 100_000 replications }
            """).Run();

        Expands(result, "lost", x => 4 * x / (1 + 4 * x));
        Expands(result, "served", x => 0.5 * x / (1 + 2 * x));
    }

    [Fact]
    public void Renewal_arrivals_give_the_first_derivative_of_a_time_average()
    {
        var result = Truth.InEventLoop("""
            model M
            param x = 0
            source jobs { arrivals uniform(min: 0, max: 1 / x); to q }
            queue q { service exponential(mean: 1.5) }
            measure work = mean(q.workload)
            measure t = mean(q.sojourn)
            experiment E { estimate work wrt x; estimate t; run 100_000 replications }
            """).Run();

        result["work", "x"].ShouldUse("virtual").ShouldBeNear(2 * 1.5 * 1.5);
        result["t"].ShouldBeNear(1.5);
    }

    [Fact]
    public void A_rate_set_above_0_gives_no_number()
    {
        var estimate = Truth.InEventLoop(OneServer).Set("x", 0.1).Run()["work"];
        Assert.True(double.IsNaN(estimate.Value));
        Assert.Contains("rate of 0", estimate.Note, StringComparison.Ordinal);
    }

    private static void Expands(PointResult result, string measure, Func<double, double> truth)
    {
        const double H = 1e-4;
        result[measure].ShouldBeNear(truth(0));
        result[measure, "x"].ShouldUse("virtual").ShouldBeNear((truth(H) - truth(-H)) / (2 * H));
        result[measure, "x", "x"].ShouldBeNear((truth(H) - 2 * truth(0) + truth(-H)) / (H * H), within: 0.05);
    }
}
