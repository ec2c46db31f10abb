using QModel.Dsl.Planning;
using QModel.Tests.Theory;

namespace QModel.Tests.Recursions;

/// <summary>One customer more or fewer at one FCFS server.</summary>
public class CoupledTests
{
    [Theory]
    [InlineData("virtual")]
    [InlineData("phantom")]
    public void The_derivative_by_a_Poisson_rate_meets_the_closed_form(string method)
    {
        var model = TestModel.Compile($$"""
            model M
            param users = 3; param pause = 15
            source s { arrivals poisson(rate: users ^ 2 / pause); to q }
            queue q { service exponential(mean: 1.1) }
            measure v = mean(q.workload)
            measure over = prob(q.workload > 2)
            measure late = prob(q.sojourn > 6)
            measure tail = quantile(q.sojourn, 0.9)
            measure n = mean(q.count)
            measure used = utilization(q)
            measure rate = throughput(q)
            experiment E { estimate v, over, late, tail, n, used, rate wrt users, pause using {{method}}; run 1_000_000 customers }
            """);

        Assert.Equal(Engine.CoupledRecursion, Assert.Single(model.Plan.Experiments[0].Passes).Engine);
        model.Run()
            .ShouldMatch("v", p => 1.1 * Rate(p) * Stay(p))
            .ShouldMatch("over", p => 1.1 * Rate(p) * Math.Exp(-2 / Stay(p)))
            .ShouldMatch("late", p => Math.Exp(-6 / Stay(p)))
            .ShouldMatch("tail", p => Math.Log(10) * Stay(p))
            .ShouldMatch("n", p => Rate(p) * Stay(p))
            .ShouldMatch("used", p => 1.1 * Rate(p))
            .ShouldMatch("rate", Rate)["v", "users"].ShouldUse(method);

        static double Rate(IReadOnlyDictionary<string, double> p) => p["users"] * p["users"] / p["pause"];
        static double Stay(IReadOnlyDictionary<string, double> p) => 1.1 / (1 - 1.1 * Rate(p));
    }

    [Theory]
    [InlineData("virtual")]
    [InlineData("phantom")]
    public void A_constant_service_time_meets_Pollaczek_and_Khinchine(string method) => TestModel.Compile($$"""
        model M
        param lam = 0.8
        source s { arrivals poisson(rate: lam); to q }
        queue q { service 1 }
        measure w = mean(q.wait)
        experiment E { estimate w wrt lam using {{method}}; run 2_000_000 customers }
        """).Run().ShouldMatch("w", p => Queues.MeanWait(p["lam"], 1, 1));
}
