namespace QModel.Samples;

/// <summary>One run gives the derivative against a service time by its path, and against a routing probability by its score.</summary>
internal static class ReworkSample
{
    public static void Run()
    {
        var today = Rework.Today.Run();
        Console.WriteLine(today);

        var lead = today.Lead;
        Console.WriteLine($"\nA part takes {lead.Value:F1} min. Welding 1% faster saves {0.07 * lead.ByWelding.Value:F2} min,");
        Console.WriteLine($"and one defect fewer in 100 parts saves {0.01 * lead.ByDefects.Value:F2} min.");
    }
}
