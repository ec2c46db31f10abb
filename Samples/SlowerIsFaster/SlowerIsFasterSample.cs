namespace QModel.Samples;

/// <summary>Shows a throughput whose derivative in its own service time changes sign, and finds the top.</summary>
internal static class SlowerIsFasterSample
{
    public static void Run()
    {
        Console.WriteLine(SlowerIsFaster.Curve.Run());
        Console.WriteLine();
        Console.WriteLine(SlowerIsFaster.Best.Run());
    }
}
