using System.Numerics;
using BenchmarkDotNet.Attributes;
using QModel.CompilerServices;

namespace QModel.Benchmarks;

/// <summary>Whole runs with derivatives and intervals, on one thread. An operation is a customer, or in a network a service.</summary>
[MemoryDiagnoser]
public class SimulationBenchmarks
{
    private const int Operations = 50_000_000;

    private static readonly RunOptions OneThread = new() { Threads = 1 };

    /// <summary>What one would write by hand: the mean alone, with no derivative and no interval.</summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Operations)]
    public double PlainLindleyLoop()
    {
        var (random, wait, sum) = (new Random(), 0.0, 0.0);
        for (var i = 0; i < Operations; i++)
        {
            var sojourn = wait - Math.Log(1 - random.NextDouble());
            sum += sojourn;
            wait = Math.Max(0, sojourn + Math.Log(1 - random.NextDouble()) / 0.9);
        }

        return sum / Operations;
    }

    /// <summary>The floor: the two exponential draws that a customer needs.</summary>
    [Benchmark(OperationsPerInvoke = Operations)]
    public double DrawsAlone()
    {
        var (stream, last) = (new LaneStream(), 0.0);
        stream.Seed([.. Enumerable.Range(0, Vector<double>.Count).Select(lane => new RandomStream(1, lane, 0))]);
        for (var drawn = 0; drawn < 2 * Operations; drawn += Kernel.Chunk * Vector<double>.Count)
        {
            last = stream.Exponentials(Kernel.Chunk)[0][0];
        }

        return last;
    }

    [Benchmark(OperationsPerInvoke = Operations)]
    public object OneServerTwoDerivatives() => OneServer.TwoDerivatives.Run(OneThread);

    [Benchmark(OperationsPerInvoke = Operations)]
    public object OneServerTwoThreads() => OneServer.TwoDerivatives.Run(new RunOptions { Threads = 2 });

    [Benchmark(OperationsPerInvoke = Operations)]
    public object OneServerMean() => OneServer.OneDerivative.Run(OneThread);

    [Benchmark(OperationsPerInvoke = Operations)]
    public object OneServerPercentile() => OneServer.Percentile.Run(OneThread);

    [Benchmark(OperationsPerInvoke = Operations)]
    public object OneOfTenDerivatives() => TenParameters.One.Run(OneThread);

    [Benchmark(OperationsPerInvoke = Operations)]
    public object TenDerivatives() => TenParameters.Ten.Run(OneThread);

    [Benchmark(OperationsPerInvoke = Operations)]
    public object EightServersMean() => EightServers.Main.Run(OneThread);

    [Benchmark(OperationsPerInvoke = Operations)]
    public object LineOfFiveMean() => LineOfFive.Main.Run(OneThread);

    [Benchmark(OperationsPerInvoke = Operations)]
    public object ClosedNetworkMasked() => CentralServer.Main.Run(OneThread);

    [Benchmark(OperationsPerInvoke = Operations)]
    public object ClosedNetworkScalar() => ScalarCentralServer.Main.Run(OneThread);
}
