namespace QModel.Samples;

/// <summary>Sweeps the traffic into overload, then searches for the most that keeps the tail within its limit.</summary>
internal static class GrowthSample
{
    public static void Run()
    {
        Console.WriteLine(Growth.Curve.Run());

        var most = Growth.Headroom.Run();
        Console.WriteLine($"\n{most}");
        Console.WriteLine($"\nToday's 100 requests a second can grow to {most.Parameters.Traffic:F0}.");
    }
}
