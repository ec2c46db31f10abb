namespace QModel.Samples;

internal static class BusyPeriodsSample
{
    public static void Run()
    {
        var result = BusyPeriods.Merging.Run();
        var (lambda, theta) = (result.Parameters.Lambda, result.Parameters.Theta);
        var (load, idle) = (lambda * theta, 1 - lambda * theta);

        Theory.Print(
            (result.Length, theta / idle),
            (result.Length.ByTheta, 1 / (idle * idle)),
            (result.Served, 1 / idle),
            (result.Served.ByTheta, lambda / (idle * idle)),
            (result.Age, load * theta / (idle * idle)),
            (result.Age.ByTheta, 2 * load / Math.Pow(idle, 3)));
    }
}
