namespace QModel.Samples;

/// <summary>Replays a log, and compares two speed-ups by the derivatives of that one replay.</summary>
internal static class InferenceSample
{
    public static void Run()
    {
        var today = Inference.Today.Run();
        Console.WriteLine(today);

        var decoding = 0.01 * today.Parameters.Decode * today.Latency.ByDecode.Value;
        var prefill = 0.01 * today.Parameters.Prefill * today.Latency.ByPrefill.Value;
        Console.WriteLine($"\n1% off decoding saves {1000 * decoding:F1} ms a request; 1% off prefill saves {1000 * prefill:F1} ms.\n");
        Console.WriteLine(Inference.Growth.Run());
    }
}
