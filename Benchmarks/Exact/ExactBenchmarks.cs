using BenchmarkDotNet.Attributes;

namespace QModel.Benchmarks;

/// <summary>A throughput and a mean count, each with its gradient in ten demands, from the public entry point.</summary>
[MemoryDiagnoser]
public class ExactBenchmarks
{
    private static readonly RunOptions OneThread = new() { Threads = 1 };

    [Benchmark]
    public double TenStationsThreeClasses() => TenStations.Gradient.Run(options: OneThread).Length.ByD9.Value;

    [Benchmark]
    public double FiftyStationsTenThousandCustomers() => FiftyStations.Gradient.Run(options: OneThread).Length.ByD9.Value;
}
